// The libFuzzer target of the four readers; MMRSTP_FUZZ_READER chooses one. A reader may refuse its input,
// but only with an InputError, and what it accepts must survive being written and read again.
#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <iostream>
#include <map>
#include <sstream>

#include "mmrstp/lp/mps.hpp"
#include "mmrstp/robust/files.hpp"

namespace mmrstp {
namespace {

void require(bool holds, const char* what) {
  if (holds) return;
  std::cerr << "violated: " << what << '\n';
  std::abort();
}

/// What `read` gives, or nothing if it refuses the input.
template <class Read>
auto unless_refused(const Read& read) -> std::optional<decltype(read())> {
  try {
    return read();
  } catch (const InputError&) {
    return std::nullopt;
  }
}

bool same(const auto& first, const auto& second) {
  return std::equal(first.begin(), first.end(), second.begin(), second.end());
}

void check_instance(const Input& input, const std::vector<std::string>& terminals) {
  const auto file = unless_refused([&] { return robust::read_instance(input, terminals); });
  if (!file) return;
  std::ostringstream text;
  robust::write_instance(text, *file);
  const robust::InstanceFile again = robust::read_instance(Input::from_memory(text.str()));
  require(same(again.instance.lower(), file->instance.lower()) &&
              same(again.instance.upper(), file->instance.upper()) &&
              again.description.decimals == file->description.decimals,
          "the costs survive");
  require(same(again.instance.graph().terminals(), file->instance.graph().terminals()),
          "the terminals survive");
}

void check_stp(const Input& input) { check_instance(input, {}); }

void check_edge_list(const Input& input) { check_instance(input, {"a"}); }

void check_solution(const Input& input) {
  static const robust::InstanceFile file = robust::read_instance(
      Input::from_memory("1,2,0,9\n1,2,4,5\n2,3,1,2\n3,3,0,0\n3,a b,1,1\n1,3,2,2\n4,5,1,1\n2,4,0,1"),
      {"1", "3"});
  const auto solution = unless_refused([&] { return robust::read_solution(input, file); });
  if (!solution) return;
  require(!file.instance.graph().tree_fault(solution->tree), "only Steiner trees are accepted");
  std::ostringstream text;
  robust::write_solution(text, file, solution->tree, 0);
  require(robust::read_solution(Input::from_memory(text.str()), file).tree == solution->tree,
          "the tree survives");
}

void check_mps(const Input& input) {
  const auto file = unless_refused([&] { return lp::read_mps(input); });
  if (!file) return;
  std::ostringstream text;
  lp::write_mps(text, *file);
  const lp::MpsFile again = lp::read_mps(Input::from_memory(text.str()));
  const std::vector<lp::Column>& columns = file->problem.columns;
  require(
      std::equal(columns.begin(), columns.end(), again.problem.columns.begin(), again.problem.columns.end(),
                 [](const lp::Column& first, const lp::Column& second) {
                   return first.cost == second.cost && first.lower == second.lower &&
                          first.upper == second.upper;
                 }),
      "the columns survive");
  require(again.integers == file->integers && again.problem.offset == file->problem.offset &&
              again.problem.rows.size() == file->problem.rows.size(),
          "integers, offset and rows survive");
}

}  // namespace
}  // namespace mmrstp

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace mmrstp;
  static const auto check = [] {
    const std::map<std::string, void (*)(const Input&)> checks{
        {"stp", check_stp}, {"edge_list", check_edge_list}, {"solution", check_solution}, {"mps", check_mps}};
    const char* reader = std::getenv("MMRSTP_FUZZ_READER");
    require(reader != nullptr && checks.contains(reader), "MMRSTP_FUZZ_READER names a reader");
    return checks.at(reader);
  }();
  check(Input::from_memory({reinterpret_cast<const char*>(data), size}));
  return 0;
}
