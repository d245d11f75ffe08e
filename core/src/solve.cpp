#include "mmrstp/core/solve.hpp"

#include "search/search.hpp"

namespace mmrstp::core {
namespace {

/// With rational data, a model whose relaxation is unbounded is unbounded itself as soon as it has a
/// solution.
Result decide_unbounded(Model model, const Options& options, const Result& first) {
  for (lp::Column& column : model.problem.columns) column.cost = 0;
  Result result = solve(model, {}, {.threads = options.threads, .limits = options.limits});
  result.nodes += first.nodes;
  result.lp_iterations += first.lp_iterations;
  result.seconds += first.seconds;
  result.rigorous = false;
  result.root_bound = -lp::infinity;
  if (result.status != Status::infeasible) result.lower_bound = -lp::infinity;
  if (result.solution) {
    result.status = Status::unbounded;
    result.objective = -lp::infinity;
  }
  return result;
}

}  // namespace

Result solve(const Model& model, const CallbackFactory& callbacks, const Options& options) {
  return solve(model, callbacks, options, {});
}

Result solve(const Model& model, const CallbackFactory& callbacks, const Options& options,
             const Continuation& continuation) {
  if (options.threads < 0) throw std::invalid_argument("the number of threads is negative");
  if (const auto& weight = options.weaker_side_weight; weight && !(*weight >= 0 && *weight <= 1))
    throw std::invalid_argument("the weight of the weaker side is not from 0 to 1");
  Options settled = options;
  if (settled.threads == 0) settled.threads = available_threads();
  const PreparedModel prepared(model);
  Result result = Search(prepared, callbacks, settled, continuation,
                         continuation.on_snapshot ? fingerprint_of(model) : ModelFingerprint{})
                      .run();
  if (result.status != Status::unbounded) return result;
  if (callbacks || !model.pooled_cuts.empty()) {
    throw std::invalid_argument(
        "the first LP is unbounded: a model with lazy rows needs bounds or starting cuts");
  }
  return decide_unbounded(model, settled, result);
}

}  // namespace mmrstp::core
