# SPDX-License-Identifier: MIT
"""Batches of the tracker's recorded frames, and the unary network's loss on them."""

from typing import NamedTuple

import numpy as np
import torch
from torch.nn import functional

from arrays import Array
from compositing import UNKNOWN
from layers import Rng
from precision import FAST_FLOAT
from rollout import Example
from tracker import INPUT_SCALE

BATCH = 8
DISTRACTOR_WEIGHT = 0.6  # beside the subject's loss, which has four times the pixels
UNKNOWN_WEIGHT = 0.1  # of a pixel of real footage, which may belong to an unlabelled distractor
COARSE_EDGE_WEIGHT = 0.2  # of a pixel on a model-labelled boundary


class Batch(NamedTuple):
    inputs: torch.Tensor
    truth: torch.Tensor  # as in compositing.py, from 0 to 255
    weights: torch.Tensor  # of each example
    is_coarse: torch.Tensor


def crop_size(example: Example) -> tuple[int, ...]:
    """Few sizes, since PyTorch prepares its kernels for each anew."""
    return tuple(int(np.clip(side // 32 * 32, 32, 128)) for side in example.truth.shape[:2])


def stacked(crops: list[Array], dtype: torch.dtype) -> torch.Tensor:
    return torch.from_numpy(np.stack(crops)).to(dtype).permute(0, 3, 1, 2)


def make_batch(rng: Rng, examples: list[Example]) -> Batch:
    size = crop_size(examples[rng.integers(len(examples))])
    chosen: list[Example] = []
    while len(chosen) < BATCH:
        if crop_size(example := examples[rng.integers(len(examples))]) == size:
            chosen.append(example)
    inputs, truths, weights = [], [], []
    for whole, truth, _ in chosen:
        top, left = (int(np.clip(rng.integers(-16, have - want + 17), 0, have - want))
                     for have, want in zip(truth.shape, size))
        window, direction = np.s_[top:top + size[0], left:left + size[1]], rng.choice([-1, 1])
        inputs.append(whole[window][:, ::direction])
        truths.append(truth[window][:, ::direction])
        # A pixel of a small subject counts for more, as it does in J.
        subject = truth[..., 0]
        weights.append(np.sqrt(subject.size / np.prod(size) / (subject.sum() / 255 + 300)) / 100)
    return Batch(stacked(inputs, FAST_FLOAT).div_(INPUT_SCALE), stacked(truths, torch.float32),
                 torch.tensor(weights, dtype=torch.float),
                 torch.tensor([example.is_coarse for example in chosen]))


def unary_loss(batch: Batch, logits: torch.Tensor, distractors: torch.Tensor) -> torch.Tensor:
    def error(logits: torch.Tensor, truth: torch.Tensor, weight: torch.Tensor) -> torch.Tensor:
        errors = functional.binary_cross_entropy_with_logits(logits.float(), truth, weight,
                                                             reduction="none")
        return (errors.sum((1, 2)) * batch.weights).mean()

    subject, others = batch.truth[:, 0] / 255, batch.truth[:, 1]
    nearby = functional.avg_pool2d(subject, 3, 1, 1, count_include_pad=False)
    on_edge = ((nearby - 0.5).abs() < 0.4) & batch.is_coarse[:, None, None]
    unknown = ((others - UNKNOWN).abs() < 20) * (1 - subject)
    others = ((others - UNKNOWN) / (255 - UNKNOWN)).clamp(0) * (1 - subject)
    others, unknown = functional.avg_pool2d(torch.stack([others, unknown]), 2)
    return (error(logits, subject, 1 - on_edge * (1 - COARSE_EDGE_WEIGHT))
            + DISTRACTOR_WEIGHT * error(distractors, others, 1 - unknown * (1 - UNKNOWN_WEIGHT)))
