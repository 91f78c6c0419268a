#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Runs clang-tidy on sources: tidy.py BUILD JOBS FILE...

Nearly all of its time goes to library headers, so sources with the same flags are checked several
to a unit. A unit that fails is checked again file by file, and only that result counts.
"""

import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
MAX_FILES = 14
# The name that a line starting in the first column declares, unless it is a class's member.
DECLARED = re.compile(r"^(?!namespace|#|//|TEST|HWY_|MRF_)(?:\S[^=({\n]*?[ *&])?(\w+) ?[=({:][^:]",
                      re.MULTILINE)


@dataclass
class Unit:
    flags: list[str]
    files: list[Path] = field(default_factory=list)
    names: set[str] = field(default_factory=set)


def flags_of(command: str) -> list[str]:
    """Without the compiler before them, and the outputs and the source after them."""
    # clang cannot read GCC's precompiled headers, and sources must compile without them.
    words = shlex.split(re.sub(r"(-fpch-preprocess )?-include \S+", "", command))
    first = next(i for i, word in enumerate(words) if word.startswith("-"))
    # Highway's other targets are the same source again.
    return words[first:words.index("-MD")] + ["-DHWY_COMPILE_ONLY_STATIC", "-fno-caret-diagnostics"]


def units_of(build: Path, files: list[Path]) -> list[Unit]:
    commands = {(build / entry["file"]).resolve(): entry["command"]
                for entry in json.loads((build / "compile_commands.json").read_text())}
    units: list[Unit] = []
    for file in files:
        if file not in commands:
            sys.exit(f"{file} is not part of the build")
        flags = flags_of(commands[file])
        names = set(DECLARED.findall(file.read_text()))
        unit = next((unit for unit in units if unit.flags == flags and not unit.names & names
                     and len(unit.files) < MAX_FILES), None)
        if unit is None:
            unit = Unit(flags)
            units.append(unit)
        unit.files.append(file)
        unit.names |= names
    return sorted(units, key=lambda unit: -len(unit.files))


def check(build: Path, unit: Unit, scratch: Path) -> bool:
    def tidy(source: Path, show: bool) -> bool:
        command = ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", str(source)]
        return subprocess.run([*command, "--", *unit.flags], cwd=build, check=False,
                              capture_output=not show).returncode == 0

    if len(unit.files) > 1:
        scratch.write_text("".join(f'#include "{os.path.relpath(file, build)}" // NOLINT\n'
                                   for file in unit.files))
        if tidy(scratch, show=False):
            return True
        print(f"Checking the files of {scratch.name} one by one", flush=True)
    return all([tidy(file, show=True) for file in unit.files])


def main() -> int:
    build = Path(sys.argv[1]).resolve()
    sources = [Path(name).resolve() for name in sys.argv[3:] if name.endswith(".cpp")]
    units = units_of(build, sources)
    scratches = [build / f"tidy-{index}.cpp" for index in range(len(units))]
    with ThreadPoolExecutor(int(sys.argv[2])) as pool:
        return 0 if all(list(pool.map(check, [build] * len(units), units, scratches))) else 1


if __name__ == "__main__":
    sys.exit(main())
