#include "proofs/transcript.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <utility>
#include <variant>

namespace mmrstp::robust {
namespace {

using Sink = std::function<void(std::string_view)>;

struct SumStep {
  const Duals* duals;
  /// So much may be lost by rounding the multipliers.
  double spare = core::SearchLog::margin;
};

/// That an arc is not used. The sums of the model count on from the arcs.
struct AssumeStep {
  int variable;
};

struct RefuteStep {};

using Inference = std::variant<SumStep, AssumeStep, RefuteStep>;

/// The search's tree, down to the nodes whose bound rules out `most`.
void list_nodes(const core::SearchLog& log, double most, std::vector<Inference>& inferences) {
  for (std::vector<const core::SearchLog::Node*> waiting{&log.root()}; !waiting.empty();) {
    const core::SearchLog::Node* node = waiting.back();
    waiting.pop_back();
    if (node == nullptr) {
      inferences.emplace_back(RefuteStep{});
      continue;
    }
    for (const auto& step : node->steps) inferences.emplace_back(SumStep{step.get()});
    if (node->sides[0] != nullptr && !(node->bound > most + core::SearchLog::margin)) {
      inferences.emplace_back(AssumeStep{node->variable});
      waiting.insert(waiting.end(), {node->sides[1], nullptr, node->sides[0]});
    } else if (node->best) {
      const double spare = std::isfinite(node->bound) ? node->bound - most : 0;
      inferences.emplace_back(SumStep{node->best.get(), std::max(spare, core::SearchLog::margin)});
    }
  }
}

/// Derives each lemma just before its first use, and forgets it after its last.
class InferenceWriter {
 public:
  InferenceWriter(const Transcript& transcript, const Sink& sink)
      : lemmas_(transcript.lemmas.value()),
        objective_(transcript.objective),
        sink_(sink),
        uses_left_(lemmas_.size()),
        is_derived_(lemmas_.size()) {}

  void write(std::span<const Inference> inferences) {
    for (const Inference& inference : inferences) {
      const auto* sum = std::get_if<SumStep>(&inference);
      if (sum == nullptr) continue;
      for (const Multiple& multiple : rounded(*sum).rows) count_use(multiple.first);
    }
    for (const Inference& inference : inferences) {
      std::visit([&](const auto& step) { write(step); }, inference);
      out_.end_line();
      flush_if_full();
    }
    sink_(out_.text());
  }

 private:
  using Multiple = std::pair<LemmaIndex, double>;

  /// All multipliers are whole.
  struct WholeSum {
    std::vector<Multiple> rows;
    double scale = 1;
  };

  void flush_if_full() {
    constexpr std::size_t piece_bytes = 1 << 16;
    if (out_.size() < piece_bytes) return;
    sink_(out_.text());
    out_.cut_back_to(0);
  }

  void count_use(LemmaIndex lemma) {
    if (uses_left_[lemma]++ > 0) return;
    for (const LemmaIndex premise : lemmas_[lemma].premises) ++uses_left_[premise];
  }

  /// A power of two. A ray has nothing to spare, so it keeps nearly all its digits.
  [[nodiscard]] double scale_of(const SumStep& sum) const {
    double size = 1;
    double largest = 0x1p-500;
    for (const auto& [lemma, weight] : sum.duals->cuts) {
      size += lemmas_[lemma].size;
      largest = std::max(largest, weight);
    }
    const stp::FlatGraph& graph = lemmas_.graph();
    for (const auto& [place, weight] : sum.duals->sums) {
      size += place < graph.edge_count() ? 2 : graph.degree(VertexIndex(place - graph.edge_count()));
      largest = std::max(largest, std::abs(weight));
    }
    if (!sum.duals->is_ray) return std::ldexp(1, std::max(std::ilogb(size / sum.spare) + 2, 0));
    const int digits = sum.duals->cuts.size() + sum.duals->sums.size() == 1 ? 0 : 50 + std::ilogb(size);
    return std::ldexp(1, digits - std::ilogb(largest));
  }

  [[nodiscard]] WholeSum rounded(const SumStep& sum) const {
    WholeSum whole{.scale = scale_of(sum)};
    auto unpaid = sum.duals->is_ray ? 0 : static_cast<stp::Wide>(whole.scale);
    for (const auto& [lemma, weight] : sum.duals->cuts) {
      const double multiplier = std::floor(weight * whole.scale);
      if (multiplier == 0 || lemmas_[lemma].name.empty()) continue;
      whole.rows.emplace_back(lemma, multiplier);
      if (lemmas_[lemma].pays && unpaid > 0)
        unpaid -= static_cast<stp::Wide>(std::min(multiplier, whole.scale));
    }
    while (unpaid > 0) {
      // It may have more digits than a double.
      const auto nearest = static_cast<double>(unpaid);
      const double part = static_cast<stp::Wide>(nearest) > unpaid ? std::nextafter(nearest, 0) : nearest;
      whole.rows.emplace_back(objective_, part);
      unpaid -= static_cast<stp::Wide>(part);
    }
    return whole;
  }

  void derive(LemmaIndex index) {
    const Lemma& lemma = lemmas_[index];
    if (lemma.rule.empty() || is_derived_[index]) return;
    is_derived_[index] = true;
    for (const LemmaIndex premise : lemma.premises) derive(premise);
    out_ << lemma.rule << lemma.name << lemma.steps.text();
    for (const LemmaIndex premise : lemma.premises) note_use(premise);
    flush_if_full();
  }

  void note_use(LemmaIndex lemma) {
    if (--uses_left_[lemma] == 0 && !lemmas_[lemma].rule.empty()) spent_.push_back(lemma);
  }

  void write_multiplier(double whole) {
    std::abs(whole) < 0x1p63 ? out_ << static_cast<std::int64_t>(whole)
                             : out_ << fmt::format("{:.0f}", whole);
  }

  [[nodiscard]] std::string name_of_sum(int place) const {
    const int edge_count = lemmas_.graph().edge_count();
    return place < edge_count ? fmt::format("e{}", lemmas_.names().of(EdgeIndex(place)))
                              : fmt::format("v{}", lemmas_.names().of(VertexIndex(place - edge_count)));
  }

  void write(const SumStep& sum) {
    const WholeSum whole = rounded(sum);
    for (const Multiple& multiple : whole.rows) derive(multiple.first);
    out_ << "sum";
    for (const auto& [lemma, multiplier] : whole.rows) {
      out_ << lemmas_[lemma].name;
      write_multiplier(lemmas_[lemma].is_ceiling ? -multiplier : multiplier);
      note_use(lemma);
    }
    for (const auto& [place, weight] : sum.duals->sums) {
      const double multiplier = std::trunc(weight * whole.scale);
      if (multiplier == 0) continue;
      out_ << name_of_sum(place);
      write_multiplier(multiplier);
    }
    if (spent_.empty()) return;
    out_.end_line();
    out_ << "forget";
    for (const LemmaIndex lemma : std::exchange(spent_, {})) out_ << lemmas_[lemma].name;
  }

  void write(AssumeStep step) {
    const int arc_count = lemmas_.graph().arc_count();
    out_ << "assume"
         << (step.variable < arc_count ? fmt::format("x{}", lemmas_.names().of(ArcIndex(step.variable)))
                                       : name_of_sum(step.variable - arc_count))
         << 0;
  }

  void write(RefuteStep /*step*/) { out_ << "refute"; }

  const Lemmas& lemmas_;
  LemmaIndex objective_;
  const Sink& sink_;
  Steps out_;
  std::vector<std::int64_t> uses_left_;
  std::vector<bool> is_derived_;
  std::vector<LemmaIndex> spent_;
};

}  // namespace

Lemmas& Transcript::choose_root(const FlatInstance& instance, VertexIndex root) {
  assert(!lemmas);
  unit = instance.unit();
  return lemmas.emplace(instance, reductions.names, root);
}

core::SearchLog& Transcript::log_of_nodes() {
  if (!nodes) nodes.emplace([this](const lp::Row& cut) { return lemmas.value().name_of(cut); });
  return *nodes;
}

void Transcript::write(Ending ending, Cost goal, const Sink& sink) const {
  sink(reductions.steps.text());
  if (ending != Ending::reductions) {
    assert(goal > 0);
    sink(fmt::format("root {}\n", reductions.names.of(lemmas.value().root())));
    sink(detours.text());
    std::vector<Inference> inferences;
    inferences.reserve(fixings.size() + 1);
    for (const Duals& duals : fixings) inferences.emplace_back(SumStep{&duals});
    if (ending == Ending::mean) inferences.emplace_back(SumStep{&mean});
    if (ending == Ending::nodes) list_nodes(nodes.value(), static_cast<double>(most_below(goal)), inferences);
    InferenceWriter(*this, sink).write(inferences);
  }
  if (ending == Ending::program) {
    for (const Steps& steps : program) sink(steps.text());
    sink("done\n");
  }
  sink("end\n");
}

}  // namespace mmrstp::robust
