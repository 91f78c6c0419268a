#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Trains a matting network, on one core.

It makes new examples with the latest weights and learns from recent ones in turn, since the matte
of one frame is an input for the next.
"""

import argparse
import ctypes
import time
from collections import deque
from pathlib import Path
from statistics import fmean

import cv2
import numpy as np
import torch

from matting_examples import Example, Recorder, SoftSources, seed_examples, tracked_examples
from matting_loss import loss_of
from optimizer import Optimizer
from sources import Sources, add_source_arguments
from sparse_network import SparseNetwork

# For each network: its blocks, its sources, what makes its examples, and the examples in a batch.
NETWORKS = {"edge": (4, SoftSources, tracked_examples, 16), "seed": (7, Sources, seed_examples, 6)}
REPLAY_EXAMPLES = 30_000  # about 5 GB
USES_PER_EXAMPLE = 8
CHECKPOINT_SECONDS = 30


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("network", choices=NETWORKS)
    add_source_arguments(parser)
    add = parser.add_argument
    add("--library", type=Path, default=Path("build/tools/train/libtracker-binding.so"))
    add("--start", type=Path, help="weights to go on from")
    add("--minutes", type=float, default=30)
    add("--steps", type=int, help="stop after this many, even if there is time left")
    add("--rate", type=float, default=1, help="scales the learning rate")
    add("--seed", type=int, default=0)
    add("--output", type=Path, required=True, help="the weights file, rewritten at each checkpoint")
    return parser.parse_args()


def main() -> None:
    arguments = parse_arguments()
    cv2.setNumThreads(1)
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(arguments.seed)
    rng = np.random.default_rng(arguments.seed)
    blocks, source_class, make_examples, batch = NETWORKS[arguments.network]
    sources = source_class(arguments)
    library = ctypes.CDLL(str(arguments.library))
    network = SparseNetwork(library, blocks)
    if arguments.start:
        network.load(arguments.start)
    optimizer = Optimizer(network, [layer.weight for layer in network.pointwise[:-1]])

    examples: list[Example] = []
    errors: deque[float] = deque(maxlen=500)
    began = saved = time.monotonic()
    steps = made = 0
    while (done := (time.monotonic() - began) / 60 / arguments.minutes) < 1:
        if steps == arguments.steps:
            break
        if steps * batch >= made * USES_PER_EXAMPLE:
            new = make_examples(rng, Recorder(library, network.flat()), sources)
            made -= len(examples)
            examples += [example for example in new if len(example.corners)]
            made += len(examples)
            del examples[:-REPLAY_EXAMPLES]
            continue
        # Recent examples are preferred, since their last mattes are like the network's own.
        picks = (np.sqrt(rng.random(batch)) * len(examples)).astype(int)
        loss, error = loss_of(network, [examples[pick] for pick in picks])
        loss.backward()
        steps += 1
        optimizer.step(arguments.rate * min(steps / 50, 1.01 - done))
        errors.append(error)
        if time.monotonic() - saved > CHECKPOINT_SECONDS:
            saved = time.monotonic()
            network.save(arguments.output)
            print(f"{done:4.0%}  {steps} steps  {made} examples  error {fmean(errors):.4f}",
                  flush=True)
    network.save(arguments.output)


if __name__ == "__main__":
    main()
