"""From Python's objects to the texts of files, and back."""

import re
from collections.abc import Sequence

from ._types import Vertex

_WHOLE = re.compile(r"0|-?[1-9][0-9]{0,18}")
_DECIMAL = re.compile(r"-?(0|[1-9][0-9]*)\.[0-9]+([eE][-+]?[0-9]+)?")


def text_of(value: object) -> str:
    """As str, but always valid in UTF-8."""
    text = str(value)
    return text if text.isascii() else text.encode(errors="backslashreplace").decode()


def labels_of(vertices: Sequence[Vertex]) -> list[str]:
    """Distinct texts, even for 1 and "1"."""
    labels = [text_of(vertex) for vertex in vertices]
    if len(set(labels)) < len(labels):
        labels = [text_of(repr(vertex)) for vertex in vertices]
    if len(set(labels)) < len(labels):
        labels = [f"{label} #{number}" for number, label in enumerate(labels, 1)]
    return labels


def names_from(labels: Sequence[str]) -> list[Vertex]:
    """Ints if all labels are plain whole numbers, and otherwise the texts."""
    if all(map(_WHOLE.fullmatch, labels)):
        return [int(label) for label in labels]
    return list(labels)


def value_from(cell: str) -> float | str:
    """A number if the cell is a plain one."""
    if _WHOLE.fullmatch(cell):
        return int(cell)
    return float(cell) if _DECIMAL.fullmatch(cell) else cell
