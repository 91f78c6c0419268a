#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Prints the CPU time of one run of an ONNX model in ONNX Runtime, on one thread."""

import argparse
import time
from collections.abc import Callable

import numpy as np
import onnxruntime


def milliseconds(run: Callable[[], object]) -> float:
    times = []
    for _ in range(200):
        start = time.process_time()
        run()
        times.append(time.process_time() - start)
    return float(np.median(times)) * 1000


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model")
    path = parser.parse_args().model
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1
    session = onnxruntime.InferenceSession(path, options)
    (source,) = session.get_inputs()
    image = np.random.default_rng(0).random(source.shape, "f4")
    print(f"ONNX Runtime {milliseconds(lambda: session.run(None, {source.name: image})):.1f} ms")


if __name__ == "__main__":
    main()
