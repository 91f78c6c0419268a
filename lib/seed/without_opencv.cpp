// SPDX-License-Identifier: MIT

// Takes the place of face_detector.cpp and model.cpp in a build with -Dopencv=disabled.

#include <stdexcept>

#include "seed/face_detector.h"
#include "seed/model.h"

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

Box FaceDetector::largestFace(const BytePicture & /*scene*/)
{
    refuse("auto-seed=face");
}

class Model::Runner {};

Model::Model(const std::string & /*path*/)
{
    refuse("model-location");
}

Model::~Model() = default;

BytePlane Model::run(const BytePicture & /*scene*/)
{
    refuse("model-location");
}

} // namespace mrf
