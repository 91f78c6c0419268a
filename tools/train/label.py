#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Makes a model-labelled clip from part of a video, with SAM 2.1 and a box around each object.

OUTPUT gets video.mp4, the first object's masks in masks/, the others' in masks-2/ and so on, and
sheet.png. Look at that sheet, and delete the masks that are wrong.
"""

import argparse
import subprocess
from collections.abc import Iterator
from pathlib import Path

import cv2
import numpy as np
import torch

from arrays import Array
from teacher import Box, Teacher, load_model

TINTS = [(0, 255, 0), (0, 128, 255), (255, 64, 0), (255, 0, 255)]
SHEET_COLUMNS, SHEET_ROWS, TILE_WIDTH = 6, 2, 320


def parse_box(text: str) -> Box:
    x, y, width, height = map(int, text.split(","))
    return x, y, width, height


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("video", type=Path)
    add("output", type=Path)
    add("boxes", type=parse_box, nargs="+", metavar="X,Y,WIDTH,HEIGHT",
        help="in pixels of the clip's first frame, after --filter")
    add("--start", type=int, default=0, help="the video's frame at which the clip starts")
    add("--frames", type=int, default=100, help="the clip's length")
    add("--filter", default="scale=-2:360", help="FFmpeg's filters, to crop and scale the video")
    add("--every", type=int, default=3, help="label one frame in this many")
    add("--side", type=int, default=512, help="the model's input size, a multiple of 32")
    add("--threads", type=int, default=1)
    return parser.parse_args()


def cut_clip(arguments: argparse.Namespace, clip: Path) -> None:
    span = f"trim=start_frame={arguments.start}:end_frame={arguments.start + arguments.frames}"
    subprocess.run(["ffmpeg", "-v", "error", "-nostdin", "-y", "-i", arguments.video, "-an", "-vf",
                    f"{span},setpts=PTS-STARTPTS,{arguments.filter}", "-fps_mode", "passthrough",
                    "-pix_fmt", "yuv420p", "-crf", "14", clip], check=True)


def frames_of(clip: Path) -> Iterator[Array]:
    video = cv2.VideoCapture(str(clip))
    while (frame := video.read()[1]) is not None:
        yield frame


def tile_of(index: int, frame: Array, masks: list[Array]) -> Array:
    tinted = frame.copy()
    for number, mask in enumerate(masks):
        tinted[mask > 0] = frame[mask > 0] * 0.6 + np.multiply(TINTS[number % len(TINTS)], 0.4)
    zoom = TILE_WIDTH / frame.shape[1]
    tile = cv2.resize(tinted, None, fx=zoom, fy=zoom, interpolation=cv2.INTER_AREA)
    cv2.putText(tile, str(index), (4, 20), cv2.FONT_HERSHEY_SIMPLEX, 0.7, (0, 0, 255), 2)
    return np.asarray(tile)


def write_sheet(path: Path, tiles: list[Array]) -> None:
    chosen = np.linspace(0, len(tiles) - 1, SHEET_COLUMNS * SHEET_ROWS).round().astype(int)
    rows = [np.hstack([tiles[i] for i in row]) for row in chosen.reshape(SHEET_ROWS, -1)]
    cv2.imwrite(str(path), np.vstack(rows))


def main() -> None:
    arguments = parse_arguments()
    torch.set_num_threads(arguments.threads)
    folders = [arguments.output / ("masks" if number == 0 else f"masks-{number + 1}")
               for number in range(len(arguments.boxes))]
    for folder in folders:
        folder.mkdir(parents=True, exist_ok=True)
    clip = arguments.output / "video.mp4"
    cut_clip(arguments, clip)
    teacher = Teacher(load_model(arguments.side), arguments.boxes)
    tiles = []
    for index, frame in enumerate(frames_of(clip)):
        if index % arguments.every:
            continue
        masks = teacher(frame)
        for folder, mask in zip(folders, masks):
            cv2.imwrite(str(folder / f"{index:05}.png"), mask, [cv2.IMWRITE_PNG_BILEVEL, 1])
        tiles.append(tile_of(index, frame, masks))
    if not tiles:
        raise SystemExit(f"{arguments.video} has no frame {arguments.start}")
    write_sheet(arguments.output / "sheet.png", tiles)


if __name__ == "__main__":
    main()
