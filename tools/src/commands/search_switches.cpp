#include "commands/search_switches.hpp"

#include "commands/trees.hpp"

namespace mmrstp::tools {

void SearchSwitches::declare(Command command) {
  add_formulation_option(command, formulation_);
  command.flag("--no-lifting", no_lifting_, "Use plain theta cuts only");
  command.flag("--no-reductions", no_reductions_, "Do not shrink the graph");
  command.flag("--no-dominance", no_dominance_,
               "Do not fix the edges of terminals that hang on very dear ones");
  command.flag("--no-local-search", no_local_search_, "Do not improve trees by local search");
  command.flag("--no-blocks", no_blocks_, "Do not solve independent parts of the graph apart");
}

Record SearchSwitches::fields() const {
  return {{"formulation", to_string(formulation_)}, {"lifting", !no_lifting_},
          {"reductions", !no_reductions_},          {"dominance", !no_dominance_},
          {"local_search", !no_local_search_},      {"blocks", !no_blocks_}};
}

std::vector<std::string> SearchSwitches::words() const {
  std::vector<std::string> words;
  if (formulation_ != robust::Options{}.formulation) words = {"--formulation", to_string(formulation_)};
  if (no_lifting_) words.emplace_back("--no-lifting");
  if (no_reductions_) words.emplace_back("--no-reductions");
  if (no_dominance_) words.emplace_back("--no-dominance");
  if (no_local_search_) words.emplace_back("--no-local-search");
  if (no_blocks_) words.emplace_back("--no-blocks");
  return words;
}

robust::Options SearchSwitches::options(Run& run) const {
  return {.formulation = formulation_,
          .threads = run.threads(),
          .seed = run.seed,
          .limits = run.limits(),
          .lifting = !no_lifting_,
          .reductions = !no_reductions_,
          .dominance = !no_dominance_,
          .local_search = !no_local_search_,
          .blocks = !no_blocks_};
}

}  // namespace mmrstp::tools
