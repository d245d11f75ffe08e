"""Hands a NetworkX graph or a list of edges to the library, which rounds the costs and merges two-way streets."""

import numbers
import reprlib
from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass
from typing import Any

from . import _arguments, _native
from ._labels import labels_of, text_of
from ._listing import GraphData, Listing, plain_listing
from ._messages import about_edges
from ._types import Attributes, CostSource, Edge, EdgeList, Graph, Vertex

_LARGEST_EXACT_INT = 2**53


@dataclass(frozen=True)
class CostChoice:
    """The arguments that say where the costs are."""

    lower: CostSource = "lower"
    upper: CostSource = "upper"
    weight: CostSource = None

    def names_bounds(self) -> bool:
        return (self.lower, self.upper) != ("lower", "upper")

    def names_any(self) -> bool:
        return self.names_bounds() or self.weight is not None

    def or_weight(self, graph: Graph) -> "CostChoice":
        """Where one cost an edge is expected: if nothing is named, "weight", unless the graph has only bounds."""
        first: Attributes = next((edge[-1] for edge in graph.edges(data=True)), {})
        if self.names_any() or ("lower" in first and "weight" not in first):
            return self
        return CostChoice(weight="weight")

    def sources(self) -> list[CostSource]:
        if self.weight is None:
            return [self.lower, self.upper]
        if self.names_bounds():
            raise ValueError("weight= excludes lower= and upper=")
        return [self.weight]


def _cost(value: Any, edge: Edge) -> float | str:
    """A double, or a decimal where that is more exact. The library judges its value."""
    if not _arguments.is_number(value):
        raise _arguments.wrong_type(f"edge {edge!r}: a cost", "a number", value)
    if isinstance(value, float):
        return float(value)
    try:
        if isinstance(value, numbers.Integral):
            return str(int(value))
        # By way of its text, NumPy's float32 0.1 stays 0.1.
        return float(value) if isinstance(value, numbers.Rational) else str(value)
    except (OverflowError, ValueError):
        raise ValueError(f"edge {edge!r}: the cost is too large") from None
    except TypeError:  # NumPy calls its spans of time integers.
        raise _arguments.wrong_type(f"edge {edge!r}: a cost", "a number", value) from None


def _costs(values: Iterable[Any], rows: list[Edge]) -> list[float | str]:
    return [value if type(value) is float or (type(value) is int and 0 <= value < _LARGEST_EXACT_INT)
            else _cost(value, row) for value, row in zip(values, rows)]


def _values(source: CostSource, rows: list[Edge], data: list[Attributes]) -> list[Any]:
    if callable(source):
        return [source(row[0], row[1], attributes) for row, attributes in zip(rows, data)]
    try:
        return [attributes[source] for attributes in data]
    except TypeError:
        raise _arguments.wrong_type("lower, upper or weight", "an attribute or a function", source) from None
    except KeyError:
        row, attributes = next(pair for pair in zip(rows, data) if source not in pair[1])
    message = f"edge {row!r} has no attribute {source!r}; it has {', '.join(map(repr, attributes)) or 'none'}"
    if not any(data):
        message += ". For a cost of 1 on every edge, give weight=lambda u, v, data: 1"
    elif not any(source in attributes for attributes in data):
        message += ". Name the costs with lower= and upper=, or with weight= and perhaps uncertainty="
    raise ValueError(message)


def _one_way_streets(data: list[Attributes]) -> list[str | None]:
    """From the attributes that OSMnx gives."""
    return [text_of(attributes.get("osmid", "")) if str(attributes.get("oneway")).lower() in ("true", "yes", "1")
            else None for attributes in data]


def _terminal_indices(terminals: Iterable[Vertex], index: Mapping[Vertex, int]) -> list[int]:
    indices = []
    for terminal in _arguments.collection("terminals", terminals, "a collection of vertices"):
        try:
            indices.append(index[terminal])
        except TypeError:
            raise _arguments.wrong_type("a terminal", "a vertex, and so hashable", terminal) from None
        except KeyError:
            alike = next((f", but {vertex!r} is" for vertex in index if str(vertex) == str(terminal)), "")
            raise ValueError(f"the terminal {terminal!r} is not a vertex of the graph{alike}") from None
    # The order of a set of strings differs from run to run, and the search depends on it.
    return sorted(indices) if isinstance(terminals, Set) else indices


def _network(name: str, listing: Listing, costs: list[list[Any]], terminals: Iterable[Vertex],
             rules: _native.EdgeRules) -> _native.Network:
    index = {vertex: number for number, vertex in enumerate(listing.vertices)}
    rows = listing.rows
    columns: _native.Columns = {
        "name": name,
        "labels": labels_of(listing.vertices),
        "terminals": _terminal_indices(terminals, index),
        "tails": [index[row[0]] for row in rows],
        "heads": [index[row[1]] for row in rows],
        "lower": _costs(costs[0], rows),
        "upper": _costs(costs[1], rows) if len(costs) > 1 else [],
        "keys": [text_of(row[2]) for row in rows] if listing.keyed else [],
        "one_way_streets": _one_way_streets(listing.data.rows) if listing.data and listing.directed else [],
    }
    try:
        return _native.make_network(columns, listing.directed if listing.data else None, rules)
    except ValueError as error:
        raise ValueError(about_edges(str(error), name, rows)) from None


def from_graph(graph: Graph, terminals: Iterable[Vertex], choice: CostChoice,
               rules: _native.EdgeRules) -> tuple[_native.Network, Listing]:
    keyed = graph.is_multigraph()
    rows, data = [], []
    for edge in graph.edges(keys=True, data=True) if keyed else graph.edges(data=True):
        rows.append(edge[:-1])
        data.append(edge[-1])
    nodes = dict(graph.nodes(data=True))
    listing = Listing(list(nodes), rows, graph.is_directed(), keyed,
                      GraphData(graph.graph, list(nodes.values()), data))
    costs = [_values(source, rows, data) for source in choice.sources()]
    name = text_of(graph.graph.get("name") or "graph").replace("\0", " ")
    return _network(name, listing, costs, terminals, rules), listing


def _checked_rows(edges: EdgeList) -> list[tuple[Any, ...]]:
    wanted = "(u, v, lower, upper) or (u, v, cost)"
    if isinstance(edges, Mapping):
        raise _arguments.wrong_type("the graph", f"a NetworkX graph or a list of {wanted}", edges)
    if hasattr(edges, "itertuples"):  # A pandas DataFrame would iterate over the names of its columns.
        edges = edges.itertuples(index=False, name=None)
    rows = [row if type(row) is tuple else tuple(_arguments.collection("an edge", row, wanted))
            for row in _arguments.collection("the graph", edges, f"a NetworkX graph or a list of {wanted}")]
    for row in rows:
        if len(row) not in (3, 4):
            raise ValueError(f"edge {reprlib.repr(row)} is not {wanted}")
        if len(row) != len(rows[0]):
            raise ValueError(f"edge {reprlib.repr(row)} has {len(row)} entries, but the first has {len(rows[0])}")
    return rows


def from_list(edges: EdgeList, terminals: Iterable[Vertex], choice: CostChoice,
              rules: _native.EdgeRules) -> tuple[_native.Network, Listing]:
    rows = _checked_rows(edges)
    if choice.names_any():
        raise ValueError("lower=, upper= and weight= name attributes, which a list of edges does not have")
    pairs = [row[:2] for row in rows]
    vertices: dict[Vertex, None] = {}
    for pair in pairs:
        try:
            vertices[pair[0]] = vertices[pair[1]] = None
        except TypeError:
            raise TypeError(f"edge {pair!r}: a vertex must be hashable") from None
    costs = [[row[column] for row in rows] for column in range(2, len(rows[0]) if rows else 3)]
    network = _network("graph", Listing(list(vertices), pairs), costs, terminals, rules)
    return network, plain_listing(network, list(vertices), pairs)
