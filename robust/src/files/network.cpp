#include "mmrstp/robust/network.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "files/edges/vertex_finder.hpp"
#include "files/formats/formats.hpp"
#include "files/phrases.hpp"

namespace mmrstp::robust {
namespace {

void refuse_columns(const ColumnChoice& choice, std::string_view format, const text::LineReader& lines) {
  if ((choice.from + choice.to + choice.lower + choice.upper + choice.cost).empty()) return;
  lines.fail_at(0, fmt::format("{} has no columns for --columns to choose from", format));
}

Draft parse_any(text::LineReader& lines, const ReadOptions& options) {
  if (looks_like_xml(lines)) return parse_graphml(lines, options);
  if (looks_like_dimacs(lines)) {
    refuse_columns(options.columns, "a DIMACS file", lines);
    return parse_dimacs(lines);
  }
  if (stp::looks_like_steinlib(lines)) {
    refuse_columns(options.columns, "an STP file", lines);
    Draft draft{.graph = stp::parse_steinlib(lines, stp::CostsPerEdge::one_or_two), .rows = Rows::edges};
    if (!draft.graph.terminals && options.terminals.empty()) {
      lines.fail("the file ends without a section of terminals; it may be cut short");
    }
    return draft;
  }
  return looks_like_dictionaries(lines) ? parse_dictionaries(lines, options) : parse_table(lines, options);
}

Network read_any(text::LineReader& lines, const ReadOptions& options, MergedRows merged) {
  Draft draft = parse_any(lines, options);
  stp::GraphDraft& graph = draft.graph;
  if (graph.terminals && !options.terminals.empty()) {
    lines.fail_at(0, "the file names its own terminals, so no others can be given");
  }
  if (!graph.terminals) {
    if (options.terminals.empty()) {
      lines.fail_at(
          0,
          "an edge list does not say which vertices are terminals; name them, as in --terminals A,B,C "
          "or --terminals-file FILE");
    }
    graph.terminals =
        VertexFinder(graph.description, graph.vertex_count).find_terminals(options.terminals, lines);
  }
  return settle_edges(std::move(draft), options.rules, merged, lines);
}

std::string as_decimal(const ListedCost& cost) {
  return std::visit([](const auto& value) { return fmt::format("{}", value); }, cost);
}

Draft draft_of(const EdgeListing& listing, const text::Diagnostics& diagnostics) {
  const auto vertex = [&](int number) {
    if (number < 0 || number >= std::ssize(listing.labels)) {
      throw std::invalid_argument(fmt::format("the vertex {} is out of range", number));
    }
    return VertexIndex(number);
  };
  Draft draft{.graph = {.vertex_count = static_cast<int>(listing.labels.size()),
                        .description = {.name = listing.name, .labels = listing.labels}},
              .summary = "a listing of " + count_of(std::ssize(listing.edges), "row")};
  if (listing.directed) draft.rows = *listing.directed ? Rows::arcs : Rows::edges;
  const bool keyed =
      std::ranges::any_of(listing.edges, [](const ListedEdge& edge) { return !edge.key.empty(); });
  for (const ListedEdge& edge : listing.edges) {
    const std::string lower = as_decimal(edge.cost);
    const std::int64_t position = std::ssize(draft.graph.edges) + 1;
    draft.graph.add_edge(
        {vertex(edge.from), vertex(edge.to)},
        stp::parse_interval(lower, edge.upper ? as_decimal(*edge.upper) : lower, position, diagnostics),
        diagnostics);
    if (keyed) draft.keys.push_back(edge.key);
    draft.streets.push_back(edge.one_way_street ? one_way_street(*edge.one_way_street, position - 1) : 0);
  }
  std::vector<VertexIndex>& terminals = draft.graph.terminals.emplace();
  for (const int terminal : listing.terminals) terminals.push_back(vertex(terminal));
  return draft;
}

}  // namespace

Network read_network(const Input& input, const ReadOptions& options) {
  check_rules(options.rules);
  if (const ColumnChoice& choice = options.columns;
      !choice.cost.empty() && !(choice.lower + choice.upper).empty()) {
    throw std::invalid_argument("a column for the cost excludes those for the lower and upper cost");
  }
  text::LineReader lines(input);
  Network network = read_any(lines, options, MergedRows::dropped);
  if (network.offset != 0) {
    network.notes.push_back(fmt::format("the fixed cost {} of presolving is part of every tree's cost",
                                        network.file.description.format(network.offset)));
  }
  stp::complete(network.file.description, lines);
  return network;
}

InstanceFile read_instance(const Input& input, const std::vector<std::string>& terminals) {
  text::LineReader lines(input);
  Network network = read_any(lines, {.terminals = terminals}, MergedRows::loops);
  for (const std::string& note : network.notes) lines.warn_once(0, note);
  if (network.offset != 0) lines.warn_once(0, stp::lost_offset(network.file.description, network.offset));
  stp::complete(network.file.description, lines);
  return std::move(network.file);
}

Network make_network(const EdgeListing& listing, const EdgeRules& rules) {
  check_rules(rules);
  text::Diagnostics diagnostics(listing.name);
  Network network = settle_edges(draft_of(listing, diagnostics), rules, MergedRows::dropped, diagnostics);
  network.file.description.warnings = diagnostics.warnings();
  return network;
}

}  // namespace mmrstp::robust
