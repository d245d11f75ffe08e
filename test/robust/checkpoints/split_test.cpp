// Splitting a search, and merging its parts.
#include <gmock/gmock.h>

#include "robust/checkpoints/searches.hpp"

namespace mmrstp::test {
namespace {

using robust::PartState;

/// Splits after so many more nodes.
std::vector<Checkpoint> parts_of(const SmallSearch& search, std::optional<Checkpoint> whole, int count,
                                 std::int64_t nodes = 0) {
  robust::Options options = search.options;
  options.limits.nodes = nodes;
  const robust::SplitSearch split =
      robust::split(search.instance, options, count, {.resume = std::move(whole)});
  expect_valid(search, split.result);
  std::vector<Checkpoint> parts;
  std::ranges::transform(split.parts, std::back_inserter(parts), through_file);
  return parts;
}

robust::MergedSearch merged(const SmallSearch& search, const std::vector<Checkpoint>& parts) {
  robust::MergedSearch whole = robust::merge(search.instance, parts, {.threads = 1});
  expect_valid(search, whole.result);
  return whole;
}

std::vector<PartState> states_in(const robust::MergedSearch& whole) {
  std::vector<PartState> states;
  std::ranges::transform(whole.parts, std::back_inserter(states), &robust::PartReport::state);
  return states;
}

/// Closes the parts one by one, with a merge after each. Returns whether one ended without an optimal tree.
bool check_parts(const SmallSearch& search, std::vector<Checkpoint> parts) {
  bool has_missed = false;
  robust::Result last = merged(search, parts).result;
  for (Checkpoint& part : parts) {
    std::optional<Checkpoint> checkpoint = part;
    const robust::Result result = carry_on(search, checkpoint);
    expect_valid(search, result);
    EXPECT_THAT(result.status, testing::AnyOf(core::Status::part_closed, core::Status::optimal));
    has_missed = has_missed || result.regret > search.optimum;
    const std::int64_t own_nodes = result.nodes - part.summary().effort.nodes;
    part = checkpoint.value();
    const robust::Result next = merged(search, parts).result;
    EXPECT_GE(next.lower_bound, last.lower_bound);
    EXPECT_EQ(next.nodes, last.nodes + own_nodes);
    last = next;
  }
  expect_optimal(search, last);
  for (std::size_t lost = 0; lost < parts.size(); ++lost) {
    std::vector<Checkpoint> others = parts;
    others.erase(others.begin() + static_cast<std::ptrdiff_t>(lost));
    EXPECT_EQ(merged(search, others).result.status, core::Status::incomplete);
  }
  return has_missed;
}

/// Returns how many of the splits had a part that misses the optimum.
int split_at_every_node(const SmallSearch& search) {
  SCOPED_TRACE(search.options.seed);
  int telling_splits = 0;
  std::optional<Checkpoint> checkpoint;
  robust::Result result = carry_on(search, checkpoint, 0);
  for (; result.status == core::Status::node_limit; result = carry_on(search, checkpoint, 1))
    telling_splits += check_parts(search, parts_of(search, checkpoint, 2 + result.nodes % 2)) ? 1 : 0;
  check_parts(search, parts_of(search, checkpoint, 2));
  return telling_splits;
}

TEST(Split, MatchesEnumerationWhenSplitAtEveryNode) {
  for (const SmallSearch& search : enumerated_searches(6)) split_at_every_node(search);
}

TEST(SplitSlow, FindsTheOptimumWhenSplitAtEveryNode) {
  int telling_splits = 0;
  for (const SmallSearch& search : enumerated_searches(150)) telling_splits += split_at_every_node(search);
  for (const SmallSearch& search : grid_searches(4)) telling_splits += split_at_every_node(search);
  EXPECT_GE(telling_splits, 20);
}

/// A search in three parts, none of which is closed by its bound alone.
class ThreeParts : public testing::Test {
 protected:
  /// Takes the first search of which no part is closed from the start.
  void SetUp() override {
    for (const SmallSearch& search : grid_searches(5)) {
      search_ = search;
      parts_ = parts_of(search_, {}, 3, 4);
      const auto is_open = [&](const Checkpoint& part) {
        return part.summary().part_bound < search_.optimum;
      };
      if (std::ranges::all_of(parts_, is_open)) return;
    }
    FAIL() << "every search has a part with nothing to do";
  }

  [[nodiscard]] Checkpoint closed(int number) const { return finished(search_, parts_[number - 1]); }

  SmallSearch search_;
  std::vector<Checkpoint> parts_;
};

TEST_F(ThreeParts, MergeTellsWhatEachIs) {
  using enum PartState;
  const Checkpoint stranger = finished(search_, parts_of(search_, {}, 3, 1)[2]);
  const Checkpoint first = this->closed(1);
  const robust::MergedSearch whole = merged(search_, {parts_[0], first, parts_[1], stranger});
  EXPECT_EQ(whole.result.status, core::Status::incomplete);
  EXPECT_THAT(states_in(whole), testing::ElementsAre(closed, duplicate, unfinished, missing, other_split));
  EXPECT_THAT(whole.parts[3].part, testing::ElementsAre(robust::PartNumber{3, 3}));
  EXPECT_EQ(merged(search_, {first, this->closed(2), stranger}).result.status, core::Status::incomplete);
  EXPECT_EQ(merged(search_, {first, first, first}).result.status, core::Status::incomplete);
}

TEST_F(ThreeParts, OneCanBeSplitAgain) {
  const std::vector<Checkpoint> halves = parts_of(search_, parts_[1], 2, 1);
  std::vector<Checkpoint> all{finished(search_, halves[0]), finished(search_, halves[1])};
  EXPECT_EQ(merged(search_, all).result.status, core::Status::incomplete);
  all.insert(all.end(), {closed(1), parts_[1], closed(3)});
  expect_optimal(search_, merged(search_, all).result);
  EXPECT_THAT(states_in(merged(search_, all)), testing::Contains(PartState::split_again));
  all.erase(all.begin());
  EXPECT_EQ(merged(search_, all).result.status, core::Status::incomplete);
}

TEST_F(ThreeParts, MergeRefusesAnotherInstance) {
  EXPECT_THROW(std::ignore = robust::merge(loose_grid(5, 5, 6, 99), parts_), InputError);
}

TEST(Split, APartTakesABetterTreeFromElsewhere) {
  for (const SmallSearch& search : enumerated_searches(150)) {
    const Tree best = Enumeration(search.instance).optimal_trees().front();
    for (const Checkpoint& part : parts_of(search, {}, 2, 1)) {
      if (part.summary().open_nodes == 0 || finished(search, part).summary().regret == search.optimum)
        continue;
      // The tree turns up before the run starts, or while it searches.
      for (int empty_fetches : {0, 1}) {
        const auto fetch = [&](Cost /*regret*/) {
          return std::vector<Tree>(empty_fetches-- == 0 ? 1 : 0, best);
        };
        const robust::Result result = robust::solve_with_checkpoints(search.instance, search.options,
                                                                     {.resume = part, .fetch_trees = fetch});
        EXPECT_EQ(result.regret, search.optimum);
      }
      return;
    }
  }
  FAIL() << "every part finds the optimum by itself";
}

TEST(Split, SearchesUntilEveryPartHasNodes) {
  const robust::SplitSearch split = robust::split(loose_grid(10, 10, 20, 1), weak_options(1), 2);
  EXPECT_EQ(split.result.status, core::Status::incomplete);
  for (const Checkpoint& part : split.parts) EXPECT_GT(part.summary().open_nodes, 0);
}

}  // namespace
}  // namespace mmrstp::test
