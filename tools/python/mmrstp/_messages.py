"""The libraries' messages in Python's words."""

import inspect
import re
import warnings
from collections.abc import Sequence

from ._types import Edge

_COLUMN = r"(from|to|lower|upper|cost)=(\w+)"


class InputWarning(UserWarning):
    """Costs were rounded, the input left room for doubt, or a checkpoint could not be written."""


def _columns_argument(match: re.Match[str]) -> str:
    columns = {role: int(name) if name.isdecimal() else name for role, name in re.findall(_COLUMN, match[0])}
    return f"columns={columns}"


def in_keywords(message: str) -> str:
    """Replaces the binary's options by the keyword arguments that do the same."""
    message = message.replace("--terminals A,B,C or --terminals-file FILE", "terminals=[...]")
    message = re.sub(r"--two-way (keep|merge)\b", r"two_way='\1'", message)
    message = re.sub(f"--columns {_COLUMN}(,{_COLUMN})*", _columns_argument, message)
    return re.sub(r"--(columns|uncertainty|decimals)\b", r"\1=", message)


def about_edges(message: str, name: str, rows: Sequence[Edge]) -> str:
    """Names the edge in a message on a listing, whose "name:line: " gives the edge's position."""
    place = re.match(re.escape(name) + r"(?::(\d+))?: ", message)
    if place:
        message = (f"edge {rows[int(place[1]) - 1]!r}: " if place[1] else "") + message[place.end():]
    return in_keywords(message)


def warn(message: str) -> None:
    """Issues an InputWarning at the line that called the package."""
    frame = inspect.currentframe()
    level = 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    warnings.warn(message, InputWarning, stacklevel=level)
