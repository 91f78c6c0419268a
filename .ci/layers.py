#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Checks the library's includes against its layers: layers.py [LIB]

It prints each violation, and exits with status 1 if there is any.
"""

import graphlib
import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path

# The files at the top of lib/ count as a folder of this name.
TRACKER = "tracker"
# The folders that each folder may include from, besides itself. It may also include from all that
# those may. An entry can only name entries above it, so the table cannot hold a cycle.
LAYERS: dict[str, list[str]] = {
    "pch": [],
    "base": [],
    "image": ["base"],
    "io": ["image"],
    "flow": ["image"],
    "mrf": ["image"],
    "network": ["image"],
    "plate": ["image"],
    "detect/model": ["network"],
    "detect": ["detect/model", "flow", "mrf"],
    "object": ["detect/model"],
    "object/sam": ["object"],
    "object/runner": ["object/sam"],
    "matte": ["mrf", "network"],
    "composite": ["io"],
    "seed": ["detect", "io"],
    "propagate": ["mrf", "plate"],
    "propagate/classic": ["propagate"],
    "propagate/adaptive/cues": ["flow", "propagate"],
    "propagate/adaptive": ["network", "propagate/adaptive/cues"],
    "subject": ["matte", "object", "propagate", "seed"],
    TRACKER: ["propagate/adaptive", "propagate/classic", "subject"],
    "timeline": [TRACKER],
}
OPENCV_FOLDER = "detect/model"

SUFFIXES = {".c", ".cc", ".cpp", ".h", ".hpp"}
INCLUDE = re.compile(r'\s*#\s*include\s*([<"])([^>"]+)')
GSTREAMER_OR_GLIB = re.compile(r"(gst|gstreamer|glib|gobject|gio|gmodule)[-/.]")
OPENCV = re.compile(r"opencv\d*/")


def allowed_folders() -> dict[str, set[str]]:
    allowed: dict[str, set[str]] = {}
    for folder, below in LAYERS.items():
        allowed[folder] = {folder}.union(*(allowed[name] for name in below))
    return allowed


def folder_of(file: Path) -> str:
    return file.parent.as_posix() if file.parent.name else TRACKER


def violations(lib: Path) -> Iterator[str]:
    allowed = allowed_folders()
    includes: dict[Path, list[Path]] = {
        path.relative_to(lib): [] for path in sorted(lib.rglob("*")) if path.suffix in SUFFIXES}
    if not includes:
        yield f"{lib}: there are no sources here"
    for file, included in includes.items():
        folder = folder_of(file)
        if not file.parent.name and file.stem != TRACKER:
            yield f"{lib / file}: only {TRACKER}.* may be at the top"
        if folder not in allowed:
            yield f"{lib / file}: the folder {folder} is not in the table in {Path(__file__).name}"
            continue
        for number, line in enumerate((lib / file).read_text("utf-8").splitlines(), 1):
            if not (match := INCLUDE.match(line)):
                continue
            where, quoted, name = f"{lib / file}:{number}", match[1] == '"', match[2]
            candidates = [Path(os.path.normpath(base / name)) for base in (file.parent, Path())]
            target = next((path for path in candidates[not quoted:] if path in includes), None)
            if target:
                included.append(target)
                if folder_of(target) not in allowed[folder]:
                    yield f"{where}: {folder} may not include from {folder_of(target)}"
            elif GSTREAMER_OR_GLIB.match(name):
                yield f"{where}: the library may not use GStreamer or GLib"
            elif OPENCV.match(name):
                if folder != OPENCV_FOLDER:
                    yield f"{where}: only {OPENCV_FOLDER} may use OpenCV"
            elif quoted:
                yield f"{where}: {name} is not in the library"
    try:
        graphlib.TopologicalSorter(includes).prepare()
    except graphlib.CycleError as error:
        yield f"{lib}: include cycle: " + " -> ".join(map(str, reversed(error.args[1])))


def main() -> int:
    lib = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).resolve().parent.parent / "lib"
    found = list(violations(lib))
    for violation in found:
        print(violation)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
