// SPDX-License-Identifier: MIT

// Replaces face_detector.cpp and onnx_segmenter.cpp in a build with -Dopencv=disabled.

#include <stdexcept>

#include "detect/face_detector.h"
#include "detect/model/onnx_segmenter.h"

namespace mrf {
namespace {

[[noreturn]] void throwUnavailable(const std::string &feature)
{
    throw std::runtime_error(feature + " needs OpenCV, and this plugin was built without it");
}

} // namespace

struct FaceDetector::Cascade {};

FaceDetector::FaceDetector()
{
    throwUnavailable("auto-seed=face");
}

FaceDetector::~FaceDetector() = default;

std::vector<Box> FaceDetector::faces(const Image3U8 & /*working*/)
{
    throwUnavailable("auto-seed=face");
}

class OnnxSegmenter::Runner {};

OnnxSegmenter::OnnxSegmenter(const std::string & /*path*/)
{
    throwUnavailable("model-location");
}

OnnxSegmenter::~OnnxSegmenter() = default;

PlaneU8 OnnxSegmenter::run(const Image3U8 & /*working*/, ModelInput /*scaling*/)
{
    throwUnavailable("model-location");
}

} // namespace mrf
