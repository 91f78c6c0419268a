// SPDX-License-Identifier: MIT

#pragma once

#include "image/search_region.h"
#include "propagate/adaptive/corrections.h"

namespace mrf {

/// Unary terms from outside the tracker, such as the object model's. They count in full on one
/// frame. Where they overruled the network, they follow the flow for a few more, and decay.
class ExternalEvidence {
public:
    /// Takes logits of the whole working frame, for the next frame.
    void set(PlaneF logits);
    void endFrame() { logits_ = {}; }

    /// Whether there is any for this frame. If not, only `addUnaries` may be used.
    bool isFresh() const { return !logits_.empty(); }
    /// 1 where it speaks clearly for the subject.
    PlaneF subjectIn(const Roi &view) const;
    /// Around that, in working pixels.
    const Box &box() const { return box_; }
    /// What it takes from the network's `logits` becomes a distractor, and the subject is none.
    PlaneF correctDistractors(const Roi &view, const PlaneF &logits, PlaneF distractors) const;
    /// What the fine ROI shows of it, and the coarse one does not.
    PlaneF detail(const SearchRegion &region) const;

    /// In the coarse ROI.
    void addUnaries(const FrameContext &frame, PlaneF &logits);

private:
    PlaneF logits_;
    Box box_;
    Corrections overruled_;
};

} // namespace mrf
