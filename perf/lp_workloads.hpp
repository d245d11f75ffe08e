// The calls that real regret solves make to the simplex, recorded when a benchmark first needs them.
#pragma once

#include <benchmark/benchmark.h>

#include <cstdlib>
#include <filesystem>
#include <string>
#include <vector>

#include "lp_replay.hpp"
#include "mmrstp/robust/files.hpp"
#include "mmrstp/robust/generate.hpp"
#include "mmrstp/robust/solve.hpp"

namespace mmrstp::perf {

/// A subfolder of MMRSTP_DATA, or an empty path.
inline std::filesystem::path lp_data_folder(const char* name) {
  const char* folder = std::getenv("MMRSTP_DATA");
  return folder == nullptr ? std::filesystem::path{} : std::filesystem::path{folder} / name;
}

/// Records the first nodes of a search on one thread.
inline std::vector<lp::Recording> record_regret_solve(const robust::Instance& instance) {
  const lp::Recorder recorder;
  static_cast<void>(robust::solve(instance, {.threads = 1, .limits = {.nodes = 20}}));
  std::vector<lp::Recording> recordings;
  for (const auto& recording : recorder.recordings())
    recordings.push_back(with_shuffled_columns(*recording, 1));
  return recordings;
}

inline std::vector<lp::Recording> record_grid_solve(robust::Recipe recipe) {
  const robust::BaseGraph grid = robust::grid_graph({.rows = 12, .columns = 12, .terminals = 12, .seed = 1});
  const auto parameter = robust::Parameter::parse(recipe == robust::Recipe::be ? "0.5" : "1000");
  return record_regret_solve(robust::draw_intervals(grid.graph, grid.costs, recipe, parameter, 1));
}

inline std::vector<lp::Recording> record_paper_solve(const std::string& name) {
  return record_regret_solve(robust::read_instance(lp_data_folder("paper") / (name + ".stp")).instance);
}

}  // namespace mmrstp::perf
