// SPDX-License-Identifier: MIT

#pragma once

#include "propagate/adaptive/cues/frame_context.h"

namespace mrf {

/// What was said about the subject from outside, as log odds that move with the picture and fade
/// while the cues learn the same. Fields are in the coarse window.
class ExternalUnary {
public:
    /// Holds pixels to a correction: `change` is 1 where they became subject, and -1 background.
    void addCorrection(const Roi &view, const PlaneF &change);

    /// Takes a fallible opinion, from 0 to 1. It counts only where it keeps contradicting the
    /// labels, clear of its own outline; so its flicker and its blur do not.
    void addGuide(const Roi &view, const PlaneF &probability, const PlaneF &labels);

    /// 1 where the opinion has insisted on subject, against the labels.
    PlaneF guideForeground(const Roi &view) const;

    /// Moves on to the next frame, and adds to its log odds.
    void addUnaries(const FrameContext &frame, const PlaneF &distractorScore, PlaneF &logits);

private:
    /// Log odds that are dropped once they have faded.
    struct Layer {
        Roi view;
        PlaneF logits;
        float age = 0;

        PlaneF in(const Roi &other) const;
        bool carry(const FrameContext &frame, float fadeSeconds);
    };

    Layer corrections_;
    Layer guide_;
};

} // namespace mrf
