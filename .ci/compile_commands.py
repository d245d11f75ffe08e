"""The compiler's command for each source of a configured build, whether or not the build joins sources."""

import json
import re
import shlex
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


@dataclass(frozen=True)
class Command:
    compiler: str
    flags: tuple[str, ...]
    # The further flags that load a precompiled header, if there is one.
    precompiled: tuple[str, ...]
    # The file in which the build joins the source with others, if it does.
    joined_in: Path | None


def read_commands(build: Path) -> dict[Path, Command]:
    commands = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        file = Path(entry["file"])
        if file.name.startswith("cmake_pch"):
            continue
        words = shlex.split(entry["command"])
        flags = words[1:words.index("-o")]
        precompiled = []
        if "-Winvalid-pch" in flags:
            flags, precompiled = flags[:flags.index("-Winvalid-pch")], flags[flags.index("-Winvalid-pch"):]
        joined_in = file if file.parent.name == "Unity" else None
        sources = re.findall(r'#include "(.*)"', file.read_text()) if joined_in else [str(file)]
        for source in sources:
            commands[Path(source).resolve()] = Command(words[0], tuple(flags), tuple(precompiled), joined_in)
    return commands
