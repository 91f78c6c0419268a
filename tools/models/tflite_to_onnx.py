#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Converts MediaPipe's person model from TFLite to ONNX. Only its operators are supported."""

import argparse
import struct
from pathlib import Path
from typing import Any

import numpy as np
import onnx
from onnx import helper, numpy_helper

# TFLite's operator codes.
ADD, AVERAGE_POOL, CONV, DEPTHWISE_CONV, DEQUANTIZE, LOGISTIC, MUL = 0, 1, 3, 4, 6, 14, 18
RELU, RESIZE_BILINEAR, CUSTOM, MEAN, HARD_SWISH = 19, 23, 32, 40, 117
PLAIN = {ADD: "Add", LOGISTIC: "Sigmoid", MUL: "Mul", RELU: "Relu"}
# The numbers of the fields of its tables.
MODEL_CODES, MODEL_GRAPHS, MODEL_BUFFERS = 1, 2, 4
CODE_AS_BYTE, CODE_AS_INT = 0, 3
GRAPH_TENSORS, GRAPH_INPUTS, GRAPH_OUTPUTS, GRAPH_OPERATORS = 0, 1, 2, 3
TENSOR_SHAPE, TENSOR_TYPE, TENSOR_BUFFER = 0, 1, 2
OPERATOR_CODE, OPERATOR_INPUTS, OPERATOR_OUTPUTS, OPERATOR_OPTIONS = 0, 1, 2, 4
BUFFER_DATA, OPTIONS_STRIDE = 0, 1
NUMBER_TYPES = {0: "<f4", 1: "<f2", 2: "<i4"}


class Table:
    """A table in a FlatBuffer."""

    def __init__(self, data: bytes, pointer: int) -> None:
        self.data = data
        self.start = pointer + self.read("I", pointer)

    def read(self, kind: str, at: int) -> int:
        return int(struct.unpack_from("<" + kind, self.data, at)[0])

    def find(self, field: int) -> int:
        """Where a field lies, or 0 if it is absent."""
        index = self.start - self.read("i", self.start)
        entry = 4 + 2 * field
        offset = self.read("H", index + entry) if entry < self.read("H", index) else 0
        return offset and self.start + offset

    def number(self, field: int, kind: str = "i") -> int:
        at = self.find(field)
        return at and self.read(kind, at)

    def items(self, field: int, size: int) -> range:
        if not (at := self.find(field)):
            return range(0)
        at += self.read("I", at)
        return range(at + 4, at + 4 + size * self.read("I", at), size)

    def numbers(self, field: int) -> list[int]:
        return [self.read("i", at) for at in self.items(field, 4)]

    def tables(self, field: int) -> list["Table"]:
        return [Table(self.data, at) for at in self.items(field, 4)]

    def blob(self, field: int) -> bytes:
        items = self.items(field, 1)
        return self.data[items.start:items.stop]


class Converter:
    """TFLite has channels last, and ONNX has them first."""

    def __init__(self, data: bytes) -> None:
        model = Table(data, 0)
        self.graph = model.tables(MODEL_GRAPHS)[0]
        self.codes = [max(code.number(CODE_AS_BYTE, "b"), code.number(CODE_AS_INT))
                      for code in model.tables(MODEL_CODES)]
        self.shapes = [tensor.numbers(TENSOR_SHAPE) for tensor in self.graph.tables(GRAPH_TENSORS)]
        self.values: dict[int, Any] = {}
        buffers = model.tables(MODEL_BUFFERS)
        for index, tensor in enumerate(self.graph.tables(GRAPH_TENSORS)):
            if blob := buffers[tensor.number(TENSOR_BUFFER)].blob(BUFFER_DATA):
                numbers = np.frombuffer(blob, NUMBER_TYPES[tensor.number(TENSOR_TYPE, "b")])
                self.values[index] = numbers.reshape(self.shapes[index])
        self.nodes: list[Any] = []
        self.weights: list[Any] = []

    def constant(self, value: Any) -> str:
        name = f"weights{len(self.weights)}"
        self.weights.append(numpy_helper.from_array(np.array(value, np.float32), name))
        return name

    def node(self, kind: str, inputs: list[Any], output: Any, **attributes: Any) -> None:
        self.nodes.append(helper.make_node(kind, [*map(str, inputs)], [str(output)], **attributes))

    def convolve(self, inputs: list[int], output: int, options: Table, depthwise: bool) -> None:
        kernel = self.values[inputs[1]].transpose((3, 0, 1, 2) if depthwise else (0, 3, 1, 2))
        stride = options.number(OPTIONS_STRIDE)
        sides = zip(self.shapes[inputs[0]][1:3], self.shapes[output][1:3], kernel.shape[2:])
        pads = [max((after - 1) * stride + size - before, 0) for before, after, size in sides]
        self.node("Conv", [inputs[0], self.constant(kernel), self.constant(self.values[inputs[2]])],
                  output, kernel_shape=kernel.shape[2:], strides=[stride, stride],
                  pads=[pad // 2 for pad in pads] + [pad - pad // 2 for pad in pads],
                  group=len(kernel) if depthwise else 1)

    def translate(self, operator: Table) -> None:
        code = self.codes[operator.number(OPERATOR_CODE)]
        inputs, output = operator.numbers(OPERATOR_INPUTS), operator.numbers(OPERATOR_OUTPUTS)[0]
        if code == DEQUANTIZE:
            self.values[output] = self.values[inputs[0]]
        elif code in PLAIN:
            self.node(PLAIN[code], inputs, output)
        elif code in (CONV, DEPTHWISE_CONV):
            options = Table(operator.data, operator.find(OPERATOR_OPTIONS))
            self.convolve(inputs, output, options, code == DEPTHWISE_CONV)
        elif code in (AVERAGE_POOL, MEAN):
            self.node("GlobalAveragePool", inputs[:1], output)
        elif code == HARD_SWISH:
            self.node("HardSigmoid", inputs, f"gate{output}", alpha=1 / 6, beta=0.5)
            self.node("Mul", [inputs[0], f"gate{output}"], output)
        elif code == RESIZE_BILINEAR:
            scale = self.shapes[output][1] / self.shapes[inputs[0]][1]
            self.node("Resize", [inputs[0], self.constant([]), self.constant([1, 1, scale, scale])],
                      output, mode="linear", coordinate_transformation_mode="half_pixel")
        elif code == CUSTOM:  # Convolution2DTransposeBias
            kernel = self.constant(self.values[inputs[1]].transpose(3, 0, 1, 2))
            self.node("ConvTranspose", [inputs[0], kernel, self.constant(self.values[inputs[2]])],
                      output, kernel_shape=[2, 2], strides=[2, 2])
        else:
            raise SystemExit(f"TFLite's operator {code} is not supported")

    def port(self, field: int) -> list[Any]:
        index = self.graph.numbers(field)[0]
        shape = [self.shapes[index][axis] for axis in (0, 3, 1, 2)]
        return [helper.make_tensor_value_info(str(index), onnx.TensorProto.FLOAT, shape)]

    def convert(self) -> Any:
        for operator in self.graph.tables(GRAPH_OPERATORS):
            self.translate(operator)
        graph = helper.make_graph(self.nodes, "person", self.port(GRAPH_INPUTS),
                                  self.port(GRAPH_OUTPUTS), self.weights)
        return helper.make_model(graph, opset_imports=[helper.make_opsetid("", 11)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tflite", type=Path)
    parser.add_argument("onnx", type=Path)
    arguments = parser.parse_args()
    model = Converter(arguments.tflite.read_bytes()).convert()
    arguments.onnx.write_bytes(model.SerializeToString())


if __name__ == "__main__":
    main()
