// Reading instances from memory, in edges a second, for a small and a large grid.
#include <benchmark/benchmark.h>

#include <sstream>

#include "mmrstp/robust/files.hpp"
#include "mmrstp/robust/generate.hpp"

namespace mmrstp::robust {
namespace {

void read_instance_text(benchmark::State& state, bool as_edge_list) {
  const auto side = static_cast<int>(state.range(0));
  const BaseGraph grid = grid_graph({.rows = side, .columns = side, .terminals = 20});
  const Instance instance = draw_intervals(grid.graph, grid.costs, Recipe::kz, Parameter::parse("1000"), 1);
  std::ostringstream text;
  std::vector<std::string> terminals;
  if (as_edge_list) {
    terminals = {"v0"};
    text << "from,to,lower,upper\n";
    for (EdgeIndex edge; edge < grid.graph.edge_count(); ++edge) {
      const auto [from, to] = grid.graph.edges()[edge];
      text << 'v' << from << ",v" << to << ',' << instance.lower()[edge] << ',' << instance.upper()[edge]
           << '\n';
    }
  } else {
    write_instance(text, {instance});
  }
  for ([[maybe_unused]] auto round : state) {
    benchmark::DoNotOptimize(read_instance(Input::from_memory(text.view()), terminals));
  }
  state.SetItemsProcessed(state.iterations() * grid.graph.edge_count());
}

BENCHMARK_CAPTURE(read_instance_text, stp, false)->Arg(23)->Arg(225)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(read_instance_text, edge_list, true)->Arg(23)->Arg(225)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace mmrstp::robust
