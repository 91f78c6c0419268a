#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Prints what PyTorch makes of fixed weights and inputs, for the tests in tests/lib/network.

usage: reference.py libtracker-binding.so
"""

import ctypes
import sys
import tempfile
from pathlib import Path

import numpy as np
import torch

from arrays import Array
from network import UnaryNetwork
from sparse_network import CHANNELS, SparseNetwork, neighbours_of


def pattern(count: int) -> Array:
    """From -1 to 1, in steps that 16-bit floats hold exactly."""
    index = np.arange(count, dtype=np.int64)
    return np.asarray((index * index * 7 + index * 13) % 1021 % 129 - 64) / 64


network = UnaryNetwork(["shape.distance", "b", "c"])
with tempfile.TemporaryDirectory() as folder:
    path = Path(folder) / "weights.bin"
    weights = (pattern(len(network.flat())) / 8).astype("<f2")
    path.write_bytes(" ".join(network.names).encode() + b"\n" + weights.tobytes())
    network.load(path)
(full,), (half,) = network(torch.from_numpy(pattern(3 * 21 * 37) * 8).float().view(1, 3, 21, 37))
print(f"{len(weights)} weights")
print(", ".join(f"{full[y, x]:.5f}F" for y in (0, 9, 20) for x in (0, 7, 18, 36)))
print(", ".join(f"{half[y, x]:.5f}F" for y in (0, 10) for x in (0, 7, 18)))

sparse = SparseNetwork(ctypes.CDLL(sys.argv[1]), 4)
with tempfile.TemporaryDirectory() as folder:
    path = Path(folder) / "weights.bin"
    weights = (pattern(len(sparse.flat())) / 2).astype("<f2")
    path.write_bytes(b"\n" + weights.tobytes())
    sparse.load(path)
active = pattern(21 * 37).reshape(21, 37) > -0.5
numbers = (np.cumsum(active).reshape(active.shape) * active).astype("i4")
neighbours = np.pad(neighbours_of(numbers, np.argwhere(active)[:, ::-1]), ((0, 0), (1, 0), (0, 0)))
inputs = pattern(CHANNELS * neighbours.shape[1]).reshape(CHANNELS, -1).T
outputs = sparse(torch.from_numpy(neighbours), torch.from_numpy(inputs).float())
print(f"{len(weights)} weights")
print(", ".join(f"{outputs[pixel, c]:.5f}F" for pixel in (1, 200, -1) for c in (0, 5, 15)))
