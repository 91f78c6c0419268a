// SPDX-License-Identifier: MIT

// Replaces face_finder.cpp and onnx_segmenter.cpp in a build with -Dopencv=disabled.

#include <stdexcept>

#include "detect/face_finder.h"
#include "detect/model/model_process.h"
#include "detect/model/onnx_segmenter.h"

namespace mrf {
namespace {

[[noreturn]] void throwUnavailable(const std::string &feature)
{
    throw std::runtime_error(feature + " needs OpenCV, and this plugin was built without it");
}

} // namespace

struct FaceFinder::Cascade {};

FaceFinder::FaceFinder()
{
    throwUnavailable("auto-seed=face");
}

FaceFinder::~FaceFinder() = default;

bool FaceFinder::isInstalled()
{
    return false;
}

std::vector<Face> FaceFinder::faces(const Image3U8 & /*working*/)
{
    throwUnavailable("auto-seed=face");
}

OnnxSegmenter::OnnxSegmenter(const std::string & /*path*/)
{
    throwUnavailable("model-location");
}

OnnxSegmenter::~OnnxSegmenter() = default;

PlaneU8 OnnxSegmenter::run(const Image3U8 & /*working*/, ModelInput /*scaling*/,
                           const std::stop_token & /*stop*/)
{
    throwUnavailable("model-location");
}

} // namespace mrf
