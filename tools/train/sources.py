# SPDX-License-Identifier: MIT
"""The photographs and clips that training clips are made from."""

import argparse
from dataclasses import dataclass, field
from pathlib import Path

import cv2
import numpy as np

from arrays import Array


@dataclass
class Footage:
    """BGR frames and their 8-bit masks. A frame that is not labelled repeats the mask before it."""

    frames: list[Array]
    masks: list[Array]
    labelled: list[bool]
    others: list[list[Array]] = field(default_factory=list)  # the masks of each other object


def read_objects(folder: Path, most: int = 450) -> list[Footage]:
    """The clip, once for each of its folders of masks."""
    video = cv2.VideoCapture(str(folder / "video.mp4"))
    frames: list[Array] = []
    while len(frames) < most and (frame := video.read()[1]) is not None:
        frames.append(frame)
    objects = []
    for masks in sorted(folder.glob("masks*")):
        paths = {int(path.stem): path for path in masks.glob("*.png")}
        numbers = [number for number in sorted(paths) if number < len(frames)]
        if len(numbers) < 2:
            raise ValueError(f"{masks} needs masks for two frames of {folder / 'video.mp4'}")
        footage = Footage(frames[numbers[0]:numbers[-1] + 1], [], [])
        for number in range(numbers[0], numbers[-1] + 1):
            footage.labelled.append(number in paths)
            footage.masks.append(cv2.imread(str(paths[number]), cv2.IMREAD_GRAYSCALE)
                                 if number in paths else footage.masks[-1])
        objects.append(footage)
    if not objects:
        raise ValueError(f"{folder} has no masks/")
    for footage in objects:
        footage.others = [other.masks for other in objects
                          if other is not footage and other.labelled == footage.labelled]
    return objects


def read_clip(folder: Path, most: int = 450) -> Footage:
    return read_objects(folder, most)[0]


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


def centred_cut_out(footage: Footage) -> list[Array]:
    """BGRA frames of one size, which follow the subject and so keep only its own motion."""
    boxes = np.array([cv2.boundingRect(mask) for mask in footage.masks], "f4")
    # The longest run of frames in which it is not far smaller than usual.
    areas = boxes[:, 2] * boxes[:, 3]
    runs = np.split(np.arange(len(boxes)), np.flatnonzero(areas < np.median(areas) / 3))
    shown = max(runs, key=len)[1:]
    centres = cv2.blur(boxes[shown, :2] + boxes[shown, 2:] / 2, (1, 7))
    size = tuple(int(side) + 16 for side in boxes[shown, 2:].max(0))
    return [np.dstack([cv2.getRectSubPix(image, size, tuple(map(float, centre.round())))
                       for image in (footage.frames[index], footage.masks[index])])
            for index, centre in zip(shown, centres)]


def add_source_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--objects", type=Path, required=True, help="NAME.jpg photographs with NAME.png masks")
    add("--rooms", type=Path, required=True, help="JPEG photographs of empty rooms")
    add("--people", type=Path, nargs="+", required=True, help="clips to cut people out of")
    add("--clips", type=Path, nargs="+", required=True, help="clips to train on as they are")
    add("--portraits", type=Path, help="photographs of people with masks, as for --objects")
    add("--callers", type=Path, nargs="*", default=[], help="clips whose subject is one person")
    add("--scenes", type=Path, nargs="*", default=[], help="clips in which others move about")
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
        objects = {folder: read_objects(folder) for folder in clips}
        self.clips = [footage for each in objects.values() for footage in each]
        self.dense_clips = [footage for footage in self.clips if all(footage.labelled)]
        self.movers = [centred_cut_out(footage) for footage in self.dense_clips]
        self.portraits = sorted(arguments.portraits.glob("*.jpg")) if arguments.portraits else []
        self.callers = [objects[folder][0] if folder in objects else read_clip(folder)
                        for folder in clip_folders(arguments.callers, [])]
        self.scenes = [read_clip(folder) for folder in clip_folders(arguments.scenes, [])]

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

    def portrait_photo(self, rng: np.random.Generator) -> tuple[Array, Array]:
        path = self.portraits[rng.integers(len(self.portraits))]
        mask = cv2.imread(str(path.with_suffix(".png")), cv2.IMREAD_GRAYSCALE)
        return cv2.imread(str(path)), cv2.GaussianBlur(mask, (3, 3), 0)

    def portrait(self, rng: np.random.Generator) -> list[Array]:
        if not self.portraits:
            return self.person(rng)
        image, mask = self.portrait_photo(rng)
        return [with_alpha(image, mask, tuple(cv2.boundingRect(mask)))]

    def mover(self, rng: np.random.Generator) -> list[Array]:
        """Any cut-out, and often one that really moves."""
        draw = rng.random()
        if draw < 0.4 and self.movers:
            return self.movers[rng.integers(len(self.movers))]
        if draw < 0.65:
            return self.portrait(rng) if draw < 0.55 else self.person(rng)
        return self.still_object(rng)

    def room(self, rng: np.random.Generator) -> Array:
        return np.asarray(cv2.imread(str(self.rooms[rng.integers(len(self.rooms))])))
