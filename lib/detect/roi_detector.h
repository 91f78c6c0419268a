// SPDX-License-Identifier: MIT

#pragma once

#include "detect/detector.h"
#include "detect/probability_map.h"

namespace mrf {

/// Passes on the largest of upstream's detections that is not a subject yet.
class RoiDetector : public Detector {
public:
    Traits traits() const override { return {}; }

    DetectionResult detect(const DetectionRequest &request,
                           const std::stop_token & /*stop*/) override
    {
        for (const auto &[box, isFace] : request.upstream)
            if (!isCovered(box, request.known))
                return {{{isFace ? Candidate::Kind::Face : Candidate::Kind::Box, box}}};
        return {};
    }
};

} // namespace mrf
