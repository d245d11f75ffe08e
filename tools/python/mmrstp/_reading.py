"""Instances from files."""

from collections.abc import Iterable, Mapping

from . import _arguments, _files, _jobs, _native
from ._instance import Instance
from ._labels import names_from, text_of
from ._listing import listing_of
from ._messages import in_keywords
from ._types import FilePath, TwoWay, Vertex

_ROLES = ("from", "to", "lower", "upper", "cost")


def _column_names(columns: Mapping[str, str | int]) -> list[str]:
    if not isinstance(columns, Mapping):
        raise _arguments.wrong_type("columns", "a dict such as {'cost': 'length'}", columns)
    for role, name in columns.items():
        if role not in _ROLES:
            raise ValueError(f"columns has the role {role!r}, which is none of {', '.join(map(repr, _ROLES))}")
        if not isinstance(name, (str, int)):
            raise _arguments.wrong_type(f"the column for {role!r}", "a name or a position", name)
    return [text_of(columns.get(role, "")) for role in _ROLES]


def read(path: FilePath, terminals: Iterable[Vertex] | None = None, *,
         columns: Mapping[str, str | int] | None = None, uncertainty: float | str | None = None,
         decimals: int | None = None, two_way: TwoWay = "auto") -> Instance:
    """Reads an STP, PACE, DIMACS or GraphML file, a table or an edge list, which may be gzipped.

    The vertices are ints if all labels in the file are plain whole numbers, and otherwise strings.

    Args:
        path: The file. Its content tells the format.
        terminals: Their labels, for a file that does not name them itself.
        columns: The columns for any of "from", "to", "lower", "upper" and "cost", by name or by position from 1.
        uncertainty, decimals, two_way: As for an `Instance`.

    Raises:
        OSError: The file cannot be read.
        ValueError: It is faulty. The message gives the line.
    """
    labels = [] if terminals is None else _arguments.collection("terminals", terminals, "a collection of labels")
    job = _native.start_read(*_files.load(path), [text_of(label) for label in labels],
                             _column_names({} if columns is None else columns),
                             _arguments.edge_rules(uncertainty, decimals, two_way))
    _jobs.wait(job)
    try:
        network: _native.Network = job.outcome()
    except ValueError as error:
        raise ValueError(in_keywords(str(error))) from None
    instance = Instance._of(network, listing_of(network), map(in_keywords, network.warnings()))
    if network.summary():
        instance.notes.insert(0, f"read {network.summary()}")
    return instance


def read_terminals(path: FilePath) -> list[Vertex]:
    """The labels in a file with one a line: ints if all are plain whole numbers, and otherwise strings."""
    return names_from(_native.read_terminals(*_files.load(path)))
