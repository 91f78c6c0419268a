# SPDX-License-Identifier: MIT
"""The photographs and clips that training clips are made from."""

import argparse
from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np

from arrays import Array


@dataclass
class Footage:
    """BGR frames and their 8-bit masks."""

    frames: list[Array]
    masks: list[Array]


def read_clip(folder: Path, most: int = 450) -> Footage:
    video = cv2.VideoCapture(str(folder / "video.mp4"))
    footage = Footage([], [])
    for path in sorted((folder / "masks").glob("*.png"))[:most]:
        read, frame = video.read()
        if not read:
            break
        footage.frames.append(frame)
        footage.masks.append(cv2.imread(str(path), cv2.IMREAD_GRAYSCALE))
    if len(footage.frames) < 2:
        raise ValueError(f"{folder} needs a video.mp4 and a mask for every frame in masks/")
    return footage


def clip_folders(folders: list[Path], excluded: list[str]) -> list[Path]:
    """Each folder is a clip, or holds clips."""
    found = [video.parent for folder in folders for video in sorted(folder.glob("**/video.mp4"))]
    return [clip for clip in found if clip.name not in excluded]


def with_alpha(image: Array, mask: Array, box: tuple[int, ...]) -> Array:
    x, y, width, height = box
    return np.dstack([image, mask])[y:y + height, x:x + width].copy()


def cut_out(footage: Footage) -> list[Array]:
    """BGRA frames, cropped to the area that the subject ever covers."""
    box = tuple(cv2.boundingRect(np.max(footage.masks, axis=0)))
    return [with_alpha(frame, mask, box) for frame, mask in zip(footage.frames, footage.masks)]


def add_source_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--objects", type=Path, required=True, help="NAME.jpg photographs with NAME.png masks")
    add("--rooms", type=Path, required=True, help="JPEG photographs of empty rooms")
    add("--people", type=Path, nargs="+", required=True, help="clips to cut people out of")
    add("--clips", type=Path, nargs="+", required=True, help="clips to train on as they are")
    add("--exclude", nargs="*", default=[], help="names of clips not to train on")


class Sources:
    def __init__(self, arguments: argparse.Namespace) -> None:
        self.objects = sorted(arguments.objects.glob("*.jpg"))
        self.rooms = sorted(arguments.rooms.glob("*.jpg"))
        people = clip_folders(arguments.people, arguments.exclude)
        clips = clip_folders(arguments.clips, arguments.exclude)
        if not (self.objects and self.rooms and people and clips):
            raise ValueError("training needs objects, rooms, people and clips; one has none")
        self.people = [cut_out(read_clip(folder, 300)) for folder in people]
        self.clips = [read_clip(folder) for folder in clips]

    def photo(self, rng: np.random.Generator) -> tuple[Array, Array]:
        """A photograph, and the mask of an object in it."""
        for _ in range(1000):
            path = self.objects[rng.integers(len(self.objects))]
            mask = cv2.imread(str(path.with_suffix(".png")), cv2.IMREAD_GRAYSCALE)
            if mask is not None and 0.03 < mask.mean() / 255 < 0.65:
                return cv2.imread(str(path)), mask
        raise ValueError("no photograph has a mask of a usable size beside it")

    def still_object(self, rng: np.random.Generator) -> list[Array]:
        image, mask = self.photo(rng)
        return [with_alpha(image, cv2.GaussianBlur(mask, (3, 3), 0), tuple(cv2.boundingRect(mask)))]

    def person(self, rng: np.random.Generator) -> list[Array]:
        return self.people[rng.integers(len(self.people))]

    def room(self, rng: np.random.Generator) -> Array:
        return np.asarray(cv2.imread(str(self.rooms[rng.integers(len(self.rooms))])))
