// SPDX-License-Identifier: MIT

#pragma once

#include "propagate/adaptive/cues/cue.h"

namespace mrf {

/// A shape prior from the signed distance to the warped mask, the mask history and the area.
class ShapeCue : public Cue {
public:
    static constexpr std::array kTerms{"shape.outside", "shape.inside", "shape.maskHistory",
                                       "shape.growth"};

    void init(const RoiFeatures &features, const UpdateLabels &targets) override;
    void addUnaries(const FrameContext &frame, UnaryAccumulator &unary) override;
    void update(const FrameContext &frame, const UpdateLabels &targets) override;

private:
    float recentArea_ = 1;
};

} // namespace mrf
