// SPDX-License-Identifier: MIT

#pragma once

#include "mrf/max_flow.h"
#include "mrf/segmentation.h"
#include "propagate/classic/region_energy.h"
#include "propagate/settings.h"

namespace mrf {

/// MRF energy propagation (Şener, Ugur and Alatan, 2014). The seed gives an energy on superpixels,
/// which is filtered into each later frame with its residual graph. No motion or learning is used.
class ClassicPropagator {
public:
    explicit ClassicPropagator(const ClassicSettings &settings) : settings_(settings) {}

    void init(const Image3U8 &working, const PlaneF &subject);
    void propagate(const Image3U8 &working, float seconds);
    /// The labels leave out the pixels where `garbage` is 1.
    void solve(const PlaneF *garbage = nullptr);
    const Segmentation &segmentation() const { return result_; }

    const Superpixels &regions() const { return regions_; }
    const RegionEnergy &energy() const { return energy_; }
    /// The rounded energy. Between `propagate` and `solve` it holds the propagated flows.
    const Graph &graph() const { return graph_; }

private:
    PlaneF solveRegions();
    void setResult(const PlaneF &regionLabels);

    ClassicSettings settings_;
    Image3U8 working_;
    Superpixels regions_;
    RegionEnergy energy_;
    Graph graph_;
    MaxFlow solver_;
    Segmentation result_;
};

} // namespace mrf
