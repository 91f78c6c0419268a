# SPDX-License-Identifier: MIT
"""Seeds and guides, made by corrupting the true masks."""

import cv2
import numpy as np

from arrays import Array
from compositing import UNKNOWN
from layers import Rng, chance, log_uniform


def smooth_noise(rng: Rng, shape: tuple[int, ...], cells: int, channels: int = 1) -> Array:
    knots = rng.standard_normal((cells, cells * 16 // 9, channels), "f4")
    return np.asarray(cv2.resize(knots, shape[1::-1], interpolation=cv2.INTER_CUBIC))


def displaced(mask: Array, offsets: Array) -> Array:
    grid = np.dstack(list(np.indices(mask.shape, "f4")[::-1]))
    return np.asarray(cv2.remap(mask, (grid + offsets).astype("f4"), None, cv2.INTER_LINEAR,
                                borderMode=cv2.BORDER_REPLICATE))


def rough_mask(rng: Rng, mask: Array) -> Array:
    """A seed with the errors of a quick hand."""
    extent = np.sqrt(np.count_nonzero(mask))
    offsets = smooth_noise(rng, mask.shape, 9, 2) * extent * rng.uniform(0.005, 0.04)
    return displaced(mask, offsets + rng.normal(0, 4, 2) * chance(rng, 0.5))


class Segmenter:
    """Imitates a segmentation network. It is coarse and runs only now and then. It misses parts
    and marks the background nearby, for single frames and for the whole clip, and it may mark the
    other figures too."""

    def __init__(self, rng: Rng, first_mask: Array) -> None:
        self.rng = rng
        self.interval = int(rng.choice([1, 2, 3, 4, 6, 8, 8, 15]))
        self.shape = first_mask.shape[0] // 3, first_mask.shape[1] // 3
        self.extent = np.sqrt(np.count_nonzero(first_mask)) / 3
        self.softness = rng.uniform(0.5, 2)
        self.jitter = self.extent * log_uniform(rng, 0.003, 0.02)
        self.flicker = log_uniform(rng, 0.5, 3.5)
        self.bias = smooth_noise(rng, self.shape, 6) * log_uniform(rng, 0.5, 4)
        self.offsets = smooth_noise(rng, self.shape, 9, 2) * self.jitter
        self.marks_others = chance(rng, 0.75)
        self.misses_thin_parts = rng.uniform(0, 4) * chance(rng, 0.5)
        self.runs = 0

    def __call__(self, index: int, figures: Array) -> Array | None:
        if index % self.interval:
            return None
        rng = self.rng
        truth, others = cv2.split(figures)
        if self.marks_others and index:
            truth = np.maximum(truth, others * (others > UNKNOWN + 20))
        mask = cv2.resize(truth, self.shape[::-1], interpolation=cv2.INTER_AREA)
        mask = displaced(mask, self.offsets + smooth_noise(rng, self.shape, 12, 2) * self.jitter)
        mask = mask.astype("f4") / 255
        # Thin parts, and the background close to the subject, are the least certain.
        logits = 8 * cv2.GaussianBlur(mask, (0, 0), self.softness) - 8 - self.misses_thin_parts
        logits += 8 * cv2.blur(mask, (int(self.extent * 0.3) | 1,) * 2)
        # The first guess is often the worst.
        flicker = self.flicker * (2.5 if self.runs == 0 or chance(rng, 0.05) else 1)
        self.runs += 1
        logits += self.bias + smooth_noise(rng, self.shape, int(rng.integers(4, 9))) * flicker
        return np.asarray(cv2.resize((255 / (1 + np.exp(-logits))).astype("u1"), truth.shape[::-1]))
