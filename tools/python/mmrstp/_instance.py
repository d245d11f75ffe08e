"""A network with its terminals and costs, ready to be solved."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

from . import _arguments, _attributes, _files, _handover, _native
from ._listing import Listing, first_rows
from ._messages import about_edges, in_keywords, warn
from ._picture import Picture
from ._types import CostSource, Edge, EdgeList, FilePath, Graph, TwoWay, Vertex, View
from ._units import Units


class Instance:
    """A graph with terminals and an interval of costs on each edge.

    The solvers make one of their arguments. Make it yourself to hand a graph over only once, or to see or write
    what is solved. Later changes to the graph's edges and costs do not reach it.

    Args:
        graph: A NetworkX graph of any of the four classes, or a list of (u, v, lower, upper) or (u, v, cost).
        terminals: The vertices to connect.
        lower, upper: The edge attributes with the bounds. Either may be a function of u, v and the attributes.
        weight: The same for one cost an edge. With an `uncertainty`, its default is "weight".
        uncertainty: Turns each cost c into [(1 - P) c, (1 + P) c]. 0.2 and "20%" are the same.
        decimals: Rounds the costs to so many decimals. Without it they stay exact if they fit.
        two_way: Whether an edge and its mirror image, with the ends swapped and the same costs, are one edge.
            "auto" merges them in a directed graph, and in a list where most edges have one.

    Attributes:
        notes: What was assumed or done to the input.
        warnings: Its doubts and any rounding, each of which was also issued as an `InputWarning`.

    Raises:
        ValueError, TypeError: The input is faulty. The message names the edge or the vertex.
    """

    def __init__(self, graph: Graph | EdgeList, terminals: Iterable[Vertex], *, lower: CostSource = "lower",
                 upper: CostSource = "upper", weight: CostSource = None, uncertainty: float | str | None = None,
                 decimals: int | None = None, two_way: TwoWay = "auto") -> None:
        rules = _arguments.edge_rules(uncertainty, decimals, two_way)
        choice = _handover.CostChoice(lower, upper, weight)
        if isinstance(graph, Graph) and uncertainty is not None:
            choice = choice.or_weight(graph)
        if isinstance(graph, Graph):
            network, listing = _handover.from_graph(graph, terminals, choice, rules)
        else:
            network, listing = _handover.from_list(graph, terminals, choice, rules)
        doubts = [about_edges(doubt, network.name(), listing.rows) for doubt in network.warnings()]
        self._adopt(network, listing, doubts + ([] if network.terminals() else ["there are no terminals"]))

    def _adopt(self, network: _native.Network, listing: Listing, doubts: list[str]) -> None:
        self._network = network
        self._listing = listing
        self._rows = first_rows(network)
        self.notes = [in_keywords(note) for note in network.notes()]
        self.warnings = doubts
        for doubt in doubts:
            warn(doubt)

    @classmethod
    def _of(cls, network: _native.Network, listing: Listing, doubts: Iterable[str] = ()) -> "Instance":
        instance = cls.__new__(cls)
        instance._adopt(network, listing, list(doubts))
        return instance

    def __repr__(self) -> str:
        return (f"<mmrstp.Instance {self.name!r}: {len(self._listing.vertices)} vertices, {len(self._rows)} edges, "
                f"{len(self.terminals)} terminals>")

    @property
    def name(self) -> str:
        """The name of the graph or the file."""
        return self._network.name()

    @property
    def vertices(self) -> list[Vertex]:
        """All vertices."""
        return list(self._listing.vertices)

    @property
    def terminals(self) -> list[Vertex]:
        """The vertices to connect."""
        return self._vertices_at(self._network.terminals())

    @property
    def cut_off_terminals(self) -> list[Vertex]:
        """The terminals outside the component that holds the most. Empty if a Steiner tree exists."""
        return self._vertices_at(self._network.cut_off_terminals())

    @property
    def edges(self) -> list[Edge]:
        """Each as (u, v), or as (u, v, key) in a multigraph. A two-way street goes by its first direction."""
        return self._edges_at(range(len(self._rows)))

    @cached_property
    def intervals(self) -> dict[Edge, tuple[float, float]]:
        """The lower and upper cost of each edge, after `uncertainty` and rounding."""
        value = Units(self._network.decimals()).value
        return dict(zip(self.edges, zip(map(value, self._network.lower()), map(value, self._network.upper()))))

    def to_networkx(self) -> Any:
        """A new NetworkX graph of the `edges`, with their attributes and `intervals` as "lower" and "upper"."""
        return self._graph(range(len(self._listing.vertices)), range(len(self._rows)), with_intervals=True)

    def write(self, path: FilePath) -> None:
        """Writes an STP file. Its vertices are numbers from 1, and remarks in it give their names."""
        if self._network.offset():
            warn("the fixed cost of presolving changes no regret, and is left out")
        remarks = "\n".join(f"vertex {number} is {' '.join(label.splitlines())}"
                            for number, label in enumerate(self._network.labels(), 1))
        _files.save(path, _native.instance_text(self._decorated(), remarks))

    def read_tree(self, path: FilePath) -> list[Edge]:
        """The Steiner tree in a solution file or an exported CSV file."""
        return self._edges_at(_native.read_tree(self._network, *_files.load(path)))

    def draw(self, view: View = "auto") -> Picture:
        """A picture of the graph and its terminals."""
        return self._draw(view, None)

    def _draw(self, view: View, trees: _native.DrawnTrees | None) -> Picture:
        return Picture(*_native.draw(self._decorated(), _arguments.choice("view", view, View), trees))

    def _decorated(self) -> _native.Network:
        return _attributes.decorated(self._network, self._listing)

    def _vertices_at(self, indices: Iterable[int]) -> list[Vertex]:
        return [self._listing.vertices[index] for index in indices]

    def _edges_at(self, indices: Iterable[int]) -> list[Edge]:
        return [self._listing.rows[self._rows[index]] for index in indices]

    def _subgraph(self, edges: Sequence[int]) -> Any:
        ends = self._network.ends()
        vertices = sorted({vertex for edge in edges for vertex in ends[edge]} | set(self._network.terminals()))
        return self._graph(vertices, edges, with_intervals=self._listing.data is None)

    def _graph(self, vertices: Sequence[int], edges: Sequence[int], with_intervals: bool) -> Any:
        import networkx

        listing = self._listing
        graph = getattr(networkx, "Multi" * listing.keyed + "Di" * listing.directed + "Graph")()
        data = _attributes.selected_data(self._network, listing, vertices, [self._rows[edge] for edge in edges])
        graph.graph.update(data.graph)
        for vertex, attributes in zip(self._vertices_at(vertices), data.vertices):
            graph.add_node(vertex)
            graph.nodes[vertex].update(attributes)
        for edge, attributes in zip(self._edges_at(edges), data.rows):
            graph.add_edge(*edge)
            graph.edges[edge].update(attributes)
            if with_intervals:
                graph.edges[edge].update(zip(("lower", "upper"), self.intervals[edge]))
        return graph
