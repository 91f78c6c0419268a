#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Forwards to tools/models/tflite_to_onnx.py."""

import runpy
from pathlib import Path

runpy.run_path(str(Path(__file__).resolve().parents[1] / "tools/models/tflite_to_onnx.py"),
               run_name="__main__")
