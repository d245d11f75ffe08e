#include "instance/exchanges.hpp"

#include <gtest/gtest.h>

#include "robust/arborescences.hpp"

namespace mmrstp::test {
namespace {

TEST(Exchanges, EverySubsetGivesASteinerTreeAndCrossingLosesNothing) {
  int with_several = 0;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Instance instance = quirky_intervals(
        random, robust::grid_graph({.rows = 7, .columns = 7, .terminals = 12, .seed = seed}).graph);
    const FlatInstance flat(instance);
    const Tree from = random_tree(random, flat);
    const Tree to = random_tree(random, flat);
    robust::Exchanges exchanges(flat.graph);
    const auto all = exchanges.between(from, to);
    ASSERT_EQ(exchanges.apply(from, all), to);
    with_several += all.size() > 1 ? 1 : 0;
    Tree crossed = from;
    exchanges.cross(crossed, to, flat.upper);
    for (const Tree& parent : {from, to})
      ASSERT_LE(stp::cost_of(crossed, flat.upper), stp::cost_of(parent, flat.upper));
    for (unsigned subset = 0; subset < 1U << all.size(); ++subset) {
      std::vector<robust::Exchange> some;
      for (std::size_t index = 0; index < all.size(); ++index) {
        if ((subset >> index & 1U) != 0) some.push_back(all[index]);
      }
      const auto tree = exchanges.apply(from, some);
      ASSERT_TRUE(tree && is_leafless_tree(instance.graph(), *tree));
    }
  }
  EXPECT_GT(with_several, 30);
}

}  // namespace
}  // namespace mmrstp::test
