#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Writes the demo's mask, a model-labelled outline, as a PGM file."""

import argparse
from pathlib import Path

WIDTH, HEIGHT = 1920, 1080

# The dog in the clip's first frame, as x,y corners.
OUTLINE = """
558,170 598,180 622,156 665,130 720,114 780,98 830,88 880,84 930,94 990,106 1035,134 1070,176
1105,215 1140,258 1168,300 1176,345 1188,375 1178,420 1158,455 1148,495 1134,530 1136,580
1138,625 1122,665 1085,700 1052,745 1020,785 994,825 968,858 930,871 880,868 838,854 815,825
806,784 757,784 736,815 712,836 665,843 618,835 590,812 566,770 545,728 505,690 472,650 455,600
446,552 462,520 470,480 466,420 476,365 500,328 512,280 536,236 540,195
"""


def row(corners: list[tuple[int, int]], y: float) -> bytearray:
    crossings = sorted(
        round(x0 + (y - y0) * (x1 - x0) / (y1 - y0))
        for (x0, y0), (x1, y1) in zip(corners, corners[1:] + corners[:1])
        if (y0 < y) != (y1 < y)
    )
    pixels = bytearray(WIDTH)
    for left, right in zip(crossings[::2], crossings[1::2]):
        pixels[left:right] = b"\xff" * (right - left)
    return pixels


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("mask", type=Path)
    mask = parser.parse_args().mask
    corners = [(int(x), int(y)) for x, y in (pair.split(",") for pair in OUTLINE.split())]
    rows = b"".join(row(corners, y + 0.5) for y in range(HEIGHT))
    mask.write_bytes(f"P5 {WIDTH} {HEIGHT} 255\n".encode() + rows)


if __name__ == "__main__":
    main()
