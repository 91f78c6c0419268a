#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Writes the mean of weights files from one line of training (Izmailov and others, 2018)."""

import argparse
from pathlib import Path

import numpy as np

from weights_file import read_weights, write_weights


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output", type=Path)
    parser.add_argument("weights", type=Path, nargs="+")
    arguments = parser.parse_args()
    names, parts = zip(*map(read_weights, arguments.weights))
    if any(each != names[0] for each in names):
        raise SystemExit("the files are for different terms")
    write_weights(arguments.output, names[0], np.mean(parts, axis=0))


if __name__ == "__main__":
    main()
