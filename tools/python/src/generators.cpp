// Random graphs and intervals.
#include <algorithm>

#include "bindings.hpp"
#include "mmrstp/robust/generate.hpp"

namespace mmrstp::python {
namespace {

Network network_of(const robust::BaseGraph& base, const std::string& name) {
  Network network{.file = {{base.graph, base.costs, base.costs}, {.name = name}}};
  for (const auto [x, y] : base.positions)
    network.file.description.coordinates.push_back({static_cast<double>(x), static_cast<double>(y)});
  return network;
}

Network with_intervals(Network network, const std::string& recipe_name, const std::string& decimal,
                       std::uint64_t seed) {
  const std::optional<robust::Recipe> recipe = robust::recipe_named(recipe_name);
  if (!recipe) throw std::invalid_argument("there is no recipe " + recipe_name);
  const auto parameter = robust::Parameter::parse(decimal);
  auto& [instance, description] = network.file;
  if (recipe == robust::Recipe::mo || recipe == robust::Recipe::kz) {
    description.decimals = 0;  // These ignore the graph's costs, and so its units.
    network.offset = 0;
  } else if (!std::ranges::equal(instance.lower(), instance.upper())) {
    throw std::invalid_argument("the graph has intervals already; the recipe " + recipe_name +
                                " needs one cost an edge");
  }
  instance = robust::draw_intervals(instance.graph(), instance.lower(), *recipe, parameter, seed);
  description.name += '-' + recipe_name + '-' + parameter.text() + "-s" + std::to_string(seed);
  return network;
}

}  // namespace

void bind_generators(py::module_& module) {
  module.def("grid", [](int rows, int columns, int terminals, stp::Cost max_cost, std::uint64_t seed) {
    return network_of(robust::grid_graph({rows, columns, terminals, max_cost, seed}),
                      "grid-" + std::to_string(rows) + 'x' + std::to_string(columns));
  });
  module.def("geometric", [](int vertices, int terminals, int degree, std::uint64_t seed) {
    return network_of(robust::geometric_graph({vertices, terminals, degree, seed}),
                      "geometric-" + std::to_string(vertices));
  });
  module.def("draw_intervals", with_intervals);
}

}  // namespace mmrstp::python
