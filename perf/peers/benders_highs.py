#!/usr/bin/python3
"""The Benders loop of Carvalho, Coco, Noronha and Duhamel on an outside solver: HiGHS, through SciPy.

The master is the bidirected flow model with one plain theta cut for each adversary seen, starting with those
of the midpoint and upper trees. It is solved anew in every iteration. Prints one JSON line an instance.
"""

import argparse
import json
import math
import subprocess
import sys
import time
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

Vector = NDArray[np.float64]


@dataclass
class Instance:
    vertices: int
    ends: list[tuple[int, int]]
    lower: Vector
    upper: Vector
    terminals: list[int]


@dataclass
class Result:
    status: str = "time_limit"
    regret: int | None = None
    lower_bound: int = 0
    iterations: int = 0
    seconds: float = 0


class OutOfTime(Exception):
    """A solve ended at the time limit, having proven `bound`."""

    def __init__(self, bound: float) -> None:
        self.bound = bound


def read_instance(path: Path) -> Instance:
    """Reads a plain STP file with whole costs, as `mmrstp generate` writes it."""
    lines = [words for line in path.read_text().upper().splitlines() if (words := line.split())]
    edges = [[int(word) for word in words[1:]] for words in lines if words[0] == "E"]
    terminals = sorted({int(words[1]) - 1 for words in lines if words[0] == "T"})
    if not edges or len(terminals) < 2:
        raise ValueError("an STP file with edges and at least two terminals is needed")
    return Instance(
        vertices=max(int(words[1]) for words in lines if words[0] == "NODES"),
        ends=[(edge[0] - 1, edge[1] - 1) for edge in edges],
        lower=np.array([edge[2] for edge in edges], dtype=float),
        upper=np.array([edge[-1] for edge in edges], dtype=float),
        terminals=terminals,
    )


class FlowModel:
    """Columns: the arcs (all edges forwards, then all backwards), theta, and each terminal's flows."""

    def __init__(self, instance: Instance, deadline: float) -> None:
        self.instance = instance
        self.deadline = deadline
        root, *sinks = instance.terminals
        edges = len(instance.ends)
        self.arcs = 2 * edges
        self.flows = self.arcs * len(sinks)

        incidence = sparse.lil_matrix((instance.vertices, edges))
        for edge, (tail, head) in enumerate(instance.ends):
            incidence[tail, edge] += 1
            incidence[head, edge] -= 1
        supply = np.zeros((len(sinks), instance.vertices))
        supply[:, root] = 1
        supply[range(len(sinks)), sinks] = -1

        balance = sparse.block_diag([sparse.hstack([incidence, -incidence])] * len(sinks))
        capacity = sparse.vstack([-sparse.eye(self.arcs, self.arcs + 1)] * len(sinks))
        one_way = sparse.eye(edges, self.arcs + 1) + sparse.eye(edges, self.arcs + 1, k=edges)
        self.matrix = sparse.bmat([[None, balance], [capacity, sparse.eye(self.flows)], [one_way, None]])
        self.row_lower = np.concatenate([supply.ravel(), np.full(self.flows + edges, -np.inf)])
        self.row_upper = np.concatenate([supply.ravel(), np.zeros(self.flows), np.ones(edges)])

    def columns(self, per_edge: Vector, theta: float, flow: float = 0) -> Vector:
        return np.concatenate([per_edge, per_edge, [theta], np.full(self.flows, flow)])

    def solve(self, costs: Vector, adversaries: list[Vector]) -> tuple[Vector, float]:
        """Minimises costs - theta under the adversaries' cuts; with none, theta is 0. Gives tree and bound."""
        lower, upper = self.instance.lower, self.instance.upper
        cuts = [sparse.csr_matrix(self.columns((lower - upper) * tree, 1)) for tree in adversaries]
        rows = LinearConstraint(
            sparse.vstack([self.matrix, *cuts]),
            np.concatenate([self.row_lower, np.full(len(cuts), -np.inf)]),
            np.concatenate([self.row_upper, [lower @ tree for tree in adversaries]]),
        )
        ones = np.ones_like(costs)
        found = milp(
            self.columns(costs, -1),
            constraints=rows,
            integrality=self.columns(ones, 0),
            bounds=Bounds(0, self.columns(ones, upper.sum() if adversaries else 0, 1)),
            options={"time_limit": max(self.deadline - time.monotonic(), 1e-3), "mip_rel_gap": 0},
        )
        if found.status == 1:
            raise OutOfTime((found.mip_dual_bound or 0) if adversaries else 0)
        if found.status != 0:
            raise ValueError(f"HiGHS: {found.message}")
        return self.tree_within(found.x[: self.arcs].reshape(2, -1).sum(axis=0)), found.fun

    def tree_within(self, chosen: Vector) -> Vector:
        """The paths from the root to the terminals, without any spare edges that cost the model nothing."""
        root = self.instance.terminals[0]
        way_up = {root: (root, -1)}
        reached = [root]
        for vertex in reached:
            for edge in np.flatnonzero(chosen > 0.5):
                for near, far in (self.instance.ends[edge], self.instance.ends[edge][::-1]):
                    if near == vertex and far not in way_up:
                        way_up[far] = (near, edge)
                        reached.append(far)
        tree = np.zeros_like(chosen)
        for vertex in self.instance.terminals:
            while vertex != root:
                vertex, edge = way_up[vertex]
                tree[edge] = 1
        return tree


def whole_bound(bound: float) -> int:
    return math.ceil(bound - 1e-4) if bound > 0 else 0


def benders(instance: Instance, time_limit: float) -> Result:
    start = time.monotonic()
    model = FlowModel(instance, start + time_limit)
    result = Result()
    adversaries: list[Vector] = []

    def confront(tree: Vector) -> None:
        scenario = np.where(tree > 0, instance.upper, instance.lower)
        adversaries.append(model.solve(scenario, [])[0])
        regret = round(float(scenario @ (tree - adversaries[-1])))
        result.regret = regret if result.regret is None else min(result.regret, regret)

    try:
        confront(model.solve(instance.lower + instance.upper, [])[0])
        confront(model.solve(instance.upper, [])[0])
        while result.lower_bound < (result.regret or 0):
            tree, bound = model.solve(instance.upper, adversaries)
            result.iterations += 1
            result.lower_bound = max(result.lower_bound, whole_bound(bound))
            confront(tree)
        result.status = "optimal"
    except OutOfTime as stop:
        result.lower_bound = max(result.lower_bound, whole_bound(stop.bound))
    result.seconds = round(time.monotonic() - start, 3)
    return result


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instances", nargs="+", type=Path, metavar="INSTANCE")
    parser.add_argument("--time-limit", type=float, default=60, metavar="SECONDS")
    parser.add_argument("--against", metavar="MMRSTP", help="also run this binary; fail if the bounds clash")
    arguments = parser.parse_args()

    for path in arguments.instances:
        try:
            result = benders(read_instance(path), arguments.time_limit)
        except (OSError, ValueError, IndexError) as error:
            sys.exit(f"{path}: {error}")
        line = {"instance": path.name, **asdict(result)}
        if arguments.against:
            command = [arguments.against, "solve", str(path), "--json", "--quiet", "--threads", "1"]
            ours = json.loads(subprocess.check_output([*command, "--time-limit", str(arguments.time_limit)]))
            line["mmrstp"] = {key: ours[key] for key in ("status", "regret", "lower_bound", "seconds")}
            least_regret = min(regret for regret in (ours["regret"], result.regret) if regret is not None)
            if max(ours["lower_bound"], result.lower_bound) > least_regret:
                sys.exit(f"the two solvers contradict each other: {json.dumps(line)}")
        print(json.dumps(line), flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main())
