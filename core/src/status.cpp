#include "mmrstp/core/status.hpp"

namespace mmrstp::core {

std::string_view to_string(Status status) {
  switch (status) {
    case Status::optimal:
      return "optimal";
    case Status::heuristic:
      return "heuristic";
    case Status::gap_limit:
      return "gap_limit";
    case Status::time_limit:
      return "time_limit";
    case Status::node_limit:
      return "node_limit";
    case Status::memory_limit:
      return "memory_limit";
    case Status::interrupted:
      return "interrupted";
    case Status::infeasible:
      return "infeasible";
    case Status::unbounded:
      return "unbounded";
    case Status::part_closed:
      return "part_closed";
    case Status::incomplete:
      return "incomplete";
  }
  return "unknown";
}

Status stop_status(const Stop& stop) {
  return stop.token.stop_requested() ? Status::interrupted : Status::time_limit;
}

}  // namespace mmrstp::core
