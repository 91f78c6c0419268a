#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Prints how many milliseconds the plugin adds between launching a live 720p pipeline and its first
frame. The pipelines are interleaved; each is compared with one that does not load the plugin."""

import argparse
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

SOURCE = ("videotestsrc is-live=true num-buffers=1 pattern=ball ! "
          "video/x-raw,format=I420,width=1280,height=720")
FILTERS = {
    "no plugin": "identity",
    "no seed": "mrfpropagate",
    "a mask": "mrfpropagate mask-location=mask.pgm",
    "a mask, and blur": "mrfpropagate mask-location=mask.pgm ! mrfbackground",
    "a face, and blur": "mrfpropagate auto-seed=face ! mrfbackground",
}


def first_frame(elements, folder):
    command = f"gst-launch-1.0 -q {SOURCE} ! {elements} ! fdsink sync=false".split()
    start = time.monotonic()
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE,
                          stderr=subprocess.PIPE) as launch:
        launch.stdout.read(1)
        elapsed = time.monotonic() - start
        errors = launch.communicate()[1]
    if launch.returncode:
        raise SystemExit(errors.decode())
    return 1000 * elapsed


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--rounds", type=int, default=21)
rounds = parser.parse_args().rounds

with tempfile.TemporaryDirectory() as folder:
    square = bytes(255 * (6 <= x < 10 and 2 <= y < 7) for y in range(9) for x in range(16))
    Path(folder, "mask.pgm").write_bytes(b"P5 16 9 255\n" + square)
    runs = [[first_frame(each, folder) for each in FILTERS.values()] for _ in range(rounds)]

plain, *others = zip(*runs)
print(f"{'':18}{'median':>8}{'fastest':>8}")
for name, times in zip(list(FILTERS)[1:], others):
    print(f"{name:18}{statistics.median(times) - statistics.median(plain):+8.0f}"
          f"{min(times) - min(plain):+8.0f}")
