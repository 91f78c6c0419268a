# SPDX-License-Identifier: MIT
"""Subjects that are only a part of a figure, such as a shirt or a face."""

from dataclasses import replace

import cv2
import numpy as np

from arrays import Array
from layers import Layer, Rng


def colours_of(sprite: Array) -> Array:
    return np.asarray(cv2.cvtColor(cv2.GaussianBlur(sprite[..., :3], (0, 0), 2), cv2.COLOR_BGR2Lab))


def patch_of(sprite: Array, colour: Array, tolerance: float) -> Array:
    """1 in the main areas of about this colour."""
    distance = cv2.transform(cv2.absdiff(colours_of(sprite), (*colour.tolist(), 0)),
                             np.array([[0.25, 1, 1]]))
    alike = cv2.medianBlur(((distance < tolerance) & (sprite[..., 3] > 127)).astype("u1"), 7)
    _, numbers, statistics, _ = cv2.connectedComponentsWithStats(alike)
    areas = statistics[:, cv2.CC_STAT_AREA]
    areas[0] = 0
    return np.asarray((areas > areas.max() / 8)[numbers], "u1")


def split(rng: Rng, whole: Layer) -> list[Layer]:
    """Leaves what has one colour as the subject, if that is a fair part of the figure."""
    first = whole.sprites[whole.sprite_index[0]]
    solid, colours = first[..., 3] > 127, colours_of(first)
    points = np.argwhere(solid)
    for point in rng.choice(points, 6) if len(points) else points:
        colour, tolerance = colours[tuple(point)], rng.uniform(14, 28)
        patch = patch_of(first, colour, tolerance)
        # A colour that merely fades into another gives a patch with no true boundary.
        wider = patch_of(first, colour, 1.3 * tolerance)
        if 0.15 < patch.sum() / solid.sum() < 0.75 and wider.sum() < 1.25 * patch.sum():
            used, order = np.unique(whole.sprite_index, return_inverse=True)
            parts = [whole.sprites[index].copy() for index in used]
            for part in parts:
                part[..., 3] *= patch_of(part, colour, tolerance)
            return [replace(whole, is_subject=False),
                    replace(whole, sprites=parts, sprite_index=order)]
    return [whole]
