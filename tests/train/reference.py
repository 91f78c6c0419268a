#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Prints what PyTorch makes of fixed weights and inputs, for tests/lib/network/unet_test.cpp."""

import tempfile
from pathlib import Path

import numpy as np
import torch

from network import UnaryNetwork


def pattern(count: int) -> np.ndarray:
    """From -1 to 1, in steps that 16-bit floats hold exactly."""
    index = np.arange(count, dtype=np.int64)
    return np.asarray((index * index * 7 + index * 13) % 1021 % 129 - 64) / 64


network = UnaryNetwork(["shape.distance", "b", "c"])
with tempfile.TemporaryDirectory() as folder:
    path = Path(folder) / "weights.bin"
    weights = (pattern(len(network.flat())) / 8).astype("<f2")
    path.write_bytes(" ".join(network.names).encode() + b"\n" + weights.tobytes())
    network.load(path)
logits = network(torch.from_numpy(pattern(3 * 21 * 37).reshape(1, 3, 21, 37) * 8).float())[0]
print(f"{len(weights)} weights")
print(", ".join(f"{logits[y, x]:.5f}F" for y in (0, 9, 20) for x in (0, 7, 18, 36)))
