"""From a tree in the caller's edges to the network's indices."""

import os
from collections.abc import Iterable
from typing import Any

from . import _arguments, _native
from ._instance import Instance
from ._results import TreeResult
from ._types import Edge, FilePath, Graph

TreeSource = Iterable[Iterable[Any]] | Graph | TreeResult | FilePath


class _EdgeFinder:
    """Either direction names an edge, and a key is needed only among parallel edges."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        rows = instance._listing.rows
        mirrors = [(edge, mirror - 1) for edge, (_, mirror) in enumerate(instance._network.origins()) if mirror]
        self._named = {rows[row]: edge for edge, row in [*mirrors, *enumerate(instance._rows)]}
        self._between: dict[Edge, list[int]] = {}
        if instance._listing.keyed:
            for edge, row in enumerate(instance._rows):
                self._between.setdefault(rows[row][:2], []).append(edge)

    def find(self, given: Iterable[Any]) -> int:
        wanted = "(u, v) or (u, v, key)" if self._instance._listing.keyed else "(u, v)"
        name = tuple(_arguments.collection("an edge of the tree", given, wanted))
        if not 2 <= len(name) <= 2 + self._instance._listing.keyed:
            raise ValueError(f"edge {name!r} of the tree is not {wanted}")
        opposite = (name[1], name[0], *name[2:])
        try:
            edge = self._named.get(name, self._named.get(opposite))
        except TypeError:
            raise TypeError(f"edge {name!r} of the tree: a vertex or a key must be hashable") from None
        if edge is not None:
            return edge
        parallel = self._between.get(name, []) + self._between.get(opposite, [])
        if not parallel:
            raise ValueError(f"edge {name!r} of the tree is not in the graph")
        if len(set(parallel)) > 1:
            candidates = self._instance._edges_at(parallel)
            raise ValueError(f"edge {name!r} of the tree may be any of {candidates}; add its key")
        return parallel[0]


def _check_tree(network: _native.Network, indices: list[int]) -> None:
    fault = network.tree_fault(indices)
    if fault is None:
        return
    # The reader of solution files finds the same fault, and names the edge or the terminal.
    try:
        _native.read_tree(network, _native.solution_text(network, indices, 0, 0).encode(), "tree")
    except ValueError as error:
        raise ValueError(str(error).partition(": ")[2]) from None
    raise ValueError(f"the edges are no Steiner tree: {fault}")


def tree_indices(instance: Instance, tree: TreeSource) -> list[int]:
    """Raises ValueError unless it is a Steiner tree of the instance."""
    edges: object = tree
    if isinstance(tree, (str, os.PathLike)):
        edges = instance.read_tree(tree)
    elif isinstance(tree, TreeResult):
        edges = tree.tree
    elif isinstance(tree, Graph):
        edges = tree.edges
    finder = _EdgeFinder(instance)
    # A directed subgraph may hold both directions of a street.
    indices = sorted({finder.find(edge) for edge in _arguments.collection("the tree", edges, "a list of edges")})
    _check_tree(instance._network, indices)
    return indices
