// SPDX-License-Identifier: MIT

#pragma once

#include "cues/class_model.h"
#include "cues/cue.h"

namespace mrf {

/// A second look at what the cues found. It matches the frame with the seed's own picture, whose
/// labels have gathered no errors on the way.
class Review {
public:
    void seed(const Sight &sight, const Field &labels);

    /// Takes and gives log odds in the view of `sight`.
    Field weigh(const Sight &sight, Field odds, const Weighing &weighing) const;

private:
    void compareLooks(const Picture &picture, const Field &belief, Evidence &evidence) const;
    Viewport laidOver(const Viewport &view, const Field &belief) const;
    void match(const Sight &sight, const Field &belief, Evidence &evidence) const;

    Viewport view_;
    Picture picture_;
    Field labels_;
    Field grain_; // the subject's histogram
    ClassModel patches_;
};

} // namespace mrf
