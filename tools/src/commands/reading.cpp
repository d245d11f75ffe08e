#include "commands/reading.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/version.hpp"

namespace mmrstp::tools {
namespace {

constexpr int max_decimals = 15;

/// The library's complaints about an option's value are the user's to mend.
template <class Function>
auto as_usage(const Function& function) {
  try {
    return function();
  } catch (const std::invalid_argument& error) {
    throw UsageError(error.what());
  }
}

robust::Network read_checked(const Input& input, const robust::ReadOptions& options) {
  return as_usage([&] { return robust::read_network(input, options); });
}

Value list_of(const std::vector<std::string>& texts) {
  return std::vector<Value>(texts.begin(), texts.end());
}

}  // namespace

void InstanceReader::declare(Command command) {
  command.text("INSTANCE", "", path_, "STP, GraphML or CSV file, or edge list; - is standard input")
      .required();
  command.option("--terminals", "A,B,C", "The terminals, if the file names none",
                 [this](const std::string& list) {
                   for (std::string& label : as_usage([&] { return robust::split_labels(list); }))
                     options_.terminals.push_back(std::move(label));
                   terminal_lists_.push_back(list);
                 });
  command.option("--terminals-file", "FILE", "The same from a file, one label a line",
                 [this](const std::string& file) {
                   if (file.empty()) throw UsageError("the value is empty");
                   terminal_files_.push_back(file);
                 });
  command.option("--columns", "ROLE=NAME,...", "The columns for from, to, and cost or lower and upper",
                 [this](const std::string& list) {
                   columns_.append(columns_.empty() ? "" : ",").append(list);
                   options_.columns = as_usage([&] { return robust::parse_columns(columns_); });
                 });
  command.option("--uncertainty", "P", "Turn a cost c into [(1-P)c, (1+P)c]; as 0.2 or 20%",
                 [this](const std::string& text) {
                   options_.rules.uncertainty = as_usage([&] { return robust::parse_uncertainty(text); });
                   uncertainty_ = text;
                 });
  command.number("--decimals", "N", options_.rules.decimals, "Round the costs to N decimals", 0,
                 max_decimals);
  command.option("--two-way", "auto|merge|keep",
                 "Whether a row and its mirror image are one edge (default: auto)",
                 [this](const std::string& text) {
                   options_.rules.two_way = as_usage([&] { return robust::parse_two_way(text); });
                   two_way_ = text;
                 });
}

std::vector<std::string> InstanceReader::files() const {
  std::vector<std::string> all = terminal_files_;
  all.push_back(path_);
  return all;
}

std::vector<std::string> InstanceReader::words() const {
  std::vector<std::string> words{std::filesystem::absolute(path_)};
  for (const std::string& list : terminal_lists_) words.push_back("--terminals=" + list);
  for (const std::string& file : terminal_files_)
    words.insert(words.end(), {"--terminals-file", std::filesystem::absolute(file)});
  if (!columns_.empty()) words.push_back("--columns=" + columns_);
  if (!uncertainty_.empty()) words.insert(words.end(), {"--uncertainty", uncertainty_});
  if (const auto decimals = options_.rules.decimals)
    words.insert(words.end(), {"--decimals", std::to_string(*decimals)});
  if (two_way_ != "auto") words.insert(words.end(), {"--two-way", two_way_});
  return words;
}

void InstanceReader::check_standard_input(const std::vector<std::string>& trees) const {
  std::vector<std::string_view> piped(path_ == "-" ? 1 : 0, "the instance");
  piped.insert(piped.end(), std::ranges::count(terminal_files_, "-"), "the terminals");
  piped.insert(piped.end(), std::ranges::count(trees, "-"), "the tree");
  if (piped.size() > 1)
    throw UsageError(fmt::format("{} and {} cannot both come from standard input", piped[0], piped[1]));
}

robust::Network InstanceReader::read(const Open& open) const {
  return read_checked(open(path_), with_terminal_files(open));
}

robust::Network InstanceReader::load(Run& run) const {
  extend(run.options, option_fields());
  robust::Network network = read([&](const std::string& file) { return run.input(file); });
  const auto& [instance, description] = network.file;
  run.log(fmt::format("mmrstp {} on {}\n{}", version(), counted(run.threads(), "thread"),
                      reading_report(network)));
  for (const std::string& note : network.notes) run.note(note);
  run.note_input(description.hash, description.warnings);
  run.instance = {{"read", network.summary.empty() ? Value() : Value(network.summary)},
                  {"vertices", instance.graph().vertex_count()},
                  {"edges", instance.graph().edge_count()},
                  {"terminals", std::ssize(instance.graph().terminals())},
                  {"decimals", description.decimals},
                  {"offset", Numeral{description.format(network.offset)}}};
  return network;
}

robust::ReadOptions InstanceReader::with_terminal_files(const Open& open) const {
  robust::ReadOptions options = options_;
  for (const std::string& file : terminal_files_) {
    for (std::string& label : robust::read_terminals(open(file)))
      options.terminals.push_back(std::move(label));
  }
  return options;
}

Record InstanceReader::option_fields() const {
  return {{"terminals", list_of(options_.terminals)},
          {"terminals_files", list_of(terminal_files_)},
          {"columns", columns_.empty() ? Value() : Value(columns_)},
          {"uncertainty", options_.rules.uncertainty},
          {"decimals", options_.rules.decimals},
          {"two_way", two_way_}};
}

std::string reading_report(const robust::Network& network) {
  const stp::Graph& graph = network.file.instance.graph();
  return (network.summary.empty() ? "" : fmt::format("read {}\n", network.summary)) +
         fmt::format("{}: {}, {}, {}\n", network.file.description.name,
                     counted(graph.vertex_count(), "vertex", "vertices"), counted(graph.edge_count(), "edge"),
                     counted(std::ssize(graph.terminals()), "terminal"));
}

}  // namespace mmrstp::tools
