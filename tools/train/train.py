#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Trains the unary network on the tracker's own runs (DAgger; Ross, Gordon and Bagnell, 2011).

One process tracks new clips with the latest weights, while another learns from its recent runs.
"""

import argparse
import copy
import itertools
import multiprocessing
import queue
import time
from collections import defaultdict, deque
from pathlib import Path
from statistics import fmean

import cv2
import numpy as np
import torch
from torch.nn import functional

from arrays import Array
from network import UnaryNetwork
from optimizer import Optimizer
from rollout import Run, collect, score
from sources import Sources, add_source_arguments, clip_folders
from tracker import INPUT_SCALE, Library

Example = tuple[Array, Array]
BATCH = 8
REPLAY_EXAMPLES = 12_000  # about 7 GB
FIRST_EXAMPLES = 200
CHECKPOINT_SECONDS = 20
AVERAGING = 0.02  # the weights that are saved are a running mean


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add_source_arguments(parser)
    add = parser.add_argument
    add("--library", type=Path, default=Path("build/tools/train/libtracker-binding.so"))
    add("--score", type=Path, nargs="*", default=[], help="clips to score at the end")
    add("--start", type=Path, help="weights to go on from")
    add("--minutes", type=float, default=60)
    add("--rate", type=float, default=1, help="scales the learning rate")
    add("--seed", type=int, default=0)
    add("--output", type=Path, required=True, help="the weights file, rewritten at each checkpoint")
    return parser.parse_args()


def run_tracker(arguments: argparse.Namespace, runs: "multiprocessing.Queue[Run]") -> None:
    cv2.setNumThreads(1)
    library = Library(arguments.library)
    sources = Sources(arguments)
    for index in itertools.count():
        weights = np.frombuffer(arguments.output.read_bytes().split(b"\n", 1)[1], "<f2")
        runs.put(collect(library, weights, sources, np.random.default_rng([arguments.seed, index])))


def crop_size(example: Example) -> tuple[int, ...]:
    """Few sizes, since PyTorch prepares its kernels for each anew."""
    return tuple(int(np.clip(side // 32 * 32, 32, 128)) for side in example[1].shape)


def make_batch(rng: np.random.Generator, examples: list[Example]) -> tuple[torch.Tensor, ...]:
    """Inputs, truth and the weight of each example's pixels."""
    size = crop_size(examples[rng.integers(len(examples))])
    crops: list[Array] = []
    weights = []
    while len(crops) < BATCH:
        example = inputs, truth = examples[rng.integers(len(examples))]
        if crop_size(example) != size:
            continue
        top, left = (int(np.clip(rng.integers(-16, have - want + 17), 0, have - want))
                     for have, want in zip(truth.shape, size))
        crop = np.concatenate([inputs, truth.view("i1")[None]])
        crops.append(crop[:, top:top + size[0], left:left + size[1]][..., ::rng.choice([-1, 1])])
        # A pixel of a small subject counts for more, as it does in J.
        weights.append(np.sqrt(truth.size / np.prod(size) / (truth.sum() / 255 + 300)) / 100)
    batch = torch.from_numpy(np.stack(crops))
    inputs = batch[:, :-1].contiguous(memory_format=torch.channels_last).float() / INPUT_SCALE
    return inputs, batch[:, -1].view(torch.uint8) / 255, torch.tensor(weights, dtype=torch.float)


def learn(arguments: argparse.Namespace, network: UnaryNetwork, worker: multiprocessing.Process,
          runs: "multiprocessing.Queue[Run]") -> UnaryNetwork:
    rng = np.random.default_rng(arguments.seed)
    optimizer = Optimizer(network, [layer.weight for layer in network.layers[:-2]])
    mean = copy.deepcopy(network)
    examples: list[Example] = []
    scores: dict[str, deque[float]] = defaultdict(lambda: deque(maxlen=60))
    losses: deque[float] = deque(maxlen=200)
    began = saved = time.monotonic()
    steps = clips = 0
    while (done := (time.monotonic() - began) / 60 / arguments.minutes) < 1:
        if not worker.is_alive():
            raise SystemExit("the process that runs the tracker has ended")
        try:
            run = runs.get(len(examples) < FIRST_EXAMPLES, 1)
            examples += [example for example in run.examples if min(example[1].shape) >= 32]
            del examples[:-REPLAY_EXAMPLES]
            if run.examples:
                scores[run.kind].append(run.score)
            clips += 1
        except queue.Empty:
            pass
        if len(examples) < FIRST_EXAMPLES:
            continue
        inputs, truth, weights = make_batch(rng, examples)
        errors = functional.binary_cross_entropy_with_logits(network(inputs), truth,
                                                             reduction="none")
        loss = (errors.sum((1, 2)) * weights).mean()
        loss.backward()
        steps += 1
        optimizer.step(arguments.rate * min(steps / 50, 1.02 - done))
        losses.append(loss.item())
        for kept, latest in zip(mean.parameters(), network.parameters()):
            kept.data.lerp_(latest.data, AVERAGING)
        if time.monotonic() - saved > CHECKPOINT_SECONDS:
            saved = time.monotonic()
            mean.save(arguments.output)
            kinds = "  ".join(f"{kind} {fmean(j):.3f}" for kind, j in sorted(scores.items()))
            print(f"{done:4.0%}  {steps} steps  {clips} clips  loss {fmean(losses):.4f}  "
                  f"J: {kinds}", flush=True)
    return mean


def main() -> None:
    arguments = parse_arguments()
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(arguments.seed)
    library = Library(arguments.library)
    network = UnaryNetwork(library.names).to(memory_format=torch.channels_last)
    if arguments.start:
        network.load(arguments.start)
    network.save(arguments.output)

    runs: "multiprocessing.Queue[Run]" = multiprocessing.Queue(8)
    worker = multiprocessing.Process(target=run_tracker, args=(arguments, runs), daemon=True)
    worker.start()
    network = learn(arguments, network, worker, runs)
    worker.terminate()
    network.save(arguments.output)
    for folder in clip_folders(arguments.score, []):
        print(f"{folder}  J {score(library, network.flat(), folder):.3f}", flush=True)


if __name__ == "__main__":
    main()
