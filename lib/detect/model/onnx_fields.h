// SPDX-License-Identifier: MIT

#pragma once

#include <cstdint>

// Field numbers and enum values of onnx.proto.

namespace mrf::onnx_fields {

constexpr uint64_t kModelGraph = 7;
constexpr uint64_t kModelOpset = 8;
constexpr uint64_t kOpsetDomain = 1;
constexpr uint64_t kOpsetVersion = 2;
constexpr uint64_t kGraphNode = 1;
constexpr uint64_t kGraphInitializer = 5;
constexpr uint64_t kGraphInput = 11;
constexpr uint64_t kGraphOutput = 12;
constexpr uint64_t kNodeInput = 1;
constexpr uint64_t kNodeOutput = 2;
constexpr uint64_t kNodeOperator = 4;
constexpr uint64_t kNodeAttribute = 5;
constexpr uint64_t kAttributeName = 1;
constexpr uint64_t kAttributeFloat = 2;
constexpr uint64_t kAttributeInt = 3;
constexpr uint64_t kAttributeText = 4;
constexpr uint64_t kAttributeInts = 8;
constexpr uint64_t kAttributeType = 20;
constexpr uint64_t kTensorDimension = 1;
constexpr uint64_t kTensorType = 2;
constexpr uint64_t kTensorName = 8;
constexpr uint64_t kTensorRawData = 9;
constexpr uint64_t kTensorDataLocation = 14;
constexpr uint64_t kValueName = 1;
constexpr uint64_t kValueType = 2;
constexpr uint64_t kTypeTensor = 1;
constexpr uint64_t kTensorShape = 2;
constexpr uint64_t kShapeDimension = 1;
constexpr uint64_t kDimensionValue = 1;
constexpr int64_t kFloatType = 1;
constexpr int64_t kIntAttribute = 2;
constexpr int64_t kTextAttribute = 3;
constexpr int64_t kIntsAttribute = 7;

} // namespace mrf::onnx_fields
