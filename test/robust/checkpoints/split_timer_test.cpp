#include "checkpoints/split_timer.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace mmrstp::test {
namespace {

/// The nodes before the split of a search that prunes none, and whose bound gains so much as they double.
std::int64_t nodes_before_split(int parts, double gain_per_doubling) {
  robust::SplitTimer timer(parts);
  core::Progress progress{.lower_bound = 0, .upper_bound = 100, .open_nodes = 1};
  while (!timer.is_due(progress)) {
    progress.nodes = progress.open_nodes++;
    progress.lower_bound = gain_per_doubling * std::log2(progress.nodes);
  }
  return progress.nodes;
}

TEST(SplitTimer, GivesTheirPartsMoreNodesTheLongerSearchesAre) {
  EXPECT_EQ(nodes_before_split(16, 12), 15);
  EXPECT_GT(nodes_before_split(16, 8), 32);
  EXPECT_LT(nodes_before_split(16, 8), 64);
  EXPECT_EQ(nodes_before_split(16, 4), 127);
}

TEST(SplitTimer, EndsThoughTheBoundStandsStill) { EXPECT_EQ(nodes_before_split(2, 0), 15); }

TEST(SplitTimer, TakesASearchWithManyOpenNodesAsItIs) {
  EXPECT_TRUE(robust::SplitTimer(4).is_due({.lower_bound = 50, .upper_bound = 100, .open_nodes = 32}));
  EXPECT_FALSE(robust::SplitTimer(4).is_due({.lower_bound = 50, .upper_bound = 100, .open_nodes = 4}));
}

}  // namespace
}  // namespace mmrstp::test
