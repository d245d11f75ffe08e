#include "cuts/concessions.hpp"

#include <algorithm>
#include <functional>

namespace mmrstp::robust {

void Concessions::choose(Swap& swap, const ProductBounds::View& given) {
  double prize = 0;
  setbacks_.clear();
  const auto note = [&](EdgeIndex edge, double risk) {
    if (risk > 0) setbacks_.push_back({risk, static_cast<double>(instance_.spread(edge))});
  };
  for (const EdgeIndex edge : swap.dropped) {
    prize += static_cast<double>(instance_.upper[edge]);
    note(edge, given.risk_unused(edge));
  }
  for (const EdgeIndex edge : swap.bought) {
    prize -= static_cast<double>(instance_.lower[edge]);
    note(edge, given.risk_used(edge));
  }
  std::ranges::sort(setbacks_, std::greater{}, &Setback::risk);

  double risk_of_rivals = 0;
  for (const ArcIndex rival : swap.rivals) risk_of_rivals += given.most(rival);

  swap.gain = 0;
  double conceded_risk = Swap::nothing_conceded;
  for (auto open = setbacks_.begin(); prize > 0; ++open) {
    // Setbacks of equal risk are conceded together, and a certain one always.
    if (open == setbacks_.end() || open->risk < std::min(conceded_risk, given.share())) {
      double gain = given.share() * prize - risk_of_rivals * (prize + static_cast<double>(swap.bonus));
      for (const auto& [risk, spread] : std::span(open, setbacks_.end()))
        gain -= risk * std::min(spread, prize + static_cast<double>(swap.bonus));
      if (gain > swap.gain) {
        swap.gain = gain;
        swap.conceded_risk = conceded_risk;
      }
    }
    if (open == setbacks_.end()) break;
    conceded_risk = open->risk;
    prize -= open->spread;
  }
}

}  // namespace mmrstp::robust
