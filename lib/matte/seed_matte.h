// SPDX-License-Identifier: MIT

#pragma once

#include "image/downscale.h"
#include "image/tiled_alpha.h"
#include "matte/matting_network.h"
#include "mrf/segmentation.h"

namespace mrf {

/// An exact seed has more detail than tracking can recover. This keeps its edge, tile by tile, for
/// as long as the picture there is the seed's, and the tracker finds no clearly other outline.
class SeedMatte {
public:
    /// `alpha` has the frame's size. If it is hard, its edge is softened when it is first needed.
    void keep(PlaneU8 alpha, const WorkingFrame &working);
    void forget() { *this = {}; }

    /// Blends the seed's alpha into a later frame's, whose tile states must be known.
    void apply(const FrameView &frame, const WorkingFrame &working,
               const Segmentation &segmentation, TiledAlpha &matte);

private:
    struct Tile {
        int column;
        int row;
        TileState state; // in the seed
        Box inWorking;
        float variance; // of the seed's picture there
        float idleSeconds = 0;
    };

    void findTiles();
    void dropMisplacedTiles(const Segmentation &segmentation, const Plane<TileState> &tracked);
    PlaneU8 fittingTiles(const WorkingFrame &working, const Plane<TileState> &tracked) const;
    void softenAround(const FrameView &frame, const Box &tile);

    PlaneU8 seed_; // empty if nothing is kept
    WorkingFrame working_{};
    std::vector<Tile> tiles_; // those near the edge that may still fit; empty until first needed
    int frames_ = 0;
    float maxNoise_ = 0;
    PlaneU8 softened_;       // empty if the seed is soft already
    PlaneU8 softenedBlocks_; // 1 for each block of `softened_` that is done
};

} // namespace mrf
