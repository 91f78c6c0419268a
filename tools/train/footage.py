# SPDX-License-Identifier: MIT
"""Kinds of clip that are real footage, with few changes."""

import cv2
import numpy as np

from arrays import Array
from compositing import UNKNOWN, Clip
from layers import WIDTH, Rng, chance, random_colours
from sources import Footage, Sources


def excerpt(rng: Rng, clip: Footage, length: int) -> list[int]:
    """Frame numbers, perhaps backwards or at twice the speed, from one that has a mask."""
    order = list(range(len(clip.frames)))[::rng.choice([-2, -1, -1, 1, 1, 2])]
    starts = [at for at in range(max(len(order) - max(length // 2, 20), 1))
              if clip.labelled[order[at]]]
    start = rng.choice(starts or [0])
    return order[start:start + length]


def played(rng: Rng, clip: Footage, length: int, colours: Array) -> Clip:
    """A real clip, mirrored, reversed, cropped and recoloured."""
    height, width = clip.masks[0].shape
    left, top, right, bottom = (rng.uniform(0, 0.12, 4) * ((width, height) * 2)).astype(int)
    zoom = rng.uniform(0.6, 1.1) if width > WIDTH else 1
    mirror = chance(rng, 0.5)

    def move(image: Array) -> Array:
        image = cv2.resize(image[top:height - bottom, left:width - right], None, fx=zoom, fy=zoom)
        return np.asarray(cv2.flip(image, 1) if mirror else image)

    for index in excerpt(rng, clip, length):
        mask = move(clip.masks[index])
        others = np.full_like(mask, UNKNOWN)
        for masks in clip.others:
            others = np.maximum(others, move(masks[index]))
        yield (cv2.transform(move(clip.frames[index]), colours),
               cv2.merge([mask, others] + [0 * mask] * (not clip.labelled[index])))


def footage(rng: Rng, sources: Sources, length: int) -> Clip:
    return played(rng, sources.clips[rng.integers(len(sources.clips))], length,
                  random_colours(rng, rng.uniform(0.4, 1.3)))


def dense_footage(rng: Rng, sources: Sources, length: int) -> Clip:
    """With a mask for every frame."""
    return played(rng, sources.dense_clips[rng.integers(len(sources.dense_clips))], length,
                  random_colours(rng, rng.uniform(0.4, 1.3)))


def real_caller(rng: Rng, sources: Sources, length: int) -> Clip:
    """In its own colours, for the person model."""
    return played(rng, sources.callers[rng.integers(len(sources.callers))], length, np.eye(3, 4))
