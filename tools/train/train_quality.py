#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Fits the estimate of J that `confidence` reports, on the tracker's runs over training clips.

The file is an empty line, and then little-endian 16-bit floats: each feature's mean, and then its
scale; for each hidden unit its weights, its bias and its weight in the output; the output's bias.
"""

import argparse
from pathlib import Path

import cv2
import numpy as np
import torch
from torch import nn
from torch.nn import functional

from arrays import Array
from rollout import collect
from sources import Sources, add_source_arguments
from tracker import Library

HIDDEN = 32
LIMIT = 4  # deviations from a feature's mean
REAL_SHARE = 0.5
# The frames of a clip are alike, so a few hundred clips are easy to learn by heart.
DROPOUT, NOISE, WEIGHT_DECAY = 0.2, 0.3, 0.1
# The tracker does better on the clips that it has learned from than on new ones. This weight on the
# frames that it gets wrong makes up for that.
FAILURE_WEIGHT = 4


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add_source_arguments(parser)
    add = parser.add_argument
    add("--library", type=Path, default=Path("build/tools/train/libtracker-binding.so"))
    add("--unary", type=Path, default=Path("lib/propagate/adaptive/unary_weights.bin"))
    add("--person-model", type=Path)
    add("--runs", type=int, default=800)
    add("--steps", type=int, default=3000)
    add("--seed", type=int, default=0)
    add("--output", type=Path, required=True)
    return parser.parse_args()


def gather(arguments: argparse.Namespace) -> tuple[Array, Array]:
    """The features and the J of each frame."""
    library, sources = Library(arguments.library), Sources(arguments)
    weights = np.frombuffer(arguments.unary.read_bytes().split(b"\n", 1)[1], "<f2")
    pairs = []
    for index in range(arguments.runs):
        rng = np.random.default_rng([arguments.seed, index])
        pairs += collect(library, weights, sources, rng, arguments.person_model,
                         REAL_SHARE).qualities
    return np.array([pair[0] for pair in pairs]), np.array([pair[1] for pair in pairs], "f4")


def fit(features: Array, scores: Array, steps: int) -> Array:
    """Returns the file's numbers."""
    mean, scale = features.mean(0).astype("f2"), (1 / (features.std(0) + 0.02)).astype("f2")
    inputs = torch.from_numpy((features - mean) * scale).clamp(-LIMIT, LIMIT)
    targets = torch.from_numpy(scores)
    hidden, output = nn.Linear(len(mean), HIDDEN), nn.Linear(HIDDEN, 1)
    network = nn.Sequential(nn.Dropout(DROPOUT), hidden, nn.ReLU(), output)
    optimizer = torch.optim.AdamW(network.parameters(), weight_decay=WEIGHT_DECAY)
    for step in range(steps):
        optimizer.param_groups[0]["lr"] = 0.005 * (1 - step / steps)
        chosen = torch.randint(len(targets), (256,))
        batch, wanted = inputs[chosen], targets[chosen]
        functional.binary_cross_entropy_with_logits(
            network(batch + NOISE * torch.randn_like(batch))[:, 0], wanted,
            1 + FAILURE_WEIGHT * (1 - wanted)).backward()
        optimizer.step()
        optimizer.zero_grad()
    units = torch.column_stack([hidden.weight, hidden.bias, output.weight[0]])
    return np.concatenate([mean, scale, units.detach().flatten(), output.bias.detach()])


def main() -> None:
    arguments = parse_arguments()
    cv2.setNumThreads(1)
    torch.set_num_threads(1)
    torch.manual_seed(arguments.seed)
    numbers = fit(*gather(arguments), arguments.steps)
    arguments.output.write_bytes(b"\n" + numbers.astype("<f2").tobytes())


if __name__ == "__main__":
    main()
