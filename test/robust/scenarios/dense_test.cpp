#include <gmock/gmock.h>

#include <array>
#include <cmath>
#include <limits>

#include "mmrstp/lp/simplex.hpp"
#include "robust/enumeration.hpp"
#include "scenarios/dense/dense_simplex.hpp"
#include "toolkit/vector_unit.hpp"

namespace mmrstp::test {
namespace {

stp::Graph complete_graph(int vertex_count, int terminal_count) {
  std::vector<stp::Edge> edges;
  std::vector<stp::VertexIndex> terminals;
  for (stp::VertexIndex to; to < vertex_count; ++to) {
    for (stp::VertexIndex from; from < to; ++from) edges.push_back({from, to});
    if (to < terminal_count) terminals.push_back(to);
  }
  return {vertex_count, std::move(edges), std::move(terminals)};
}

/// One LP, which grows by random rows, in the dense simplex and in the sparse one. Each vertex is entered
/// once.
class TwinLps {
 public:
  explicit TwinLps(std::uint64_t seed) : random_(seed), dense_(first_rows()) {
    for (stp::VertexIndex vertex; vertex < graph_.vertex_count(); ++vertex)
      add_sparse({robust::RowKind::equation, 1}, vertex, [](stp::ArcIndex) { return 0; });
  }

  void change() {
    for (int count = 0; count < 3; ++count) dense_.add_dense(scenario_head, draw_scenario());
    const stp::VertexIndex vertex(random_.below(graph_.vertex_count()));
    const int period = 2 + random_.below(30);
    add_sparse({.side = -1}, vertex, [period](stp::ArcIndex arc) { return arc % period == 0 ? -1 : 0; });
    std::vector<robust::ArcShare> support;
    dense_.list_support(support);
    if (support.empty()) return;
    const stp::ArcIndex arc = support[random_.below(support.size())].arc;
    const std::span<const stp::ArcIndex> arcs = dense_.rows().arcs();
    dense_.bar(static_cast<int>(std::ranges::find(arcs, arc) - arcs.begin()));
    problem_.columns[arc].upper = 0;
  }

  [[nodiscard]] double sparse_optimum() const {
    lp::Simplex sparse(problem_);
    return sparse.solve() == lp::Status::optimal ? sparse.objective() : lp::infinity;
  }

  [[nodiscard]] double proven_bound() {
    robust::ArcProof proof;
    dense_.prove(std::vector(graph_.vertex_count(), true), proof);
    return proof.value;
  }

  [[nodiscard]] robust::DenseSimplex& dense() { return dense_; }

 private:
  static constexpr robust::RowHead scenario_head{robust::RowKind::scenario, -2};

  robust::ArcRows first_rows() {
    std::vector<stp::ArcIndex> arcs;
    for (stp::ArcIndex arc; arc < graph_.arc_count(); ++arc) arcs.push_back(arc);
    problem_.columns.resize(arcs.size(), {.upper = 1});
    problem_.add_column({.cost = 1, .lower = -lp::infinity});
    robust::ArcRows rows(graph_, std::move(arcs));
    rows.add_dense(scenario_head, draw_scenario());
    return rows;
  }

  std::vector<float> draw_scenario() {
    std::vector<float> by_edge(graph_.edge_count());
    std::ranges::generate(by_edge, [&] { return -static_cast<float>(random_.below(256)) / 128; });
    lp::Row& row = problem_.rows.emplace_back(lp::Row{.lower = scenario_head.side});
    for (stp::ArcIndex arc; arc < graph_.arc_count(); ++arc)
      row.terms.push_back({lp::ColumnIndex(arc.value()), by_edge[stp::edge_of(arc)]});
    row.terms.push_back({lp::ColumnIndex(graph_.arc_count()), 1});
    return by_edge;
  }

  void add_sparse(robust::RowHead head, stp::VertexIndex vertex,
                  const std::function<int(stp::ArcIndex)>& own) {
    dense_.add_sparse(head, std::array{robust::Entering{vertex, 1}}, own);
    lp::Row& row = problem_.rows.emplace_back(lp::Row{.lower = head.side});
    if (head.kind == robust::RowKind::equation) row.upper = head.side;
    for (stp::ArcIndex arc; arc < graph_.arc_count(); ++arc) {
      if (const double coefficient = own(arc) + (graph_.head(arc) == vertex ? 1 : 0); coefficient != 0)
        row.terms.push_back({lp::ColumnIndex(arc.value()), coefficient});
    }
  }

  Random random_;
  stp::FlatGraph graph_{complete_graph(16, 16)};
  lp::Problem problem_;
  robust::DenseSimplex dense_;
};

using Verdict = robust::DenseSimplex::Verdict;
constexpr double no_cutoff = 1000;

TEST(DenseSimplex, AgreesWithTheSparseOne) {
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    TwinLps lps(seed);
    for (int round = 0; round < 12; ++round) {
      SCOPED_TRACE(testing::Message() << "seed " << seed << ", round " << round);
      lps.change();
      if (round % 4 == 2) lps.dense().invert();
      if (round == 7) lps.dense().restart();
      ASSERT_EQ(lps.dense().solve(no_cutoff, {}), Verdict::optimal);
      const double optimum = lps.sparse_optimum();
      EXPECT_NEAR(lps.dense().objective(), optimum, 2e-3);
      EXPECT_THAT(lps.proven_bound(), testing::AllOf(testing::Le(optimum), testing::Gt(optimum - 2e-3)));
    }
  }
}

TEST(DenseSimplex, ProvesACutoffBeforeTheOptimum) {
  TwinLps lps(5);
  for (int round = 0; round < 8; ++round) lps.change();
  const double optimum = lps.sparse_optimum();
  ASSERT_EQ(lps.dense().solve(optimum - 0.5, {}), Verdict::beyond_cutoff);
  EXPECT_THAT(lps.proven_bound(), testing::AllOf(testing::Gt(optimum - 0.501), testing::Lt(optimum - 0.01)));
}

TEST(DenseSimplex, ShrinksWithoutLosingItsOptimum) {
  TwinLps lps(6);
  robust::DenseSimplex& dense = lps.dense();
  for (int round = 0; round < 12; ++round) {
    lps.change();
    ASSERT_EQ(dense.solve(no_cutoff, {}), Verdict::optimal);
  }
  const robust::ArcRows before = dense.rows();
  dense.shrink();
  EXPECT_LT(dense.rows().row_count(), before.row_count());
  EXPECT_LT(dense.rows().column_count(), before.column_count());
  EXPECT_NEAR(lps.proven_bound(), lps.sparse_optimum(), 2e-3);
  dense.restart();
  ASSERT_EQ(dense.solve(no_cutoff, {}), Verdict::optimal);
  EXPECT_NEAR(dense.objective(), lps.sparse_optimum(), 2e-3);
}

TEST(ArcProof, HoldsWithAnyDuals) {
  // The one tree has the regrets 3 and 1, and meets the cut with room to spare.
  const stp::FlatGraph graph(complete_graph(2, 2));
  robust::ArcRows rows(graph, {stp::ArcIndex(0)});
  rows.add_dense({robust::RowKind::scenario, -1}, std::array{-4.0F});
  rows.add_dense({robust::RowKind::scenario, -1}, std::array{-2.0F});
  rows.add_sparse({.side = -1}, {}, [](stp::ArcIndex) { return 1; });
  const auto bound = [&](std::array<float, 3> duals, float barrier) {
    robust::ArcProof proof;
    robust::prove_bound(rows, duals, std::array{barrier}, {false, true}, proof);
    return proof.value;
  };
  const auto just_below = [](double value) {
    return testing::AllOf(testing::Lt(value), testing::Gt(value - 1e-6));
  };
  EXPECT_THAT(bound({5, 5, 0}, 0), just_below(2));
  EXPECT_THAT(bound({2, -1, -5}, 0), just_below(3));
  EXPECT_THAT(bound({1, std::numeric_limits<float>::quiet_NaN(), 1}, 0), just_below(1));
  EXPECT_EQ(bound({0, 0, 1}, 0), -lp::infinity);
  EXPECT_EQ(bound({1, 0, 0}, 1), lp::infinity);
}

/// Too large to enumerate. Each cost has a spike now and then.
Instance spiky_instance(std::uint64_t seed, int vertex_count, Cost step) {
  Random random(seed);
  const stp::Graph graph = complete_graph(vertex_count, vertex_count / 3 + random.below(vertex_count / 2));
  std::vector<std::vector<Cost>> rows(20, std::vector<Cost>(graph.edge_count()));
  for (stp::EdgeIndex edge; edge < graph.edge_count(); ++edge) {
    const Cost usual = random.between(5, 40);
    for (std::vector<Cost>& row : rows)
      row[edge] = step * (usual + random.below(random.below(4) == 0 ? 100 : 10));
  }
  return {graph, robust::Scenarios(robust::Model::scenarios, std::move(rows))};
}

bool has_used_engine(const robust::Result& result) {
  return std::ranges::count(result.statistics.parts, "branch_and_cut", &robust::PartStatistics::name) > 0;
}

TEST(DenseSearchSlow, AgreesWithTheEngine) {
  std::int64_t nodes = 0;
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    SCOPED_TRACE(seed);
    const Instance instance = spiky_instance(seed, 20, seed % 3 == 0 ? 7 : 1);
    const robust::Result sparse = robust::solve(instance, {.threads = 1, .parameters = {.dense_rows = 0}});
    const robust::Result dense =
        robust::solve(instance, {.threads = 1 + static_cast<int>(seed % 3), .local_search = seed % 2 == 0});
    EXPECT_EQ(std::tie(dense.status, dense.regret), std::tie(sparse.status, sparse.regret));
    EXPECT_TRUE(has_used_engine(sparse));
    EXPECT_FALSE(has_used_engine(dense));
    nodes += dense.nodes;
  }
  EXPECT_GT(nodes, 5000);
}

TEST(DenseSearch, KeepsToLimitsWithValidBounds) {
  const Instance instance = spiky_instance(1, 18, 1);
  const robust::Result whole = robust::solve(instance, {.threads = 2});
  const robust::Result cut_short =
      robust::solve(instance, {.threads = 2, .limits = {.nodes = whole.nodes / 2}});
  EXPECT_EQ(cut_short.status, core::Status::node_limit);
  EXPECT_EQ(cut_short.nodes, whole.nodes / 2);
  EXPECT_THAT(cut_short.lower_bound,
              testing::AllOf(testing::Gt(whole.root_bound), testing::Le(whole.regret)));
  const robust::Result near = robust::solve(instance, {.threads = 2, .limits = {.gap = 0.04}});
  EXPECT_EQ(near.status, core::Status::gap_limit);
  EXPECT_LE(near.gap(), 0.04);
  EXPECT_LE(near.lower_bound, whole.regret);
  EXPECT_LT(near.nodes, whole.nodes);
}

TEST(DenseSearchSlow, EndsAtEveryNodeLimit) {
  const Instance instance = spiky_instance(2, 16, 1);
  for (int threads = 2; threads <= 4; ++threads) {
    for (std::int64_t limit = 0; limit < 100; ++limit) {
      const robust::Result result =
          robust::solve(instance, {.threads = threads, .limits = {.nodes = limit}, .local_search = false});
      EXPECT_TRUE(result.status == core::Status::optimal ? result.nodes <= limit : result.nodes == limit)
          << limit;
    }
  }
}

TEST(DenseSearch, RepeatsOnEveryVectorUnit) {
  const Instance instance = spiky_instance(2, 16, 1);
  const robust::Result first = robust::solve(instance, {.threads = 3});
  EXPECT_GT(first.nodes, 20);
  for (const VectorUnit unit : {VectorUnit::baseline, VectorUnit::avx2, VectorUnit::avx512}) {
    vector_unit = std::min(unit, widest_vector_unit());
    const robust::Result again = robust::solve(instance, {.threads = 3});
    EXPECT_EQ(std::tie(again.tree, again.nodes, again.lp_iterations),
              std::tie(first.tree, first.nodes, first.lp_iterations));
  }
}

}  // namespace
}  // namespace mmrstp::test
