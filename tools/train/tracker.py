# SPDX-License-Identifier: MIT
"""The real Tracker, through the C functions of tracker_binding.cpp."""

import ctypes
from pathlib import Path

import cv2
import numpy as np

from arrays import Array

INPUT_SCALE = 50  # the network's inputs are recorded as bytes, in steps of 1 / this
PRESETS = {"fast": 0, "balanced": 1, "best": 2}


def pointer(array: Array | None) -> ctypes.c_void_p:
    return ctypes.c_void_p(None if array is None else array.ctypes.data)


class Library:
    def __init__(self, path: Path) -> None:
        self.c = ctypes.CDLL(str(path))
        self.c.mrfInputNames.restype = ctypes.c_char_p
        self.c.mrfNewTracker.restype = ctypes.c_void_p
        self.names: list[str] = self.c.mrfInputNames().decode().split()


class Tracker:
    def __init__(self, library: Library, weights: Array, preset: str,
                 seed_from_faces: bool = False, person_model: Path | None = None) -> None:
        self.library = library
        weights = weights.astype("f4")
        self.handle = ctypes.c_void_p(
            library.c.mrfNewTracker(pointer(weights), len(weights), PRESETS[preset],
                                    seed_from_faces, person_model and bytes(person_model)))

    def __del__(self) -> None:
        self.library.c.mrfFreeTracker(self.handle)

    def process(self, frame: Array, mask: Array | None = None,
                guide: Array | None = None, box: tuple[int, ...] = (0, 0, 0, 0),
                record: bool = False) -> Array:
        """Returns the alpha of a BGR frame."""
        frame = np.ascontiguousarray(frame)
        alpha = np.zeros(frame.shape[:2], "u1")
        self.library.c.mrfProcess(self.handle, pointer(frame), *alpha.shape[::-1], pointer(mask),
                                  pointer(guide), (ctypes.c_int * 4)(*box), record, pointer(alpha))
        return alpha

    def quality_features(self) -> Array:
        """What the last frame's confidence was estimated from. It is empty with no subject."""
        features = np.empty(1024, "f4")
        count = self.library.c.mrfQualityFeatures(self.handle, pointer(features), len(features))
        return features[:count].copy()

    def recorded(self, truth: Array) -> tuple[Array, Array] | None:
        """The inputs of the last frame, if it was recorded, and the truth under them."""
        region = (ctypes.c_int * 5)()
        if not self.library.c.mrfRecordedRegion(self.handle, region):
            return None
        left, top, step, width, height = region
        inputs = np.empty((len(self.library.names), height, width), "i1")
        self.library.c.mrfRecordedInputs(self.handle, ctypes.c_float(INPUT_SCALE), pointer(inputs))
        part = truth[top:top + height * step, left:left + width * step]
        part = cv2.copyMakeBorder(part, 0, height * step - part.shape[0], 0,
                                  width * step - part.shape[1], cv2.BORDER_REPLICATE)
        return (np.ascontiguousarray(inputs.transpose(1, 2, 0)),
                cv2.resize(part, (width, height), interpolation=cv2.INTER_AREA))


def iou(alpha: Array, truth: Array) -> float:
    a, b = alpha > 127, truth > 127
    either = np.count_nonzero(a | b)
    return np.count_nonzero(a & b) / either if either else 1.0
