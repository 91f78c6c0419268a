#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Trains the unary network on the tracker's own runs (DAgger; Ross, Gordon and Bagnell, 2011).

Two processes track new clips with the latest weights, while another learns from their recent runs.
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

from clips import CALLER, GENERAL
from network import UnaryNetwork
from optimizer import Optimizer
from precision import mixed_precision
from rollout import Example, Run, collect, score
from sources import Sources, add_source_arguments, clip_folders
from tracker import Library
from unary_loss import BATCH, make_batch, unary_loss
from weights_file import read_weights

REPLAY_EXAMPLES = 10_000  # about 6 GB
FIRST_EXAMPLES = 200
# A clip's frames are much alike, so a few clips are soon learned by heart. The learning rate grows
# until there are this many examples, and learning waits once each has been used so often.
VARIED_EXAMPLES = 4000
USES = 6
WORKERS = 2
CHECKPOINT_SECONDS = 20
AVERAGING = 0.02  # the weights that are saved are a running mean


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add_source_arguments(parser)
    add = parser.add_argument
    add("--library", type=Path, default=Path("build/tools/train/libtracker-binding.so"))
    add("--person-model", type=Path, help="person.onnx, to train with its own guides")
    add("--caller", action="store_true", help="train the weights that the person model guides")
    add("--score", type=Path, nargs="*", default=[], help="clips to score at the end")
    add("--start", type=Path, help="weights to go on from")
    add("--minutes", type=float, default=60)
    add("--steps", type=int, help="stop after this many, even if there is time left")
    add("--rate", type=float, default=1, help="scales the learning rate")
    add("--seed", type=int, default=0)
    add("--output", type=Path, required=True, help="the weights file, rewritten at each checkpoint")
    arguments = parser.parse_args()
    if arguments.caller and not arguments.person_model:
        parser.error("--caller needs --person-model")
    return arguments


def run_tracker(arguments: argparse.Namespace, sources: Sources, worker: int,
                runs: "multiprocessing.Queue[Run]") -> None:
    library = Library(arguments.library)
    for index in itertools.count(worker, WORKERS):
        weights = read_weights(arguments.output)[1]
        rng = np.random.default_rng([arguments.seed, index])
        runs.put(collect(library, weights, sources, rng, CALLER if arguments.caller else GENERAL,
                         arguments.person_model))


def learn(arguments: argparse.Namespace, network: UnaryNetwork,
          workers: list[multiprocessing.context.ForkProcess],
          runs: "multiprocessing.Queue[Run]") -> UnaryNetwork:
    rng = np.random.default_rng(arguments.seed)
    optimizer = Optimizer(network, network.hidden_kernels())
    mean = copy.deepcopy(network)
    examples: list[Example] = []
    scores: dict[str, deque[float]] = defaultdict(lambda: deque(maxlen=60))
    losses: deque[float] = deque(maxlen=200)
    began = saved = time.monotonic()
    steps = clips = collected = 0
    while (done := (time.monotonic() - began) / 60 / arguments.minutes) < 1:
        if steps == arguments.steps:
            break
        if not all(worker.is_alive() for worker in workers):
            raise SystemExit("a process that runs the tracker has ended")
        must_wait = collected < FIRST_EXAMPLES or steps * BATCH > collected * USES
        try:
            run = runs.get(must_wait, 1)
            collected += len(run.examples)
            examples += [example for example in run.examples if min(example.truth.shape[:2]) >= 32]
            del examples[:-REPLAY_EXAMPLES]
            if run.examples:
                scores[run.kind].append(run.score)
            clips += 1
        except queue.Empty:
            pass
        if must_wait or not examples:
            continue
        batch = make_batch(rng, examples)
        with mixed_precision():
            outputs = network(batch.inputs)
        loss = unary_loss(batch, *outputs)
        loss.backward()
        steps += 1
        optimizer.step(arguments.rate * min(steps / 50, collected / VARIED_EXAMPLES, 1.02 - done))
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
    cv2.setNumThreads(1)
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(arguments.seed)
    library = Library(arguments.library)
    network = UnaryNetwork(library.names).to(memory_format=torch.channels_last)
    if arguments.start:
        network.load(arguments.start)
    network.save(arguments.output)

    # Forked workers share the footage, which takes gigabytes.
    sources, context = Sources(arguments), multiprocessing.get_context("fork")
    runs: "multiprocessing.Queue[Run]" = context.Queue(8)
    workers = [context.Process(target=run_tracker, args=(arguments, sources, worker, runs),
                               daemon=True) for worker in range(WORKERS)]
    for worker in workers:
        worker.start()
    network = learn(arguments, network, workers, runs)
    for worker in workers:
        worker.terminate()
    network.save(arguments.output)
    for folder in clip_folders(arguments.score, []):
        print(f"{folder}  J {score(library, network.flat(), folder):.3f}", flush=True)


if __name__ == "__main__":
    main()
