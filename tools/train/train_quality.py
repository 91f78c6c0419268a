#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Fits the estimate of J that `confidence` reports, on the tracker's runs over training clips.

The weights file names no inputs. Its numbers are each feature's mean, and then its scale, and then
its weight; and the bias.
"""

import argparse
from pathlib import Path

import cv2
import numpy as np

from arrays import Array
from clips import CALLER, GENERAL
from footage import footage
from layers import chance
from rollout import collect
from sources import Sources, add_source_arguments
from tracker import Library
from weights_file import read_weights, write_weights

SHIPPED = Path(__file__).resolve().parents[2] / "lib/propagate/adaptive"
LIMIT = 4  # deviations from a feature's mean
REAL_SHARE = 0.8  # of real footage, beside the usual shares of the other kinds
CALLER_RUNS = 0.12
# The model is linear: one with a hidden layer fits these clips better, and new footage worse.
RIDGE = 0.03
MARGIN = 0.01  # keeps the logit of J finite
# The tracker does better on the clips that it has learned from than on new ones. This weight on the
# frames that it gets wrong makes up for that.
FAILURE_WEIGHT = 4


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add_source_arguments(parser)
    add = parser.add_argument
    add("--library", type=Path, default=Path("build/tools/train/libtracker-binding.so"))
    add("--unary", type=Path, default=SHIPPED / "unary_weights.bin")
    add("--caller", type=Path, default=SHIPPED / "caller_weights.bin")
    add("--person-model", type=Path)
    add("--runs", type=int, default=1000)
    add("--seed", type=int, default=0)
    add("--output", type=Path, required=True)
    return parser.parse_args()


def gather(arguments: argparse.Namespace) -> tuple[Array, Array]:
    """The features and the J of each frame."""
    library, sources = Library(arguments.library), Sources(arguments)
    general = (read_weights(arguments.unary)[1],
               GENERAL._replace(kinds=GENERAL.kinds | {footage: REAL_SHARE}))
    caller = read_weights(arguments.caller)[1], CALLER
    pairs = []
    for index in range(arguments.runs):
        rng = np.random.default_rng([arguments.seed, index])
        weights, shares = caller if arguments.person_model and chance(rng, CALLER_RUNS) else general
        pairs += collect(library, weights, sources, rng, shares, arguments.person_model).qualities
    return np.array([pair[0] for pair in pairs]), np.array([pair[1] for pair in pairs], "f4")


def fit(features: Array, scores: Array) -> Array:
    """Returns the file's numbers."""
    mean, scale = features.mean(0).astype("f2"), (1 / (features.std(0) + 0.02)).astype("f2")
    inputs = np.column_stack([np.clip((features - mean) * scale, -LIMIT, LIMIT),
                              np.ones(len(scores))])
    logits = np.log((scores + MARGIN) / (1 + MARGIN - scores))
    weights = 1 + FAILURE_WEIGHT * (1 - scores)
    weighted = inputs.T * weights / weights.sum()
    penalty = np.diag([RIDGE] * len(mean) + [0])
    solution = np.linalg.solve(weighted @ inputs + penalty, weighted @ logits)
    return np.concatenate([mean, scale, solution])


def main() -> None:
    arguments = parse_arguments()
    cv2.setNumThreads(1)
    write_weights(arguments.output, [], fit(*gather(arguments)))


if __name__ == "__main__":
    main()
