#include "files/edges/draft.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>
#include <stdexcept>

#include "files/edges/two_way.hpp"
#include "files/phrases.hpp"
#include "toolkit/words.hpp"

namespace mmrstp::robust {
namespace {

/// Replaces each cost c by [(1 - P) c, (1 + P) c].
void widen_costs(Draft& draft, double uncertainty, const text::Diagnostics& diagnostics) {
  constexpr int places = 17;
  constexpr std::int64_t one = 100'000'000'000'000'000;
  const stp::Decimal share = stp::parse_decimal(fmt::format("{}", uncertainty)).value_or(stp::Decimal{});
  std::int64_t part = share.digits;
  for (int power = share.exponent + places; power > 0; --power) part *= 10;
  for (int power = share.exponent + places; power < 0; ++power) part /= 10;
  const auto factor = [&](std::int64_t digits) {
    return stp::parse_decimal(fmt::format("{}e-{}", digits, places)).value_or(stp::Decimal{});
  };
  const stp::Decimal down = factor(one - part);
  const stp::Decimal up = factor(one + part);
  for (stp::DecimalInterval& cost : draft.graph.costs) {
    if (!cost.is_point()) {
      diagnostics.fail_at(cost.line,
                          "the edge has an interval already, but --uncertainty needs one cost an edge");
    }
    cost.lower = stp::product(cost.lower, down);
    cost.upper = stp::product(cost.upper, up);
  }
  draft.notes.push_back(fmt::format("each cost c is taken as the interval from {:.15g} c to {:.15g} c",
                                    down.approximate(), up.approximate()));
}

std::vector<EdgeOrigin> drop_mirrors(stp::GraphDraft& graph, const std::vector<MirrorPair>& pairs) {
  if (pairs.empty()) return {};
  std::vector<EdgeOrigin> origins(graph.edges.size());
  for (std::size_t row = 0; row < origins.size(); ++row) origins[row].position = static_cast<int>(row) + 1;
  for (const auto [first, second] : pairs) {
    origins[first].mirror = second + 1;
    origins[second].position = 0;
  }
  std::erase_if(origins, [](const EdgeOrigin& origin) { return origin.position == 0; });
  for (std::size_t edge = 0; edge < origins.size(); ++edge) {
    graph.edges[edge] = graph.edges[origins[edge].position - 1];
    graph.costs[edge] = graph.costs[origins[edge].position - 1];
  }
  graph.edges.resize(origins.size());
  graph.costs.resize(origins.size());
  return origins;
}

void loop_mirrors(stp::GraphDraft& graph, const std::vector<MirrorPair>& pairs) {
  for (const auto [first, second] : pairs) {
    graph.edges[second].to = graph.edges[second].from;
    graph.costs[second] = graph.costs[first];
  }
}

}  // namespace

std::uint64_t one_way_street(std::string_view id, std::size_t row) {
  if (id.empty()) return row + 1;
  // A street made of several ways lists their ids in any order.
  std::uint64_t sum = 0;
  for (const std::string& word : text::words_of_name(id)) sum += std::hash<std::string>()(word);
  return sum | std::uint64_t{1} << 63;
}

void check_rules(const EdgeRules& rules) {
  if (rules.uncertainty && !(*rules.uncertainty >= 0 && *rules.uncertainty <= 1)) {
    throw std::invalid_argument("the uncertainty must be from 0 to 1");
  }
  if (rules.decimals && (*rules.decimals < 0 || *rules.decimals > stp::max_decimals)) {
    throw std::invalid_argument(fmt::format("the decimals must be from 0 to {}", stp::max_decimals));
  }
}

Network settle_edges(Draft draft, const EdgeRules& rules, MergedRows merged, text::Diagnostics& diagnostics) {
  stp::GraphDraft& graph = draft.graph;
  assert(graph.terminals && graph.costs.size() == graph.edges.size());
  Network network;
  const std::vector<MirrorPair> pairs = pair_two_way_rows(draft, rules, diagnostics);
  if (merged == MergedRows::loops) {
    loop_mirrors(graph, pairs);
  } else {
    network.origins = drop_mirrors(graph, pairs);
    const auto loops =
        std::ranges::count_if(graph.edges, [](stp::Edge edge) { return edge.from == edge.to; });
    if (loops > 0 && !draft.summary.empty())
      draft.notes.push_back("no tree can use the " + count_of(loops, "loop"));
  }
  if (rules.uncertainty) widen_costs(draft, *rules.uncertainty, diagnostics);

  stp::WholeCosts costs = stp::make_whole(graph, rules.decimals, diagnostics);
  graph.description.decimals = costs.decimals;
  network.offset = costs.offset;
  network.file = {Instance(stp::Graph(graph.vertex_count, std::move(graph.edges),
                                      std::move(graph.terminals).value_or(std::vector<VertexIndex>())),
                           std::move(costs.lower), std::move(costs.upper)),
                  std::move(graph.description)};
  network.keys = std::move(draft.keys);
  network.end_names = std::move(draft.end_names);
  network.attributes = std::move(draft.attributes);
  network.summary = std::move(draft.summary);
  network.notes = std::move(draft.notes);
  return network;
}

}  // namespace mmrstp::robust
