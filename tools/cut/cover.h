// SPDX-License-Identifier: MIT

#pragma once

#include "cut/fusion.h"

namespace mrf::tools::cut {

/// What a redaction hides: all that either pass has taken for a subject, in a frame or beside it,
/// with a margin. Where much of a subject is missing, it also hides where that probably is.
class Cover {
public:
    Cover(const std::vector<Fusion> &subjects, const Proxy &proxy);

    /// At the working size: 255 where it hides. `soft` adds a fade outside that.
    PlaneU8 mask(int frame, bool soft) const;
    /// The largest subject's width, in working pixels.
    float subjectWidth() const { return width_; }

private:
    struct Plan {
        float area; // that the subject probably has
        Box held;   // hidden whole
    };

    std::vector<Plan> plan(const Fusion &subject) const;

    const std::vector<Fusion> &subjects_;
    const Proxy &proxy_;
    std::vector<std::vector<Plan>> plans_; // by subject and frame
    float width_ = 0;
};

} // namespace mrf::tools::cut
