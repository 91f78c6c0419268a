// SPDX-License-Identifier: MIT

#pragma once

#include <deque>

#include "image/plane.h"

namespace mrf {

/// Notices a dissolve from one shot to another: a frame that is a blend of an earlier and a later
/// one, which differ in structure. A change of light keeps the structure, and motion is no blend.
class DissolveDetector {
public:
    /// Takes each frame's luma. True from about the middle of a dissolve to its end.
    bool update(const PlaneU8 &luma, float seconds);

private:
    std::deque<PlaneF> samples_; // thumbnails at a fixed interval, oldest first
    float sinceSample_ = INFINITY;
    PlaneF change_; // what the dissolve has changed when it was noticed; empty outside one
};

} // namespace mrf
