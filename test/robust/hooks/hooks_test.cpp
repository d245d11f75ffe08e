// The caller's hooks and side constraints, through reductions and blocks.
#include <gmock/gmock.h>

#include <cmath>

#include "robust/blocks/chains.hpp"

namespace mmrstp::test {
namespace {

using robust::Cut;
using robust::SearchView;

/// Without lifting and the dynamic program, even small instances take nodes.
robust::Options branching_options(std::uint64_t seed) {
  robust::Options options{.threads = 1 + static_cast<int>(seed % 3), .seed = seed, .lifting = seed % 4 == 0};
  options.parameters = eager;
  options.parameters.dynamic_program = seed % 5 == 0;
  options.parameters.program_delay = 0;
  options.parameters.program_share = 1000;
  options.parameters.play = seed % 7 != 0;
  options.local_search = seed % 6 == 0;
  return options;
}

/// Two grids in a row, which a shortcut may join into one block, or a graph that the reductions shrink.
Instance enumerable_instance(std::uint64_t seed) {
  Random random(seed);
  const auto link = [&] { return quirky_intervals(random, loose_grid(3, 3, 4, random.below(1000)).graph()); };
  if (seed % 2 == 1) return tiny_instance(seed);
  return chain_of({link(), quirky_intervals(random, loose_grid(2, 3, 3, seed).graph())}, random.below(3),
                  random);
}

Instance three_grids(std::uint64_t seed) {
  Random random(seed);
  return chain_of({loose_grid(5, 5, 7, seed), loose_grid(4, 5, 6, seed + 1), loose_grid(5, 4, 6, seed + 2)},
                  static_cast<int>(seed % 3), random);
}

Tree reply_to(const Instance& instance, const SearchView& view) {
  std::vector<Cost> costs;
  for (robust::EdgeIndex edge; edge < instance.graph().edge_count(); ++edge) {
    const auto spread = static_cast<double>(instance.upper()[edge] - instance.lower()[edge]);
    costs.push_back(instance.lower()[edge] + std::llround(view.shares[edge] * spread));
  }
  // More than one thread, since a hook's own solve must not come back to the hook.
  return stp::Solver(instance.graph(), {.threads = 2}).solve(costs).tree;
}

Cut theta_cut_of(const Instance& instance, const Tree& reply, double factor) {
  Cut cut{.theta = factor, .limit = factor * static_cast<double>(stp::cost_of(reply, instance.lower()))};
  for (const robust::EdgeIndex edge : reply)
    cut.terms.push_back(
        {edge, factor * static_cast<double>(instance.lower()[edge] - instance.upper()[edge])});
  return cut;
}

std::int64_t hook_calls(const robust::Result& result, std::string_view part) {
  const auto& parts = result.statistics.parts;
  const auto found = std::ranges::find(parts, part, &robust::PartStatistics::name);
  return found == parts.end() ? 0 : found->calls;
}

auto course_of(const robust::Result& result) {
  return std::tuple(result.status, result.tree, result.lower_bound, result.nodes, result.lp_iterations,
                    result.statistics.work);
}

TEST(ParallelHooks, ThatGiveNothingChangeNothing) {
  int below_the_root = 0;
  int in_the_opening = 0;
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    SCOPED_TRACE(seed);
    const Instance instance = three_grids(seed);
    robust::Options options = branching_options(seed);
    if (seed == 1) options.limits.gap = 1;
    const robust::Result plain = robust::solve(instance, options);
    std::array<std::int64_t, 3> calls{};
    const auto look = [&](const SearchView& view, int hook) {
      ++calls[hook];
      below_the_root += view.depth > 0 ? 1 : 0;
      in_the_opening += view.in_opening ? 1 : 0;
      EXPECT_EQ(std::ssize(view.shares), instance.graph().edge_count());
      EXPECT_THAT(view.shares, testing::Each(testing::AllOf(testing::Ge(0), testing::Le(1))));
      EXPECT_FALSE(instance.graph().tree_fault(view.tree));
      EXPECT_LE(view.lower_bound, plain.regret);
      EXPECT_GE(view.regret, plain.lower_bound);
    };
    options.heuristic = [&](const SearchView& view) { return look(view, 0), std::vector<Tree>(); };
    options.adversaries = [&](const SearchView& view) { return look(view, 1), std::vector<Tree>(); };
    options.separator = [&](const SearchView& view) { return look(view, 2), std::vector<Cut>(); };
    const robust::Result hooked = robust::solve(instance, options);
    EXPECT_EQ(course_of(hooked), course_of(plain));
    EXPECT_THAT(calls, testing::Each(testing::Gt(0)));
    EXPECT_THAT(calls,
                testing::ElementsAre(hook_calls(hooked, "heuristic"), hook_calls(hooked, "adversaries"),
                                     hook_calls(hooked, "separator")));
  }
  EXPECT_GT(below_the_root, 0);
  EXPECT_GT(in_the_opening, 18);
}

TEST(Hooks, SeeTheFirstTreeWithWhatItsAdversaryPays) {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const Instance instance = tiny_instance(seed);
    const Enumeration trees(instance);
    bool is_first = true;
    robust::Options options{.threads = 1};
    options.heuristic = [&](const SearchView& view) {
      if (std::exchange(is_first, false)) {
        EXPECT_EQ(view.regret, trees.regret(view.tree));
        EXPECT_EQ(view.theta, stp::cost_of(view.tree, instance.upper()) - view.regret);
        for (robust::EdgeIndex edge; edge < instance.graph().edge_count(); ++edge)
          EXPECT_EQ(view.shares[edge], std::ranges::count(view.tree, edge));
      }
      return std::vector<Tree>();
    };
    if (robust::solve(instance, options).regret > 1) {
      EXPECT_FALSE(is_first) << seed;
    }
  }
}

/// The least that a random objective can be over all leafless trees, as a cut that some tree meets tightly.
Cut tight_cut(const Instance& instance, const Enumeration& trees, Random& random) {
  Cut cut{.limit = -lp::infinity};
  for (robust::EdgeIndex edge; edge < instance.graph().edge_count(); ++edge)
    cut.terms.push_back({edge, static_cast<double>(random.between(-3, 3)) / 10});
  for (const Tree& tree : trees.leafless()) {
    double sum = 0;
    for (const robust::EdgeIndex edge : tree) sum += cut.terms[edge].coefficient;
    cut.limit = std::max(cut.limit, sum);
  }
  return cut;
}

void check_against_enumeration(std::uint64_t count) {
  for (std::uint64_t seed = 0; seed < count && !testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const Instance instance = enumerable_instance(seed);
    const Enumeration trees(instance);
    const Tree optimal = trees.optimal_trees().front();
    SmallSearch search{instance, branching_options(seed / 2), trees.regret(optimal)};
    const auto any_tree = [&](const SearchView& view) {
      Tree tree = trees.all()[view.seed % trees.all().size()];
      std::ranges::reverse(tree);
      return tree;
    };
    search.options.heuristic = [&](const SearchView& view) { return std::vector<Tree>{any_tree(view)}; };
    search.options.adversaries = [&](const SearchView& view) {
      return std::vector<Tree>{any_tree(view), reply_to(instance, view)};
    };
    search.options.separator = [&](const SearchView& view) {
      Random random(view.seed);
      return std::vector{tight_cut(instance, trees, random),
                         theta_cut_of(instance, reply_to(instance, view), seed % 3 == 0 ? 0.1 : 1)};
    };
    if (seed % 4 < 2) search.options.debug_tree = optimal;
    expect_optimal(search, robust::solve(instance, search.options));
  }
}

TEST(Hooks, KeepTheOptimumOfEnumeration) { check_against_enumeration(20); }

TEST(HooksSlow, KeepTheOptimumOfEnumeration) { check_against_enumeration(400); }

TEST(HooksSlow, KeepTheOptimumThroughBlocksAndCheckpointsAndRepeat) {
  int divided = 0;
  int changed = 0;
  for (std::uint64_t seed = 0; seed < 18; ++seed) {
    SCOPED_TRACE(seed);
    const Instance instance = three_grids(seed);
    robust::Options options = branching_options(seed);
    const robust::Result plain = robust::solve(instance, options);
    const auto replies = [&](const SearchView& view) { return std::vector<Tree>{reply_to(instance, view)}; };
    if (seed % 4 != 0) {
      options.separator = [&](const SearchView& view) {
        return std::vector{theta_cut_of(instance, reply_to(instance, view), 1)};
      };
    }
    if (seed % 4 != 1) options.adversaries = options.heuristic = replies;
    const robust::Result hooked = robust::solve(instance, options);
    EXPECT_EQ(std::pair(hooked.status, hooked.regret), std::pair(core::Status::optimal, plain.regret));
    EXPECT_EQ(course_of(robust::solve(instance, options)), course_of(hooked));
    changed += hooked.lp_iterations != plain.lp_iterations ? 1 : 0;

    options.limits.nodes = 2;
    const DividedRun first = solve_eagerly(instance, options, {}, options.parameters);
    divided += first.accesses.empty() ? 0 : 1;
    options.limits.nodes.reset();
    EXPECT_EQ(solve_eagerly(instance, options, first.last, options.parameters).result.regret, plain.regret);
  }
  EXPECT_GT(divided, 4);
  EXPECT_GT(changed, 6);
}

TEST(Hooks, ABetterTreeIsKeptAlsoWhereTheReductionsHaveRemovedIt) {
  int kept = 0;
  for (const std::uint64_t seed : deceptive_seeds(30)) {
    const Instance instance = tiny_instance(seed);
    const Enumeration trees(instance);
    robust::Options options{.threads = 1, .limits = {.gap = 1}};
    options.heuristic = [&](const SearchView&) { return std::vector<Tree>{trees.optimal_trees().back()}; };
    const robust::Result result = robust::solve(instance, options);
    EXPECT_EQ(result.regret, trees.regret(trees.optimal_trees().back())) << seed;
    kept += result.statistics.improvements.back().part == "heuristic" ? 1 : 0;
  }
  EXPECT_EQ(kept, 30);
}

TEST(Hooks, FaultsAreNamedAndExceptionsComeOutAsThemselves) {
  const Instance instance = three_grids(0);
  const auto solve_with = [&](const robust::Options& options) {
    return [=] { std::ignore = robust::solve(instance, options); };
  };
  const auto refusal = [](const char* cause) {
    return testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr(cause));
  };
  const auto without_an_edge = [](const SearchView& view) {
    return std::vector<Tree>{Tree(view.tree.begin() + 1, view.tree.end())};
  };
  EXPECT_THAT(solve_with({.heuristic = without_an_edge}), refusal("heuristic gave is not a Steiner tree: "));
  EXPECT_THAT(solve_with({.adversaries =
                              [](const SearchView&) {
                                return std::vector<Tree>{edge_list({0, 9999})};
                              }}),
              refusal("adversaries gave is not a Steiner tree: "));
  const auto always = [](const Cut& cut) { return [cut](const SearchView&) { return std::vector{cut}; }; };
  EXPECT_THAT(solve_with({.separator = always({{{robust::EdgeIndex(9999), 1}}})}), refusal("edge 9999"));
  EXPECT_THAT(solve_with({.separator = always({.limit = std::nan("")})}), refusal("not finite"));
  EXPECT_THAT(solve_with({.method = robust::Method::benders, .heuristic = without_an_edge}),
              refusal("method bc"));

  const Tree optimal = robust::solve(instance).tree;
  EXPECT_THAT(solve_with({.debug_tree = optimal, .separator = always({{{optimal.front(), 1}}})}),
              testing::ThrowsMessage<core::DebugSolutionLost>(testing::HasSubstr("a cut of the separator")));

  struct OwnFault {};

  robust::Options options = branching_options(2);
  options.separator = [](const SearchView& view) {
    return view.in_opening ? std::vector<Cut>() : throw OwnFault();
  };
  EXPECT_THROW(solve_with(options)(), OwnFault);
}

void check_side_constraints(std::uint64_t count) {
  std::map<std::string, int> parts;
  int binding = 0;
  int shrunk = 0;
  for (std::uint64_t seed = 0; seed < count && !testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Instance instance = enumerable_instance(seed);
    const Enumeration trees(instance);
    std::vector<Cost> weights(instance.graph().edge_count());
    robust::EdgeConstraint budget;
    for (robust::EdgeIndex edge; edge < std::ssize(weights); ++edge)
      budget.terms.push_back({edge, weights[edge] = random.between(-2, 9)});
    budget.limit = stp::cost_of(trees.leafless()[random.below(trees.leafless().size())], weights);
    std::optional<std::pair<Cost, Tree>> best;
    for (const Tree& tree : trees.leafless()) {
      if (stp::cost_of(tree, weights) > budget.limit) continue;
      if (const std::pair candidate(trees.regret(tree), tree); !best || candidate < *best) best = candidate;
    }
    SmallSearch search{instance, branching_options(seed / 2), best.value().first};
    search.options.local_search = true;
    search.options.side_constraints = [&](std::span<const double>) { return std::vector{budget}; };
    if (seed % 3 == 0) search.options.debug_tree = best->second;
    const robust::Result result = robust::solve(instance, search.options);
    expect_optimal(search, result);
    EXPECT_LE(stp::cost_of(result.tree, weights), budget.limit);
    binding += result.regret > trees.regret(trees.optimal_trees().front()) ? 1 : 0;
    shrunk += result.statistics.edges < instance.graph().edge_count() ? 1 : 0;
    for (const robust::PartStatistics& part : result.statistics.parts) ++parts[part.name];
  }
  EXPECT_GT(binding, 0);
  EXPECT_GT(shrunk, 0);
  for (const char* part : {"blocks", "dynamic_program", "dominance", "play"})
    EXPECT_GT(parts[part], 0) << part;
}

TEST(SideConstraints, KeepThePartsThatStayValid) { check_side_constraints(60); }

TEST(SideConstraintsSlow, KeepThePartsThatStayValid) { check_side_constraints(500); }

}  // namespace
}  // namespace mmrstp::test
