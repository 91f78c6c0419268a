#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Writes the mean of weights files from one line of training (Izmailov and others, 2018)."""

import argparse
from pathlib import Path

import numpy as np


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output", type=Path)
    parser.add_argument("weights", type=Path, nargs="+")
    parser.add_argument("--bias", type=float, default=0, help="is added to the logit")
    arguments = parser.parse_args()
    headers, parts = zip(*(path.read_bytes().split(b"\n", 1) for path in arguments.weights))
    if len(set(headers)) > 1:
        raise SystemExit("the files are for different terms")
    mean = np.mean([np.frombuffer(part, "<f2").astype("f4") for part in parts], axis=0)
    mean[-1] += arguments.bias
    arguments.output.write_bytes(headers[0] + b"\n" + mean.astype("<f2").tobytes())


if __name__ == "__main__":
    main()
