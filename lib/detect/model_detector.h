// SPDX-License-Identifier: MIT

#pragma once

#include "detect/segmenter.h"

namespace mrf {

/// Runs the user's model on the whole frame. Its map starts subjects and guides them.
class ModelDetector : public Detector {
public:
    explicit ModelDetector(Segmenter segmenter) : segmenter_(std::move(segmenter)) {}

    Traits traits() const override { return {0.1F, Guidance::WholeFrame}; }

    DetectionResult detect(const DetectionRequest &request, const std::stop_token &stop) override
    {
        return segmenter_.check({.map = segmenter_.run(request.image, stop)});
    }

private:
    Segmenter segmenter_;
};

} // namespace mrf
