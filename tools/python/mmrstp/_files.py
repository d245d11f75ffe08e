"""Opening files. The library only sees their bytes."""

import os
from pathlib import Path

from . import _arguments
from ._labels import text_of
from ._types import FilePath


def _path(path: FilePath) -> Path:
    if not isinstance(path, (str, os.PathLike)):
        raise _arguments.wrong_type("the path", "a str or a Path", path)
    return Path(path)


def load(path: FilePath) -> tuple[bytes, str]:
    """The file's content, and its name for messages."""
    return _path(path).read_bytes(), text_of(os.fspath(path))


def save(path: FilePath, content: str | bytes) -> None:
    _path(path).write_bytes(content.encode() if isinstance(content, str) else content)
