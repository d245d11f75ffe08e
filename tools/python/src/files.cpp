// Files and pictures as bytes in memory. Python opens the files, so that faults are its own OSErrors.
#include <sstream>

#include "drawing/picture.hpp"
#include "export/export.hpp"
#include "job.hpp"

namespace mmrstp::python {
namespace {

using stp::Tree;

std::unique_ptr<Job> start_read(const std::string& bytes, const std::string& name,
                                const std::vector<std::string>& terminals,
                                const std::array<std::string, 5>& columns, const robust::EdgeRules& rules) {
  const auto& [from, to, lower, upper, cost] = columns;
  const robust::ReadOptions options{terminals, {from, to, lower, upper, cost}, rules, true};
  return std::make_unique<Job>([=](const std::stop_token& token, const Job::Post& /*post*/) -> Job::Message {
    Input input = Input::from_memory(bytes, name);
    input.stop.token = token;
    return [network = std::make_shared<Network>(robust::read_network(input, options))] {
      return py::cast(network);
    };
  });
}

std::string instance_text(const Network& network, const std::string& remarks) {
  std::ostringstream text;
  robust::write_instance(text, network.file, remarks);
  return std::move(text).str();
}

/// `value` has `decimals` decimals, which at midpoint costs is one more than the network has.
std::string solution_text(const Network& network, const Tree& tree, stp::Cost value, int decimals) {
  Network rescaled{.file = network.file, .origins = network.origins};
  rescaled.file.description.decimals = decimals;
  std::ostringstream text;
  robust::write_tree(text, rescaled, tree, value);
  return std::move(text).str();
}

tools::Value fact_of(const py::handle& value) {
  if (py::isinstance<py::bool_>(value)) return value.cast<bool>();
  if (py::isinstance<py::str>(value)) return value.cast<std::string>();
  std::string digits = py::repr(value);
  if (digits.ends_with(".0")) digits.resize(digits.size() - 2);
  return tools::Numeral{digits};
}

py::tuple exported(const Network& network, const std::string& format, const Tree& tree, const Tree& adversary,
                   const py::dict& facts) {
  using tools::ExportFormat;
  const ExportFormat other = format == "graphml" ? ExportFormat::graphml : ExportFormat::geojson;
  const auto exporter = tools::make_exporter(format == "csv" ? ExportFormat::csv : other, network);
  tools::ExportedTrees trees{tree, adversary, {}};
  for (const auto& [name, value] : facts) trees.facts.push_back({name.cast<std::string>(), fact_of(value)});
  return py::make_tuple(exporter->text(trees), exporter->warnings());
}

py::tuple drawn(const Network& network, const std::string& view,
                const std::optional<tools::DrawnTrees>& trees) {
  using tools::View;
  const View other = view == "graph" ? View::graph : View::trees;
  const tools::Picture picture =
      tools::draw_picture(network, trees, view == "auto" ? View::automatic : other);
  return py::make_tuple(picture.dot, picture.notes);
}

}  // namespace

void bind_files(py::module_& module) {
  module.def("start_read", start_read);
  module.def("read_terminals", [](const std::string& bytes, const std::string& name) {
    return robust::read_terminals(Input::from_memory(bytes, name));
  });
  module.def("read_tree", [](const Network& network, const std::string& bytes, const std::string& name) {
    return robust::read_tree(Input::from_memory(bytes, name), network).tree;
  });
  module.def("instance_text", instance_text);
  module.def("solution_text", solution_text);
  module.def("export", exported);
  py::class_<tools::DrawnTrees>(module, "DrawnTrees")
      .def(py::init<Tree, Tree, stp::Cost, bool, std::optional<std::string>>());
  module.def("draw", drawn);
}

}  // namespace mmrstp::python
