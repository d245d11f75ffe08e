#!/usr/bin/python3
"""Measures the Python module: handing a graph over, and `mmrstp.steiner` beside NetworkX's approximation.

It needs the module on the path, as in: PYTHONPATH=build/python perf/python_bench.py
"""

import argparse
import statistics
import sys
import time
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

import networkx
from networkx.algorithms.approximation import steiner_tree

import mmrstp

Outcome = TypeVar("Outcome")


def timed(work: Callable[[], Outcome], rounds: int) -> tuple[float, Outcome]:
    """The median processor time of all threads, and the last outcome."""
    seconds = []
    for _ in range(rounds):
        start = time.process_time()
        outcome = work()
        seconds.append(time.process_time() - start)
    return statistics.median(seconds), outcome


def weighted_graph(instance: mmrstp.Instance) -> Any:
    graph = networkx.Graph()
    graph.add_weighted_edges_from((*edge, lower) for edge, (lower, _) in instance.intervals.items())
    return graph


def measure_handover(side: int, rounds: int) -> None:
    instance = mmrstp.draw_intervals(mmrstp.grid(side, side, terminal_count=20, seed=1), "be", 0.3, seed=1)
    terminals = instance.terminals
    graph = instance.to_networkx()
    rows = [(*edge, *interval) for edge, interval in instance.intervals.items()]
    streets = networkx.MultiDiGraph()
    for u, v, _, upper in rows:
        streets.add_edges_from([(u, v), (v, u)], length=upper / 7, oneway=False)
    cases: dict[str, tuple[Callable[[], object], Callable[[], object]]] = {
        "Graph, whole bounds": (lambda: mmrstp.Instance(graph, terminals), graph.copy),
        "List of tuples": (lambda: mmrstp.Instance(rows, terminals), graph.copy),
        "MultiDiGraph, two arcs an edge, floats": (
            lambda: mmrstp.Instance(streets, terminals, weight="length", uncertainty=0.2), streets.copy),
    }
    print(f"| {len(rows):,} edges as | Handing over | Over NetworkX's `copy()` |\n|---|---|---|")
    for name, (hand_over, copy) in cases.items():
        seconds = timed(hand_over, rounds)[0]
        print(f"| {name} | {seconds:.2f} s | {seconds / timed(copy, rounds)[0]:.2f} |")


def compare_steiner(sides: list[int], rounds: int) -> None:
    print("| Graph | Edges | Terminals | NetworkX's excess cost | `mmrstp.steiner` | NetworkX's time over it |")
    print("|---|---|---|---|---|---|")
    for size in sides:
        for instance in (mmrstp.grid(size, size, terminal_count=size, seed=1),
                         mmrstp.geometric(size * size, terminal_count=2 * size, seed=1)):
            graph, terminals = weighted_graph(instance), instance.terminals
            ours, result = timed(lambda: mmrstp.steiner(graph, terminals, threads=1), rounds)
            theirs, tree = timed(partial(steiner_tree, graph, terminals), rounds)
            cost = tree.size(weight="weight")
            if result.status != "optimal" or result.cost is None or cost < result.cost:
                sys.exit(f"{instance.name}: {result} contradicts NetworkX's tree of cost {cost}")
            print(f"| {instance.name} | {graph.number_of_edges():,} | {len(terminals)} | "
                  f"{cost / result.cost - 1:.1%} | {ours:.3f} s | {theirs / ours:.1f} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--handover", type=int, default=225, metavar="SIDE", help="of the grid that is handed over")
    parser.add_argument("--steiner", type=int, nargs="+", default=[20, 37], metavar="SIDE",
                        help="of the grids that are solved; the geometric graphs have as many vertices")
    parser.add_argument("--rounds", type=int, default=3)
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", mmrstp.InputWarning)
    print(f"mmrstp {mmrstp.__version__}, NetworkX {networkx.__version__}, Python {sys.version.split()[0]}\n")
    measure_handover(arguments.handover, arguments.rounds)
    print()
    compare_steiner(arguments.steiner, arguments.rounds)


if __name__ == "__main__":
    main()
