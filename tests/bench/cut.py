#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Scores mrf-cut on clips with masks: cut.py [OPTION...] CLIP... [-- MRF-CUT'S OPTION...]

A clip is a folder with video.mp4 and masks/. Marked frames are scored only with --marks box.
"""

import argparse
import resource
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

Mask = NDArray[Any]


def read(path: Path) -> Mask:
    return np.asarray(Image.open(path).convert("L"))


def marks_for(kind: str, masks: dict[int, Path]) -> dict[int, list[str]]:
    frames = sorted(masks)
    middle = frames[len(frames) // 2]
    if kind == "masks":
        return {frame: ["--mask", str(masks[frame])] for frame in (frames[0], middle, frames[-1])}
    if kind == "mask":
        return {middle: ["--mask", str(masks[middle])]}
    rows, columns = np.nonzero(read(masks[middle]) > 127)
    left, top = columns.min(), rows.min()
    return {middle: ["--box", f"{left},{top},{columns.max() - left + 1},{rows.max() - top + 1}"]}


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def score(arguments: argparse.Namespace, clip: Path, options: list[str]) -> list[float]:
    masks = {int(path.stem): path for path in (clip / "masks").glob("*.png")}
    marks = marks_for(arguments.marks, masks)
    words = [word for frame, mark in marks.items() for word in ("--at", str(frame), *mark)]
    with tempfile.TemporaryDirectory() as folder:
        before = cpu_seconds()
        subprocess.run([arguments.program, clip / "video.mp4", f"{folder}/%d.png", *words, *options,
                        "--redact=black" if arguments.redact else "--matte"],
                       check=True, capture_output=True)
        cost = 1000 * (cpu_seconds() - before) / len(list(Path(folder).iterdir()))
        frames = [frame for frame in sorted(masks)
                  if arguments.marks == "box" or frame not in marks]
        made = np.array([read(Path(folder) / f"{frame}.png") for frame in frames])
    truth = np.array([read(masks[frame]) > 127 for frame in frames])
    found = made < 3 if arguments.redact else made > 127
    area, both = truth.sum((1, 2)), (found & truth).sum((1, 2))
    if arguments.redact:
        shown = 100 * (area - both) / np.maximum(area, 1)
        return [shown.mean(), shown.max(), found.sum() / area.sum(), cost]
    overlap = (both + 1) / ((found | truth).sum((1, 2)) + 1)
    flips = (found[1:] ^ found[:-1]) & ~(truth[1:] ^ truth[:-1])
    return [overlap.mean(), overlap.min(), 100 * flips.sum((1, 2)).mean() / area.mean(), cost]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("clips", type=Path, nargs="+")
    parser.add_argument("--marks", choices=["box", "mask", "masks"], default="box",
                        help="a box or a mask in the middle, or masks there and at both ends")
    parser.add_argument("--redact", action="store_true", help="score a redaction instead")
    parser.add_argument("--program", type=Path, default=Path("build/tools/cut/mrf-cut"))
    split = sys.argv.index("--") if "--" in sys.argv else len(sys.argv)
    arguments = parser.parse_args(sys.argv[1:split])

    def show(name: str, cells: list[str]) -> None:
        print(f"{name:20}", *(f"{cell:>12}" for cell in cells), flush=True)

    show("clip", ["% shown", "at most", "cover", "CPU ms"] if arguments.redact
         else ["J", "lowest J", "flicker", "CPU ms"])
    rows = []
    for clip in arguments.clips:
        rows.append(score(arguments, clip, sys.argv[split + 1:]))
        show(clip.name, [f"{value:.3f}" for value in rows[-1]])
    show("mean", [f"{value:.3f}" for value in np.mean(rows, axis=0)])


if __name__ == "__main__":
    main()
