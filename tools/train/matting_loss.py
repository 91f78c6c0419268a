# SPDX-License-Identifier: MIT
"""Turns a matting network's outputs into alpha, as lib/matte does, and scores that."""

from typing import Any

import numpy as np
import torch

from matting_examples import Example
from sparse_network import SparseNetwork

# As in lib/matte/matting_network.h and .cpp.
CERTAIN, MAX_POSITION, MIN_RATE, FADE_WIDTH = 1.1, 1.5, 0.1, 0.3
TEMPORAL_WEIGHT = 0.8
SQUARED_WEIGHT = 0.3  # the absolute error alone would make every doubtful pixel hard
# Pure pixels are drawn towards certainty, where detail in the picture cannot show through.
CERTAINTY_WEIGHT = 0.06
LEAK = 0.2


class Clamp(torch.autograd.Function):  # type: ignore[misc]
    """Outside the range, passes a part of the gradient that leads back into it."""

    @staticmethod
    def forward(context: Any, values: torch.Tensor, low: float, high: float) -> torch.Tensor:
        clamped = values.clamp(low, high)
        context.save_for_backward(values - clamped)
        return clamped

    @staticmethod
    def backward(context: Any, gradient: torch.Tensor) -> tuple[torch.Tensor | None, ...]:
        (excess,) = context.saved_tensors
        return gradient * ((excess == 0) + LEAK * (excess * gradient > 0)), None, None


def joined(examples: list[Example], name: str, first_row: bool = False) -> torch.Tensor:
    parts = [getattr(example, name) for example in examples]
    return torch.from_numpy(np.concatenate([parts[0][:1] * 0] * first_row + parts)).float()


def loss_of(network: SparseNetwork, examples: list[Example]) -> tuple[torch.Tensor, float]:
    """The loss, and the mean absolute error of alpha."""
    firsts = np.cumsum([0] + [len(example.features) for example in examples], dtype="i4")
    neighbours = np.concatenate([np.zeros((3, 1, 9), "i4")] + [
        (example.neighbours + first) * (example.neighbours > 0)
        for example, first in zip(examples, firsts)], 1, dtype="i4")
    corners = torch.from_numpy(np.concatenate(
        [example.corners + first for example, first in zip(examples, firsts)], dtype="i8"))
    features = joined(examples, "features", True)
    positions = joined(examples, "positions", True).clamp(-MAX_POSITION, MAX_POSITION)
    outputs = network(torch.from_numpy(neighbours), features)
    lines = positions.shape[1]
    offset, rate, gains, slopes, _ = outputs.split([1, 1, lines, lines, 14 - 2 * lines], 1)
    value = Clamp.apply(offset + (gains * positions).sum(1, True), -CERTAIN, CERTAIN)
    truth, *last = (joined(examples, "alphas") / 255).T

    if last:
        doubt = ((CERTAIN - value.abs()) / FADE_WIDTH).clamp(max=1)
        rate = torch.maximum(Clamp.apply(rate, MIN_RATE, 1), 1 - doubt)
        terms = torch.cat([value, rate, slopes * doubt], 1).index_select(0, corners.flatten())
        terms = terms.view(*corners.shape, -1) * joined(examples, "weights")[..., None]
        value, rate, slopes = terms.tensor_split([1, 2], 2)
        value = value.sum((1, 2)) + (slopes * joined(examples, "shifts")).sum((1, 2))
        alpha = torch.lerp(last[1], Clamp.apply(value + 0.5, 0, 1), rate.sum((1, 2)))
    else:
        # A seed's outline does not move. The first feature is the side that a pixel is on.
        value, side = value[corners[:, 0], 0], features[corners[:, 0], 0]
        alpha = 0.5 + side * Clamp.apply(value * side, 0, 0.5)
    error = alpha - truth
    pure = (truth == 0) | (truth == 1)
    loss = error.abs() + SQUARED_WEIGHT * error.square()
    if last:
        loss = loss + TEMPORAL_WEIGHT * (error - (last[1] - last[0])).abs()
        loss = loss + CERTAINTY_WEIGHT * pure * (CERTAIN - value * (2 * truth - 1)).relu()
    return loss.mean(), error.abs().mean().item()
