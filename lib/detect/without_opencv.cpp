// SPDX-License-Identifier: MIT

// Takes the place of face_detector.cpp and model.cpp in a build with -Dopencv=disabled.

#include <stdexcept>

#include "detect/face_detector.h"
#include "detect/onnx_segmenter.h"

namespace mrf {
namespace {

[[noreturn]] void refuse(const std::string &feature)
{
    throw std::runtime_error(feature + " needs OpenCV, and this plugin was built without it");
}

} // namespace

struct FaceDetector::Cascade {};

FaceDetector::FaceDetector()
{
    refuse("auto-seed=face");
}

FaceDetector::~FaceDetector() = default;

Box FaceDetector::largestFace(const Image3U8 & /*scene*/)
{
    refuse("auto-seed=face");
}

class OnnxSegmenter::Runner {};

OnnxSegmenter::OnnxSegmenter(const std::string & /*path*/)
{
    refuse("model-location");
}

OnnxSegmenter::~OnnxSegmenter() = default;

PlaneU8 OnnxSegmenter::run(const Image3U8 & /*scene*/)
{
    refuse("model-location");
}

} // namespace mrf
