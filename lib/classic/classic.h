// SPDX-License-Identifier: MIT

#pragma once

#include "classic/region_energy.h"
#include "cut/max_flow.h"
#include "method.h"
#include "settings.h"

namespace mrf {

/// The published method. The seed gives one energy on superpixels, and every later frame's energy
/// and residual graph are the last frame's, filtered. It uses no motion and learns nothing.
class Classic : public Method {
public:
    explicit Classic(const ClassicSettings &settings) : settings_(settings) {}

    void seed(const BytePicture &scene, const Field &subject) override;
    void carry(const BytePicture &scene, float seconds) override;
    void cut() override;
    const Segmentation &segmentation() const override { return result_; }

    const Superpixels &regions() const { return regions_; }
    const RegionEnergy &energy() const { return energy_; }
    /// The rounded energy. Between `carry` and `cut` it holds the carried flows.
    const Graph &graph() const { return graph_; }

private:
    Field solve();
    void show(const Field &regionLabels);

    ClassicSettings settings_;
    BytePicture scene_;
    Superpixels regions_;
    RegionEnergy energy_;
    Graph graph_;
    MaxFlow solver_;
    Segmentation result_;
};

} // namespace mrf
