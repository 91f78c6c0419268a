// SPDX-License-Identifier: MIT

#pragma once

#include "image/plane.h"

namespace mrf {

/// Notices frames that show the last ordinary one far brighter, in all rows or, through a rolling
/// shutter, in some. Light that stays is ordinary again after a while.
class FlashDetector {
public:
    enum class Light {
        Ordinary,
        Flash, // so brief that the subject has hardly moved
        Glare, // longer, and too overexposed to be tracked
    };

    /// Takes each frame's luma.
    /// With `onlyOverexposed`, a milder flash is ordinary light.
    Light update(const PlaneU8 &luma, float seconds, bool onlyOverexposed = false);

private:
    PlaneF ordinary_;   // a thumbnail
    float seconds_ = 0; // from the first bright frame to the latest
    bool bright_ = false;
};

} // namespace mrf
