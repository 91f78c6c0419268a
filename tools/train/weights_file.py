# SPDX-License-Identifier: MIT
"""A weights file: a line of input names, separated by spaces, then little-endian 16-bit floats."""

from pathlib import Path

import numpy as np

from arrays import Array


def read_weights(path: Path) -> tuple[list[str], Array]:
    header, data = path.read_bytes().split(b"\n", 1)
    return header.decode().split(), np.frombuffer(data, "<f2").astype("f4")


def write_weights(path: Path, names: list[str], numbers: Array) -> None:
    """In one step, since other processes read it while training runs."""
    partial = path.with_suffix(".partial")
    partial.write_bytes(" ".join(names).encode() + b"\n" + numbers.astype("<f2").tobytes())
    partial.replace(path)
