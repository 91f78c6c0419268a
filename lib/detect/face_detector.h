// SPDX-License-Identifier: MIT

#pragma once

#include "detect/detector.h"
#include "detect/face_finder.h"

namespace mrf {

/// Proposes the people whose faces it finds.
class FaceDetector : public Detector {
public:
    explicit FaceDetector(std::shared_ptr<FaceFinder> finder) : finder_(std::move(finder)) {}

    Traits traits() const override { return {0.1F, Guidance::None, true}; }
    DetectionResult detect(const DetectionRequest &request, const std::stop_token &stop) override;

private:
    std::shared_ptr<FaceFinder> finder_;
};

} // namespace mrf
