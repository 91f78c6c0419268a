# SPDX-License-Identifier: MIT
"""The network of lib/network/sparse_network.h in PyTorch.

Its weights file names no inputs, and has the numbers in the order of the layers.
"""

import ctypes
from pathlib import Path
from typing import Any

import numpy as np
import torch
from torch import nn

from arrays import Array
from weights_file import read_weights, write_weights

CHANNELS = 16
DILATIONS = (1, 2, 4)


def neighbours_of(numbers: Array, pixels: Array) -> Array:
    """For each dilation and each (x, y), the nine numbers around it in a map of them."""
    reach = max(DILATIONS)
    padded = np.pad(numbers, reach)
    taps = np.add.outer(np.arange(-1, 2) * padded.shape[1], np.arange(-1, 2)).ravel()
    centres = (pixels[:, 1] + reach) * padded.shape[1] + pixels[:, 0] + reach
    return np.stack([padded.ravel()[centres[:, None] + dilation * taps] for dilation in DILATIONS])


def run_kernel(function: Any, neighbours: torch.Tensor, first: torch.Tensor, second: torch.Tensor,
               rows: int) -> torch.Tensor:
    arrays = first.contiguous(), second.contiguous(), torch.empty(rows, CHANNELS)
    function(ctypes.c_void_p(neighbours.data_ptr()), len(neighbours),
             *(ctypes.c_void_p(array.data_ptr()) for array in arrays))
    return arrays[-1]


class Depthwise(torch.autograd.Function):  # type: ignore[misc]
    """Features have a row for each pixel. Row 0 stands for inactive pixels, and must be zero."""

    @staticmethod
    def forward(context: Any, library: ctypes.CDLL, neighbours: torch.Tensor,
                features: torch.Tensor, kernel: torch.Tensor) -> torch.Tensor:
        context.library = library
        context.save_for_backward(neighbours, features, kernel)
        return run_kernel(library.mrfDepthwise, neighbours, features, kernel, len(features))

    @staticmethod
    def backward(context: Any, gradient: torch.Tensor) -> tuple[torch.Tensor | None, ...]:
        neighbours, features, kernel = context.saved_tensors
        library = context.library
        return (None, None,
                run_kernel(library.mrfDepthwise, neighbours, gradient, kernel.flip(0),
                           len(features)),
                run_kernel(library.mrfDepthwiseKernelGradient, neighbours, features, gradient, 9))


def zero_first_row(features: torch.Tensor) -> torch.Tensor:
    features[0] = 0
    return features


class SparseNetwork(nn.Module):  # type: ignore[misc]
    def __init__(self, library: ctypes.CDLL, blocks: int) -> None:
        super().__init__()
        self.library = library
        self.pointwise = nn.ModuleList(nn.Linear(CHANNELS, CHANNELS) for _ in range(blocks + 2))
        self.depthwise = nn.ParameterList(torch.randn(9, CHANNELS) / 3 for _ in range(blocks))
        with torch.no_grad():
            self.pointwise[-1].weight *= 0.1
            self.pointwise[-1].bias.fill_(0.3)

    def forward(self, neighbours: torch.Tensor, inputs: torch.Tensor) -> torch.Tensor:
        features = zero_first_row(self.pointwise[0](inputs)).relu()
        for block, kernel in enumerate(self.depthwise):
            spread = Depthwise.apply(self.library, neighbours[block % len(DILATIONS)], features,
                                     kernel)
            features = features + zero_first_row(self.pointwise[block + 1](spread)).relu()
        return self.pointwise[-1](features)

    def in_file_order(self) -> list[torch.Tensor]:
        parts = []
        for index, layer in enumerate(self.pointwise):
            parts += [layer.weight.data.T, layer.bias.data]
            parts += [kernel.data for kernel in self.depthwise[index:index + 1]]
        return parts

    def flat(self) -> Array:
        return np.asarray(torch.cat([part.flatten() for part in self.in_file_order()]), "<f2")

    def save(self, path: Path) -> None:
        write_weights(path, [], self.flat())

    def load(self, path: Path) -> None:
        values = torch.from_numpy(read_weights(path)[1])
        parts = self.in_file_order()
        for part, stored in zip(parts, values.split([part.numel() for part in parts])):
            part.copy_(stored.view(part.shape))
