#include "cuts/opponent.hpp"

#include <utility>

#include "core/parallel.hpp"

namespace mmrstp::robust {

Opponent::Opponent(const Run& run, const AdversaryPool& pool, VertexIndex root, lp::ColumnIndex theta,
                   std::uint64_t seed)
    : run_(run),
      root_(root),
      bounds_(run.instance().graph, root),
      strategist_bounds_(run.instance().graph, root),
      strategist_(run, pool, root, strategist_bounds_, seed),
      repertoire_(run.instance(), root, bounds_, seed),
      writer_(run.instance(), theta) {}

template <class Call>
void Opponent::lend_bounds(const Call& call) {
  std::swap(bounds_, strategist_bounds_);
  call();
  std::swap(bounds_, strategist_bounds_);
}

std::optional<Strategy> Opponent::mix(double gap, const Stop& stop) {
  if (repertoire_.empty()) return std::nullopt;
  return repertoire_.mix(strategist_.lifting_options(gap), stop);
}

Strategy Opponent::improve(std::optional<Strategy> strategy, double gap) {
  Strategy answer;
  lend_bounds([&] { answer = strategist_.answer(gap); });
  if (strategy) repertoire_.cross(*strategy, answer, strategist_.lifting_options(gap));
  Strategy best = std::move(strategy).value_or(std::move(answer));
  lend_bounds([&] { strategist_.learn(best); });
  return best;
}

Strategy Opponent::mix_beside_answer(double gap, const std::function<void()>& move,
                                     const std::function<void()>& chore, const Stop& stop) {
  const LiftingOptions options = strategist_.lifting_options(gap);
  std::swap(bounds_, strategist_bounds_);
  Strategy mixture;
  Strategy answer;
  const auto move_and_mix = [&] {
    move();
    const auto mix = [&] { mixture = repertoire_.mix(options, stop); };
    chore ? core::side_by_side(run_.threads(), mix, chore) : mix();
  };
  core::side_by_side(run_.threads(), move_and_mix, [&] { answer = strategist_.answer(gap); });
  repertoire_.cross(mixture, repertoire_.adopt(std::move(answer), options), options);
  lend_bounds([&] { strategist_.learn(mixture); });
  return mixture;
}

Strategy Opponent::lift(const Tree& adversary, double gap) {
  Strategy lifted;
  lend_bounds([&] { lifted = strategist_.lift(adversary, gap); });
  return lifted;
}

lp::Row Opponent::write(const Strategy& strategy) {
  lp::Row row = writer_.lifted(strategy, bounds_);
  if (run_.on_theta_cut) run_.on_theta_cut(row, root_);
  return row;
}

}  // namespace mmrstp::robust
