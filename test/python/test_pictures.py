from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pytest

import mmrstp


def words_in(svg):
    return " ".join(ElementTree.fromstring(svg).itertext())


def test_a_notebook_shows_results_and_pictures(five):
    graph = nx.relabel_nodes(five, {1: '<a & "b">'})
    terminals = ['<a & "b">', 2, 3]
    regret = words_in(mmrstp.solve(graph, terminals)._repr_svg_())
    assert "maximum regret 7" in regret and terminals[0] in regret
    cost = words_in(mmrstp.steiner(graph, terminals, scenario="upper").draw("trees")._repr_svg_())
    assert "cost 10" in cost and "adversary" not in cost


def test_positions_come_from_the_vertices(five):
    unplaced = mmrstp.Instance(five, [1]).draw().dot
    nx.set_node_attributes(five, nx.circular_layout(five), "pos")
    assert "pos=" in mmrstp.Instance(five, [1]).draw().dot and "pos=" not in unplaced


def test_the_extension_picks_the_format(five):
    picture = mmrstp.solve(five, [1, 2, 3]).draw()
    for name, start in (("a.PNG", b"\x89PNG"), ("a.svg", b"<?xml"), ("a.dot", b"graph")):
        picture.save(name)
        assert Path(name).read_bytes().startswith(start)


def test_without_graphviz_a_notebook_shows_text(five, monkeypatch):
    monkeypatch.setenv("PATH", "")
    result = mmrstp.solve(five, [1, 2, 3])
    assert result._repr_svg_() is None and "regret=7" in repr(result)
    with pytest.raises(FileNotFoundError, match="need Graphviz"):
        result.draw().svg()
