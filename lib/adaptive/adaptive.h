// SPDX-License-Identifier: MIT

#pragma once

#include "cues/histogram.h"
#include "cut/grid_cut.h"
#include "method.h"

namespace mrf {

/// Carries the energy with the permeability filter, and weighs the seed's colours.
class Adaptive : public Method {
public:
    void seed(const BytePicture &scene, const Field &subject) override;
    void carry(const BytePicture &scene, float seconds) override;
    void weigh() override;
    void cut() override;
    const Segmentation &segmentation() const override { return result_; }

private:
    Segmentation result_;
    Field colourOdds_;
    GridGraph graph_;
    GridCut cut_;
};

} // namespace mrf
