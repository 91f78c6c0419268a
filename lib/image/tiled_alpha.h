// SPDX-License-Identifier: MIT

#pragma once

#include "image/plane.h"

namespace mrf {

/// The side of a tile, in frame pixels. A plane's rows are padded to whole tiles.
constexpr int kTile = kRowAlignment;

/// How much of a tile the subject covers. A `Part` tile may hold any values.
enum class TileState : uint8_t { None, Part, Whole };

/// Alpha, with a state per tile that avoids reading and writing most of it.
struct TiledAlpha {
    PlaneU8 alpha;
    Plane<TileState> tiles; // empty if the states are not known
};

inline Size tilesOf(Size frame)
{
    return Roi::covering(frame, kTile).size;
}

inline Box tileAt(int column, int row, Size frame)
{
    return Box::of({kTile, kTile}).moved(column * kTile, row * kTile).within(Box::of(frame));
}

} // namespace mrf
