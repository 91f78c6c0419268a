// SPDX-License-Identifier: MIT

#pragma once

#include <optional>

#include "matte/guided_upsampling.h"
#include "mrf/segmentation.h"

namespace mrf {

/// Alpha matting of one frame after another. A network runs in a band around the labels' boundary,
/// at the segmentation's resolution, and its result is upsampled with the frame as the guide.
class SoftEdge {
public:
    /// In the segmentation's pixels, to either side of the boundary.
    static constexpr int kBandRadius = 3;

    explicit SoftEdge(MattingNetwork network = MattingNetwork(edgeWeights()))
        : network_(std::move(network))
    {
    }

    /// `factor` is the working frame's downscale factor. `last`, the previous matte or empty, is
    /// used for temporal smoothing, and its memory is reused.
    TiledAlpha matte(const FrameView &frame, int factor, const Segmentation &segmentation,
                     TiledAlpha last);

    /// The next frame does not follow the last one that this has seen.
    void reset() { last_.reset(); }

private:
    struct Edge {
        Roi view; // in frame pixels
        ActivePixels band;
        Image3F colours;
        GuidedUpsampler upsampler;
    };

    void addChange(const ActivePixels &band, const Roi &view, MattingInputs &inputs) const;

    MattingNetwork network_;
    std::optional<Edge> last_;
};

} // namespace mrf
