// SPDX-License-Identifier: MIT

#pragma once

#include "propagate/adaptive/cues/cue.h"

namespace mrf {

/// A colour that the last frame's background had nowhere close by is likely the subject's. This
/// finds thin and fast limbs, which the flow misses.
class LocalBackgroundCue : public Cue {
public:
    static constexpr std::array kTerms{"localBackground.distance"};

    void addUnaries(const FrameContext &frame, UnaryAccumulator &unary) override;
};

} // namespace mrf
