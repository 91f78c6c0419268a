# SPDX-License-Identifier: MIT
"""Saves a small ONNX model for the fuzzer to start from. Takes the file's path."""

import sys

import onnx
from onnx import helper

FLOAT = onnx.TensorProto.FLOAT
graph = helper.make_graph(
    [helper.make_node("Conv", ["in", "weights"], ["out"])], "graph",
    [helper.make_tensor_value_info("in", FLOAT, (1, 3, "H", 80)),
     helper.make_tensor_value_info("weights", FLOAT, (1, 3, 1, 1))],
    [helper.make_tensor_value_info("out", FLOAT, None)],
    [helper.make_tensor("weights", FLOAT, (1, 3, 1, 1), [1, 0, -1])])
onnx.save(helper.make_model(graph), sys.argv[1])
