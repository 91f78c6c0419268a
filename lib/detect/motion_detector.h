// SPDX-License-Identifier: MIT

#pragma once

#include "detect/detector.h"
#include "flow/dis_flow.h"

namespace mrf {

/// Finds a moving object from the optical flow that remains after camera motion compensation.
class MotionDetector : public Detector {
public:
    Traits traits() const override { return {}; }
    DetectionResult detect(const DetectionRequest &request, const std::stop_token &stop) override;
    void interrupt() override { last_.clear(); }

    /// Takes the next frame. The mask is empty until something has moved for a few frames.
    /// What touches `ignored`, which may be empty, is left out.
    PlaneF findMover(const Image3U8 &working, const PlaneF &ignored);

private:
    Pyramid last_;
    PlaneF moving_; // 0 to 1, a running mean that is warped along the flow
    int frames_ = 0;
};

} // namespace mrf
