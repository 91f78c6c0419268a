# SPDX-License-Identifier: MIT
"""The U-Net of lib/propagate/adaptive/unary_network.h in PyTorch.

Its weights file has each convolution's kernel as [row][column][input][output] and its bias, in the
order of `layers`.
"""

import functools
from pathlib import Path

import numpy as np
import torch
from torch import nn
from torch.nn import functional

from arrays import Array
from weights_file import read_weights, write_weights

WIDTHS = (16, 16, 32, 48, 48)  # channels at each level, from the finest


def distractor_bias_index(inputs: int) -> int:
    """In the flat weights, from their end. Three layers follow it."""
    width = WIDTHS[0]
    return -1 - (width * width + width) - (9 * width + 1) - (inputs + 1)


class UnaryNetwork(nn.Module):  # type: ignore[misc]
    def __init__(self, names: list[str]) -> None:
        super().__init__()
        self.names = names
        layers = [nn.Conv2d(len(names), WIDTHS[0], 1)]
        for finer, width in zip(WIDTHS, WIDTHS[1:]):
            layers += [nn.Conv2d(finer, width, 3, 2, 1), nn.Conv2d(width, width, 3, 1, 1)]
        for level in (3, 2, 1):
            layers.append(nn.Conv2d(WIDTHS[level], WIDTHS[level - 1], 3, 1, 1))
        layers += [nn.Conv2d(WIDTHS[0], 1, 3, 1, 1), nn.Conv2d(WIDTHS[0], WIDTHS[0], 1),
                   nn.Conv2d(WIDTHS[0], 1, 3, 1, 1), nn.Conv2d(len(names), 1, 1)]
        self.layers = nn.ModuleList(layers)
        with torch.no_grad():
            for layer in layers:
                nn.init.kaiming_normal_(layer.weight, a=0.5)
                nn.init.zeros_(layer.bias)
            # Untrained, it keeps the warped mask, so that its first runs are worth learning from.
            layers[-2].weight *= 0.1
            layers[-1].weight.zero_()
            layers[-1].weight[0, names.index("shape.distance")] = 5

    def forward(self, inputs: torch.Tensor) -> tuple[torch.Tensor, torch.Tensor]:
        """The logits of the subject, and of the distractors at half the size."""
        layers = iter(self.layers)
        levels = [next(layers)(inputs).relu_()]
        for _ in WIDTHS[1:]:
            halved = next(layers)(levels[-1]).relu_()
            levels.append(next(layers)(halved).relu_())

        def merge(coarser: torch.Tensor, skip: torch.Tensor) -> torch.Tensor:
            doubled = functional.interpolate(coarser, scale_factor=2)
            return next(layers)(skip + doubled[..., :skip.shape[2], :skip.shape[3]]).relu_()

        half = functools.reduce(merge, reversed(levels[1:]))
        distractors = next(layers)(half)
        full = merge(half, levels[0])
        return (next(layers)(full) + next(layers)(inputs))[:, 0], distractors[:, 0]

    def hidden_kernels(self) -> list[nn.Parameter]:
        return [layer.weight for layer in self.layers if layer.out_channels > 1]

    def flat(self) -> Array:
        parts = [part.detach().flatten() for layer in self.layers
                 for part in (layer.weight.permute(2, 3, 1, 0), layer.bias)]
        return np.asarray(torch.cat(parts).numpy().astype("<f2"))

    def save(self, path: Path) -> None:
        write_weights(path, self.names, self.flat())

    def load(self, path: Path) -> None:
        """An input that the file does not have starts with no weight."""
        stored, numbers = read_weights(path)
        values = torch.from_numpy(numbers)
        for layer in self.layers:
            outputs, inputs, side, _ = layer.weight.shape
            reads_inputs = layer in (self.layers[0], self.layers[-1])
            count = side * side * (len(stored) if reads_inputs else inputs) * outputs
            kernel = values[:count].reshape(side, side, -1, outputs).permute(3, 2, 0, 1)
            if reads_inputs:
                kernel = torch.stack([kernel[:, stored.index(name)] if name in stored
                                      else 0 * kernel[:, 0] for name in self.names], 1)
            layer.load_state_dict({"weight": kernel, "bias": values[count:count + outputs]})
            values = values[count + outputs:]
