#include "cuts/closure.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace mmrstp::robust {

void Closure::clear() {
  choices_.clear();
  links_.clear();
  searches_ = 0;
}

ChoiceIndex Closure::add_choice(double profit) {
  choices_.push_back({.excess = profit});
  return ChoiceIndex(choices_.size() - 1);
}

void Closure::add_implication(ChoiceIndex choice, ChoiceIndex implied) {
  const auto add_link = [&](ChoiceIndex tail, ChoiceIndex head, double capacity) {
    const auto link = static_cast<LinkIndex>(links_.size());
    links_.push_back({head, std::exchange(choices_[tail].first_link, link), capacity});
  };
  add_link(choice, implied, std::numeric_limits<double>::infinity());
  add_link(implied, choice, 0);
}

void Closure::solve() {
  for (ChoiceIndex source; source < std::ssize(choices_); ++source) {
    while (choices_[source].excess > 0 && !is_chosen(source)) augment(source);
  }
  work_ += 10 * std::ssize(choices_) + 5 * std::ssize(links_);
}

void Closure::augment(ChoiceIndex source) {
  choices_[source].search = ++searches_;
  reached_.assign(1, source);
  // NOLINTNEXTLINE(modernize-loop-convert): the list grows on the way.
  for (std::size_t next = 0; next < reached_.size(); ++next) {
    for (LinkIndex link = choices_[reached_[next]].first_link; link != no_link; link = links_[link].next) {
      Choice& head = choices_[links_[link].head];
      work_ += 4;
      if (links_[link].capacity == 0 || head.is_chosen || head.search == searches_) continue;
      head.search = searches_;
      head.entry = link;
      if (head.excess < 0) return send(source, links_[link].head);
      reached_.push_back(links_[link].head);
    }
  }
  for (const ChoiceIndex choice : reached_) choices_[choice].is_chosen = true;
}

void Closure::send(ChoiceIndex source, ChoiceIndex sink) {
  const auto tail_of = [&](ChoiceIndex head) { return links_[choices_[head].entry ^ 1].head; };
  double amount = std::min(choices_[source].excess, -choices_[sink].excess);
  for (ChoiceIndex at = sink; at != source; at = tail_of(at))
    amount = std::min(amount, links_[choices_[at].entry].capacity);
  for (ChoiceIndex at = sink; at != source; at = tail_of(at)) {
    links_[choices_[at].entry].capacity -= amount;
    links_[choices_[at].entry ^ 1].capacity += amount;
  }
  choices_[source].excess -= amount;
  choices_[sink].excess += amount;
}

}  // namespace mmrstp::robust
