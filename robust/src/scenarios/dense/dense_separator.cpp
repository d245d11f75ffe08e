#include "scenarios/dense/dense_separator.hpp"

#include <algorithm>
#include <array>

namespace mmrstp::robust {
namespace {

constexpr int cost_rows_per_round = 6;
/// A cut takes in the unused vertices that lead into it for this part of the room.
constexpr double cheap_reduced_cost = 0.07;
constexpr float least_capacity = 1e-5F;
constexpr int no_link = -1;

}  // namespace

DenseSeparator::DenseSeparator(const ScenarioTask& task, const CostTable& table)
    : graph_(task.problem.graph()), root_(task.root), table_(table), values_(graph_.arc_count()) {}

void DenseSeparator::read_point(const DenseSimplex& simplex) {
  for (const ArcShare& share : support_) values_[share.arc] = 0;
  simplex.list_support(support_);
  inflows_.assign(graph_.vertex_count(), 0);
  outflows_.assign(graph_.vertex_count(), 0);
  for (const auto [arc, value] : support_) {
    values_[arc] = value;
    inflows_[graph_.head(arc)] += value;
    outflows_[graph_.tail(arc)] += value;
  }
  work_ += 10 * std::ssize(support_) + graph_.vertex_count();
}

bool DenseSeparator::separate(DenseNode& node, Leniency leniency, double room) {
  const int before = node.simplex.rows().row_count();
  add_cost_rows(node.simplex, leniency.rows);
  const int with_cost_rows = node.simplex.rows().row_count();
  add_vertex_rows(node.simplex, leniency.rows);
  if (node.simplex.rows().row_count() == with_cost_rows) add_cuts(node, leniency.cuts, room);
  return node.simplex.rows().row_count() > before;
}

void DenseSeparator::add_cost_rows(DenseSimplex& simplex, float leniency) {
  table_.find_violations(support_, simplex.objective(), violations_);
  work_ += table_.row_count() * (std::ssize(support_) / 8 + cost_rows_per_round);
  const float least = std::max(leniency, static_cast<float>(table_.noise()));
  for (int count = 0; count < cost_rows_per_round; ++count) {
    const auto worst = std::ranges::max_element(violations_);
    if (*worst <= least) return;
    *worst = 0;
    const auto row = static_cast<int>(worst - violations_.begin());
    simplex.add_dense(table_.head(row), table_.coefficients(row));
  }
}

// The first three families of the master problem. A required vertex has its equation already.
void DenseSeparator::add_vertex_rows(DenseSimplex& simplex, float leniency) {
  for (VertexIndex vertex; vertex < graph_.vertex_count(); ++vertex) {
    const std::array less_entering{Entering{vertex, -1}};
    if (inflows_[vertex] > 1 + leniency)
      simplex.add_sparse({.side = -1}, less_entering, [](ArcIndex) { return 0; });
    if (inflows_[vertex] > outflows_[vertex] + leniency && !graph_.is_terminal(vertex))
      simplex.add_sparse({}, less_entering, [&](ArcIndex arc) { return graph_.tail(arc) == vertex ? 1 : 0; });
  }
  for (const auto& [out, value] : support_) {
    const VertexIndex tail = graph_.tail(out);
    // Between two terminals, both arcs ask for the same.
    const bool is_twin =
        graph_.is_terminal(tail) && graph_.is_terminal(graph_.head(out)) && out > reverse(out);
    if (tail == root_ || is_twin || value + values_[reverse(out)] <= inflows_[tail] + leniency) continue;
    simplex.add_sparse({}, std::array{Entering{tail, 1}},
                       [edge = edge_of(out)](ArcIndex arc) { return edge_of(arc) == edge ? -1 : 0; });
  }
}

void DenseSeparator::add_cuts(DenseNode& node, float leniency, double room) {
  links_.clear();
  first_links_.assign(graph_.vertex_count(), no_link);
  for (const ArcShare& share : support_) {
    for (const ArcIndex arc : {share.arc, reverse(share.arc)}) {
      const int link = static_cast<int>(links_.size());
      links_.push_back(
          {.tail = graph_.tail(arc), .next = std::exchange(first_links_[graph_.head(arc)], link)});
    }
  }
  const float enough = 1 - leniency;
  supplies_.assign(graph_.vertex_count(), 0);
  mark_supplied(root_, enough);
  for (VertexIndex vertex; vertex < graph_.vertex_count(); ++vertex) {
    if (!node.is_required[vertex] || supplies_[vertex] >= enough) continue;
    if (!can_supply(vertex, enough)) add_cut(node.simplex, room);
    mark_supplied(vertex, enough);
  }
}

void DenseSeparator::mark_supplied(VertexIndex vertex, float enough) {
  supplies_[vertex] = 1;
  for (std::vector<VertexIndex> pending{vertex}; !pending.empty();) {
    const VertexIndex tail = pending.back();
    pending.pop_back();
    for (int link = first_links_[tail]; link != no_link; link = links_[link].next) {
      const VertexIndex head = links_[link].tail;
      if (link % 2 == 0 || supplies_[head] >= enough) continue;
      supplies_[head] += support_[link / 2].value;
      if (supplies_[head] < enough) continue;
      supplies_[head] = 1;
      pending.push_back(head);
    }
  }
}

bool DenseSeparator::can_supply(VertexIndex sink, float enough) {
  for (std::size_t link = 0; link < links_.size(); ++link)
    links_[link].capacity = link % 2 == 0 ? support_[link / 2].value : 0;
  for (float flow = 0; flow < enough;) {
    const std::optional<VertexIndex> source = find_source(sink);
    if (!source) return false;
    const auto along_path = [&](const auto& visit) {
      for (VertexIndex vertex = *source; vertex != sink; vertex = links_[links_to_sink_[vertex] ^ 1].tail)
        visit(links_to_sink_[vertex]);
    };
    float more = 1;
    along_path([&](int link) { more = std::min(more, links_[link].capacity); });
    along_path([&](int link) {
      links_[link].capacity -= more;
      links_[link ^ 1].capacity += more;
    });
    flow += more;
  }
  return true;
}

std::optional<VertexIndex> DenseSeparator::find_source(VertexIndex sink) {
  links_to_sink_.assign(graph_.vertex_count(), no_link);
  sink_side_.assign(1, sink);
  work_ += std::ssize(links_);
  for (std::size_t next = 0; next < sink_side_.size(); ++next) {
    for (int link = first_links_[sink_side_[next]]; link != no_link; link = links_[link].next) {
      const VertexIndex tail = links_[link].tail;
      if (links_[link].capacity < least_capacity || tail == sink || links_to_sink_[tail] != no_link) continue;
      links_to_sink_[tail] = link;
      if (supplies_[tail] == 1) return tail;
      sink_side_.push_back(tail);
    }
  }
  return std::nullopt;
}

// An unused vertex is a free source of flow for as long as no row says otherwise. Those that the LP would
// turn to next join the sink's side, where they add nothing to the cut's value.
void DenseSeparator::add_cut(DenseSimplex& simplex, double room) {
  is_inside_.assign(graph_.vertex_count(), 0);
  for (const VertexIndex vertex : sink_side_) is_inside_[vertex] = 1;
  const std::span<const ArcIndex> arcs = simplex.rows().arcs();
  for (int column = 0; column < std::ssize(arcs); ++column) {
    if (simplex.reduced_cost(column) > cheap_reduced_cost * room) continue;
    const VertexIndex tail = graph_.tail(arcs[column]);
    if (is_inside_[graph_.head(arcs[column])] != 0 && inflows_[tail] == 0 && tail != root_)
      sink_side_.push_back(tail);
  }
  for (const VertexIndex vertex : sink_side_) is_inside_[vertex] = 1;
  entering_.clear();
  for (VertexIndex vertex; vertex < graph_.vertex_count(); ++vertex) {
    if (is_inside_[vertex] != 0) entering_.push_back({vertex, 1});
  }
  simplex.add_sparse({.side = 1}, entering_, [&](ArcIndex arc) {
    return -(is_inside_[graph_.head(arc)] & is_inside_[graph_.tail(arc)]);
  });
  work_ += 2 * std::ssize(arcs);
}

}  // namespace mmrstp::robust
