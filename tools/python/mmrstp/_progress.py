"""How far a search has come."""

import math
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from ._units import Units

_MAX_HISTORY = 1000
_ROW = "{:<9} {:>9} {:>8} {:>11} {:>14} {:>14} {:>8} {:>9}"


@dataclass(frozen=True)
class Progress:
    """The state of a search.

    Attributes:
        event: "solution" for a better tree, "root" when the root node is solved, "iteration" after a phase,
            "periodic" as time passes, or "finished".
        seconds: Since the call.
        lower_bound, upper_bound: On the least regret for `solve`, on the least cost for `steiner`, and on the
            adversary's cost for `evaluate`. The upper bound is infinite until there is a tree.
        nodes, open_nodes, lp_iterations: Nodes solved, nodes waiting, and simplex pivots.
    """

    event: Literal["solution", "root", "iteration", "periodic", "finished"]
    seconds: float
    lower_bound: float
    upper_bound: float
    nodes: int
    open_nodes: int
    lp_iterations: int

    @property
    def gap(self) -> float:
        """(upper_bound - lower_bound) / upper_bound."""
        return relative_gap(self.lower_bound, self.upper_bound)


def relative_gap(lower: float, upper: float) -> float:
    if upper == math.inf:
        return math.inf
    return (upper - lower) / upper if lower < upper else 0.0


class Monitor:
    """Turns a solver's reports into the history, the log and the calls of the caller's function."""

    def __init__(self, callback: Callable[[Progress], object] | None, verbose: bool) -> None:
        self.history: list[Progress] = []
        self._callback = callback
        self._verbose = verbose
        self._start = time.monotonic()
        self._next_row: float | None = None

    def seconds(self) -> float:
        return time.monotonic() - self._start

    def log(self, line: str) -> None:
        if self._verbose:
            print(line, file=sys.stderr, flush=True)

    def observe(self, report: dict[str, Any], units: Units) -> None:
        for name in ("lower_bound", "upper_bound"):
            if report[name] != math.inf:
                report[name] = units.value(math.ceil(max(report[name], 0)))
        progress = Progress(**report, seconds=self.seconds())
        self._remember(progress)
        self._log_row(progress)
        if self._callback is not None:
            self._callback(progress)

    def _remember(self, progress: Progress) -> None:
        last = self.history[-1] if self.history else None
        if last and (last.lower_bound, last.upper_bound) == (progress.lower_bound, progress.upper_bound):
            return
        if len(self.history) == _MAX_HISTORY:
            del self.history[1::2]
        self.history.append(progress)

    def _log_row(self, progress: Progress) -> None:
        if self._next_row is None:
            self.log(_ROW.format("event", "nodes", "open", "LP iters", "lower bound", "upper bound", "gap", "time"))
        elif progress.event == "periodic" and progress.seconds < self._next_row:
            return
        # A row a second at first, and fewer as the run grows long.
        self._next_row = progress.seconds + min(max(progress.seconds / 10, 1), 60)
        gap = f"{progress.gap:.2%}" if math.isfinite(progress.gap) else "-"
        self.log(_ROW.format(progress.event, progress.nodes, progress.open_nodes, progress.lp_iterations,
                             progress.lower_bound, progress.upper_bound, gap, f"{progress.seconds:.2f}s"))
