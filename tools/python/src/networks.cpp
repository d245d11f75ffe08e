// Networks: making one from a listing, looking into it, and pickling it.
#include <array>
#include <tuple>

#include "bindings.hpp"

namespace mmrstp::python {
namespace {

using stp::Cost;
using stp::VertexIndex;
using Texts = std::vector<std::string>;
using Points = std::vector<std::array<double, 2>>;

/// Reads a member of a Python object as the type of `target`.
template <class Type>
void take(const py::handle& source, const char* name, Type& target) {
  target = source[name].cast<Type>();
}

template <class Range>
py::list list_of(const Range& range) {
  py::list list;
  for (const auto& element : range) list.append(element);
  return list;
}

py::list ends_of(const Network& network) {
  py::list ends;
  for (const auto [from, to] : network.file.instance.graph().edges()) ends.append(py::make_tuple(from, to));
  return ends;
}

py::list origins_of(const Network& network) {
  py::list origins;
  for (const auto& [position, mirror] : network.origins) origins.append(py::make_tuple(position, mirror));
  return origins;
}

py::list coordinates_of(const Network& network) {
  py::list points;
  for (const auto [x, y] : network.file.description.coordinates) points.append(py::make_tuple(x, y));
  return points;
}

py::list row_of(const robust::Table& table, std::size_t row) {
  py::list cells;
  for (std::size_t column = 0; row < table.row_count() && column < table.columns().size(); ++column)
    cells.append(table.cell(row, column));
  return cells;
}

py::tuple table_state(const robust::Table& table) {
  py::list rows;
  for (std::size_t row = 0; row < table.row_count(); ++row) rows.append(row_of(table, row));
  return py::make_tuple(table.columns(), rows);
}

robust::Table table_from(const py::tuple& state) {
  robust::Table table(state[0].cast<Texts>());
  for (const py::handle row : state[1]) table.add_row(row.cast<Texts>());
  return table;
}

/// Sets all that only pictures and exports need.
void decorate(Network& network, const py::dict& state) {
  robust::Attributes& attributes = network.attributes;
  attributes.edges = table_from(state["edge_table"]);
  attributes.vertices = table_from(state["vertex_table"]);
  take(state, "from_column", attributes.from_column);
  take(state, "to_column", attributes.to_column);
  take(state, "key_column", attributes.key_column);
  take(state, "geometry_column", attributes.geometry_column);
  take(state, "crs", attributes.crs);
  std::vector<stp::Point>& coordinates = network.file.description.coordinates;
  coordinates.clear();
  for (const auto [x, y] : state["coordinates"].cast<Points>()) coordinates.push_back({x, y});
}

py::dict state_of(const Network& network) {
  using namespace py::literals;
  const auto& [instance, description] = network.file;
  const robust::Attributes& attributes = network.attributes;
  return py::dict(
      "vertex_count"_a = instance.graph().vertex_count(), "ends"_a = ends_of(network),
      "terminals"_a = list_of(instance.graph().terminals()), "lower"_a = list_of(instance.lower()),
      "upper"_a = list_of(instance.upper()), "name"_a = py::bytes(description.name),
      "labels"_a = description.labels, "decimals"_a = description.decimals, "offset"_a = network.offset,
      "origins"_a = origins_of(network), "keys"_a = network.keys, "end_names"_a = network.end_names,
      "edge_table"_a = table_state(attributes.edges), "vertex_table"_a = table_state(attributes.vertices),
      "from_column"_a = attributes.from_column, "to_column"_a = attributes.to_column,
      "key_column"_a = attributes.key_column, "geometry_column"_a = attributes.geometry_column,
      "crs"_a = attributes.crs, "coordinates"_a = coordinates_of(network));
}

/// The notes and warnings are not part of the state: Python keeps them in its own words.
Network network_from(const py::dict& state) {
  std::vector<stp::Edge> edges;
  for (const auto [from, to] : state["ends"].cast<std::vector<std::array<VertexIndex, 2>>>())
    edges.push_back({from, to});
  stp::Graph graph(state["vertex_count"].cast<int>(), std::move(edges),
                   state["terminals"].cast<std::vector<VertexIndex>>());
  Network network{.file = {.instance = {std::move(graph), state["lower"].cast<std::vector<Cost>>(),
                                        state["upper"].cast<std::vector<Cost>>()}}};
  take(state, "name", network.file.description.name);
  take(state, "labels", network.file.description.labels);
  take(state, "decimals", network.file.description.decimals);
  take(state, "offset", network.offset);
  take(state, "keys", network.keys);
  take(state, "end_names", network.end_names);
  for (const py::handle origin : state["origins"]) {
    const auto [position, mirror] = origin.cast<std::pair<int, std::optional<int>>>();
    network.origins.push_back({position, mirror});
  }
  decorate(network, state);
  return network;
}

robust::ListedCost listed_cost(const py::handle& cost) {
  if (py::isinstance<py::str>(cost)) return cost.cast<std::string>();
  return cost.cast<double>();
}

/// The arguments are described in _native.pyi.
Network listed_network(const py::dict& columns, std::optional<bool> directed,
                       const robust::EdgeRules& rules) {
  robust::EdgeListing listing{.directed = directed};
  take(columns, "name", listing.name);
  take(columns, "labels", listing.labels);
  take(columns, "terminals", listing.terminals);
  const py::list tails = columns["tails"];
  const py::list heads = columns["heads"];
  const py::list lower = columns["lower"];
  const py::list upper = columns["upper"];
  const py::list keys = columns["keys"];
  const py::list streets = columns["one_way_streets"];
  listing.edges.resize(tails.size());
  for (std::size_t row = 0; row < tails.size(); ++row) {
    robust::ListedEdge& edge = listing.edges[row];
    edge = {tails[row].cast<int>(), heads[row].cast<int>(), listed_cost(lower[row])};
    if (!upper.empty()) edge.upper = listed_cost(upper[row]);
    if (!keys.empty()) edge.key = keys[row].cast<std::string>();
    if (!streets.empty()) edge.one_way_street = streets[row].cast<std::optional<std::string>>();
  }
  return robust::make_network(listing, rules);
}

robust::EdgeRules edge_rules(std::optional<double> uncertainty, std::optional<int> decimals,
                             const std::string& two_way) {
  return {uncertainty, decimals, robust::parse_two_way(two_way)};
}

/// What Python looks at. The lists are made anew at each call.
void bind_views(py::class_<Network, SharedNetwork>& type) {
  using View = py::object (*)(const Network&);
  const std::initializer_list<std::pair<const char*, View>> views{
      {"name", [](const Network& self) { return py::cast(self.file.description.name); }},
      {"labels", [](const Network& self) { return py::cast(self.file.description.labels); }},
      {"decimals", [](const Network& self) { return py::cast(self.file.description.decimals); }},
      {"warnings", [](const Network& self) { return py::cast(self.file.description.warnings); }},
      {"notes", [](const Network& self) { return py::cast(self.notes); }},
      {"summary", [](const Network& self) { return py::cast(self.summary); }},
      {"offset", [](const Network& self) { return py::cast(self.offset); }},
      {"keys", [](const Network& self) { return py::cast(self.keys); }},
      {"crs", [](const Network& self) { return py::cast(self.attributes.crs); }},
      {"edge_columns", [](const Network& self) { return py::cast(self.attributes.edges.columns()); }},
      {"vertex_columns", [](const Network& self) { return py::cast(self.attributes.vertices.columns()); }},
      {"vertex_count",
       [](const Network& self) { return py::cast(self.file.instance.graph().vertex_count()); }},
      {"edge_count", [](const Network& self) { return py::cast(self.file.instance.graph().edge_count()); }},
      {"cut_off_terminals",
       [](const Network& self) { return py::cast(self.file.instance.graph().cut_off_terminals()); }},
      {"terminals",
       [](const Network& self) -> py::object { return list_of(self.file.instance.graph().terminals()); }},
      {"lower", [](const Network& self) -> py::object { return list_of(self.file.instance.lower()); }},
      {"upper", [](const Network& self) -> py::object { return list_of(self.file.instance.upper()); }},
      {"ends", [](const Network& self) -> py::object { return ends_of(self); }},
      {"origins", [](const Network& self) -> py::object { return origins_of(self); }},
      {"coordinates", [](const Network& self) -> py::object { return coordinates_of(self); }},
      {"naming_columns", [](const Network& self) -> py::object {
         const robust::Attributes& attributes = self.attributes;
         return py::make_tuple(attributes.from_column, attributes.to_column, attributes.key_column);
       }}};
  for (const auto& [name, view] : views) type.def(name, view);
}

}  // namespace

void bind_networks(py::module_& module) {
  py::class_<robust::EdgeRules>(module, "EdgeRules").def(py::init(&edge_rules));
  py::class_<Network, SharedNetwork> type(module, "Network");
  bind_views(type);
  type.def(py::pickle(&state_of, &network_from))
      .def("edge_cells",
           [](const Network& self, std::size_t row) { return row_of(self.attributes.edges, row); })
      .def("vertex_cells",
           [](const Network& self, std::size_t row) { return row_of(self.attributes.vertices, row); })
      .def("tree_fault", [](const Network& self,
                            const stp::Tree& tree) { return self.file.instance.graph().tree_fault(tree); })
      .def("decorated", [](Network copy, const py::dict& state) {
        decorate(copy, state);
        return copy;
      });
  module.def("make_network", listed_network);
  module.def("parse_uncertainty", robust::parse_uncertainty);
}

}  // namespace mmrstp::python
