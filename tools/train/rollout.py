# SPDX-License-Identifier: MIT
"""Runs the tracker on clips, to collect examples or to score it."""

from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np

from arrays import Array
from layers import Rng, chance
from seeds import Segmenter, rough_mask
from sources import Sources, read_clip
from synthetic import make_clip
from tracker import Library, Tracker, iou

MIN_SEED_PIXELS = 300
MIN_START_IOU = 0.15  # a start below this has found something else
# A run ends after this many frames under this IoU, since a total failure teaches nothing more.
PATIENCE, FAILED = 8, 0.3


@dataclass
class Run:
    kind: str
    score: float
    examples: list[tuple[Array, Array]]


def choose_start(rng: Rng, kind: str) -> str:
    starts = {"mask": 0.62, "rough": 0.14, "box": 0.07, "mask and guide": 0.04,
              "rough and guide": 0.05, "guide": 0.08}
    if kind in ("call", "stage"):
        starts |= {"guide": 0.45, "face": 0.2 * (kind == "call")}
    weights = np.array(list(starts.values()))
    return str(rng.choice(list(starts), p=weights / weights.sum()))


def collect(library: Library, weights: Array, sources: Sources, rng: Rng) -> Run:
    """Tracks one new clip, and records a third of its frames."""
    kind, clip = make_clip(rng, sources)
    start = choose_start(rng, kind)
    preset = rng.choice(["fast", "balanced", "best"], p=[.3, .6, .1])
    if chance(rng, 0.3):
        # A bias makes the mask leak or erode, so that the network learns to recover (DART; Laskey
        # and others, 2017).
        kind, weights = "biased", weights.copy()
        weights[-1] += rng.uniform(0.5, 2) * rng.choice([1, 1, -1])
    tracker = Tracker(library, weights, preset, start == "face")
    run, scores = Run(start if start in ("guide", "face") else kind, np.nan, []), []
    frame, figures = next(clip)
    truth = cv2.extractChannel(figures, 0)
    if np.count_nonzero(truth > 127) < MIN_SEED_PIXELS:
        return run
    segmenter = Segmenter(rng, truth) if "guide" in start else None

    def guide_for(index: int, figures: Array) -> Array | None:
        return segmenter(index, figures) if segmenter else None

    mask = truth if "mask" in start else rough_mask(rng, truth) if "rough" in start else None
    box = tuple(cv2.boundingRect(truth)) if start == "box" else (0, 0, 0, 0)
    if iou(tracker.process(frame, mask, guide_for(0, figures), box), truth) < MIN_START_IOU:
        return run
    for index, (frame, figures) in enumerate(clip, 1):
        truth = cv2.extractChannel(figures, 0)
        alpha = tracker.process(frame, guide=guide_for(index, figures), record=chance(rng, 1 / 3))
        scores.append(iou(alpha, truth))
        if example := tracker.recorded(truth):
            run.examples.append(example)
        if len(scores) >= PATIENCE and max(scores[-PATIENCE:]) < FAILED:
            break
    run.score = float(np.mean(scores)) if scores else np.nan
    return run


def score(library: Library, weights: Array, folder: Path) -> float:
    """J from the first mask, without the first and last frames."""
    clip = read_clip(folder)
    tracker = Tracker(library, weights, "balanced")
    tracker.process(clip.frames[0], clip.masks[0])
    return float(np.mean([iou(tracker.process(frame), mask)
                          for frame, mask in zip(clip.frames[1:-1], clip.masks[1:-1])]))
