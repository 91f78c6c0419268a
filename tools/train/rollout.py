# SPDX-License-Identifier: MIT
"""Runs the tracker on clips, to collect examples or to score it."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np

from arrays import Array
from clips import Shares, make_clip
from layers import Rng, chance
from network import distractor_bias_index
from seeds import Segmenter, rough_mask
from sources import Sources, read_clip
from tracker import Library, Tracker, iou

MIN_SEED_PIXELS = 300
MIN_START_IOU = 0.15  # a start below this has found something else
# A run ends after this many frames under this IoU, since a total failure teaches nothing more.
PATIENCE, FAILED = 8, 0.3


class Example(NamedTuple):
    inputs: Array  # channels last, as in the truth
    truth: Array
    is_coarse: bool  # model-labelled


@dataclass
class Run:
    kind: str
    score: float
    examples: list[Example]
    qualities: list[tuple[Array, float]] = field(default_factory=list)  # features, and their J


def choose_start(rng: Rng, kind: str, person_share: float) -> str:
    if kind in ("caller", "portrait", "real_caller") and chance(rng, person_share):
        return "person"
    starts = {"mask": 0.62, "rough": 0.14, "box": 0.07, "mask and guide": 0.04,
              "rough and guide": 0.05, "guide": 0.08}
    if kind in ("call", "stage"):
        starts |= {"guide": 0.45, "face": 0.2 * (kind == "call")}
    weights = np.array(list(starts.values()))
    return str(rng.choice(list(starts), p=weights / weights.sum()))


def is_labelled(figures: Array) -> bool:
    return figures.shape[2] == 2


def collect(library: Library, weights: Array, sources: Sources, rng: Rng, shares: Shares,
            person_model: Path | None) -> Run:
    """Tracks one new clip, and records a third of its frames, or those that have masks."""
    kind, clip = make_clip(rng, sources, shares)
    start = choose_start(rng, kind, shares.person_model * bool(person_model))
    preset = rng.choice(["fast", "balanced", "best"], p=[.3, .6, .1])
    if chance(rng, 0.3):
        # A bias makes the mask leak or erode, so that the network learns to recover (DART; Laskey
        # and others, 2017).
        kind, weights = "biased", weights.copy()
        weights[-1] += rng.uniform(0.5, 2) * rng.choice([1, 1, -1])
    elif chance(rng, 0.2):
        # Likewise, it learns to take back parts of the subject that it has marked as distractors.
        kind, weights = "biased", weights.copy()
        weights[distractor_bias_index(len(library.names))] += rng.uniform(1, 3)
    tracker = Tracker(library, weights, preset, start == "face",
                      person_model if start == "person" else None)
    run, scores = Run(start if start in ("guide", "face", "person") else kind, np.nan, []), []
    frame, figures = next(clip)
    truth = cv2.extractChannel(figures, 0)
    if np.count_nonzero(truth > 127) < MIN_SEED_PIXELS or not is_labelled(figures):
        return run
    segmenter = Segmenter(rng, truth) if "guide" in start else None

    def guide_for(index: int, figures: Array) -> Array | None:
        return segmenter(index, figures) if segmenter and is_labelled(figures) else None

    mask = truth if "mask" in start else rough_mask(rng, truth) if "rough" in start else None
    box = tuple(cv2.boundingRect(truth)) if start == "box" else (0, 0, 0, 0)
    if iou(tracker.process(frame, mask, guide_for(0, figures), box), truth) < MIN_START_IOU:
        return run
    is_dense = True
    for index, (frame, figures) in enumerate(clip, 1):
        truth = cv2.extractChannel(figures, 0)
        is_dense &= is_labelled(figures)
        record = is_labelled(figures) and (not is_dense or chance(rng, 1 / 3))
        alpha = tracker.process(frame, guide=guide_for(index, figures), record=record)
        if not is_labelled(figures):
            continue
        scores.append(iou(alpha, truth))
        if len(features := tracker.quality_features()):
            run.qualities.append((features, scores[-1]))
        if recorded := tracker.recorded(figures):
            run.examples.append(Example(*recorded, not is_dense))
        if len(scores) >= PATIENCE and max(scores[-PATIENCE:]) < FAILED:
            break
    run.score = float(np.mean(scores)) if scores else np.nan
    return run


def score(library: Library, weights: Array, folder: Path) -> float:
    """J from the first mask, without the first and last frames."""
    clip = read_clip(folder)
    tracker = Tracker(library, weights, "balanced")
    tracker.process(clip.frames[0], clip.masks[0])
    scores = [iou(tracker.process(frame), mask)
              for frame, mask in zip(clip.frames[1:-1], clip.masks[1:-1])]
    return float(np.mean(scores, where=clip.labelled[1:-1]))
