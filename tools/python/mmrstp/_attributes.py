"""Attributes on their way between NetworkX's dictionaries and the library's tables."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

from . import _native
from ._labels import text_of, value_from
from ._listing import GraphData, Listing
from ._types import Attributes

_AXES = (("x", "y"), ("lon", "lat"), ("lng", "lat"), ("longitude", "latitude"))


def _table(data: list[Attributes]) -> tuple[list[str], list[list[str]]]:
    names = list({name: None for attributes in data for name in attributes})
    rows = [["" if (value := attributes.get(name)) is None else text_of(value) for name in names]
            for attributes in data]
    return [text_of(name) for name in names], rows


def _points(pairs: Iterable[Any]) -> list[tuple[float, float]]:
    """Empty unless each is a pair of finite numbers."""
    try:
        points = [(float(x), float(y)) for x, y in pairs]
    except (TypeError, ValueError, OverflowError):
        return []
    return points if all(math.isfinite(x) and math.isfinite(y) for x, y in points) else []


def _coordinates(vertices: list[Attributes]) -> list[tuple[float, float]]:
    for x, y in _AXES:
        if points := _points((attributes.get(x), attributes.get(y)) for attributes in vertices):
            return points
    return _points(attributes.get("pos") for attributes in vertices)


def _crs_name(crs: Any) -> str:
    """OSMnx gives a projected graph an object of pyproj, whose text need not hold its EPSG code."""
    code = crs.to_epsg() if hasattr(crs, "to_epsg") else None
    return f"epsg:{code}" if code else text_of(crs or "")


def decorated(network: _native.Network, listing: Listing) -> _native.Network:
    """The network with a graph's attributes, as if it had been read from GraphML. Solving does without them."""
    data = listing.data
    if data is None:
        return network
    names, rows = _table(data.rows)
    naming = ["source", "target", "key"] if listing.keyed else ["source", "target"]
    label = dict(zip(listing.vertices, network.labels()))
    rows = [[label[u], label[v], *map(text_of, key), *cells] for (u, v, *key), cells in zip(listing.rows, rows)]
    return network.decorated({
        "edge_table": (naming + names, rows),
        "vertex_table": _table(data.vertices),
        "from_column": 0,
        "to_column": 1,
        "key_column": 2 if listing.keyed else None,
        "geometry_column": len(naming) + names.index("geometry") if "geometry" in names else None,
        "crs": _crs_name(data.graph.get("crs")),
        "coordinates": _coordinates(data.vertices),
    })


def _named(columns: list[str], cells: list[str], left_out: Sequence[int | None] = ()) -> dict[str, Any]:
    return {name: value_from(cell) for column, (name, cell) in enumerate(zip(columns, cells))
            if cell and column not in left_out}


def selected_data(network: _native.Network, listing: Listing, vertices: Sequence[int],
                  rows: Sequence[int]) -> GraphData:
    """The attributes of some vertices and rows: those of the graph, or else what the file says."""
    if data := listing.data:
        return GraphData(data.graph, [data.vertices[vertex] for vertex in vertices],
                         [data.rows[row] for row in rows])
    columns = network.vertex_columns()
    vertex_data = [_named(columns, network.vertex_cells(vertex)) for vertex in vertices]
    if points := network.coordinates():
        for attributes, vertex in zip(vertex_data, vertices):
            attributes["x"], attributes["y"] = points[vertex]
    columns, naming = network.edge_columns(), network.naming_columns()
    graph_data = {"name": network.name()} | ({"crs": network.crs()} if network.crs() else {})
    return GraphData(graph_data, list(vertex_data),
                     [_named(columns, network.edge_cells(row), naming) for row in rows])
