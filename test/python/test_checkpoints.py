"""A search that is carried on from a file."""

import resource
from pathlib import Path
from typing import Any

import pytest

import mmrstp

GRID = Path(__file__).parents[1] / "robust" / "version1" / "grid.stp"
WEAK: dict[str, Any] = {"threads": 1, "lifting": False, "local_search": False}


def test_a_search_carries_on(tmp_path: Path) -> None:
    file = tmp_path / "a.ckpt"
    first = mmrstp.solve(GRID, node_limit=1, checkpoint=file, **WEAK)
    second = mmrstp.solve(GRID, node_limit=1, checkpoint=file, **WEAK)
    assert (first.status, first.nodes, second.nodes) == ("node_limit", 1, 2)
    last = mmrstp.solve(GRID, checkpoint=str(file))
    assert (last.status, last.regret) == ("optimal", mmrstp.solve(GRID).regret)


def test_a_faulty_file_is_refused_and_kept(tmp_path: Path) -> None:
    file = tmp_path / "a.ckpt"
    file.write_text("notes")
    with pytest.raises(ValueError, match="a.ckpt: is not a checkpoint"):
        mmrstp.solve(GRID, checkpoint=file)
    assert file.read_text() == "notes"


def test_a_failed_write_warns_and_keeps_the_result(tmp_path: Path) -> None:
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    with pytest.warns(mmrstp.InputWarning, match="cannot write"):
        resource.setrlimit(resource.RLIMIT_FSIZE, (10, limits[1]))
        try:
            result = mmrstp.solve(GRID, checkpoint=tmp_path / "a.ckpt")
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert result.status == "optimal"
