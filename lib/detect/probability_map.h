// SPDX-License-Identifier: MIT

#pragma once

#include <vector>

#include "image/connected_components.h"

// Picks out the parts of a probability map, from 0 to 1, that are not subjects yet.

namespace mrf {

/// The largest connected components, in order, each in its own plane. Tiny ones are left out.
std::vector<PlaneF> largestBlobs(const PlaneF &probability, size_t maxCount);

/// Whether a component of a map is somebody other than the `count` subjects in `others`, or else a
/// part of one of them. `others` may be empty.
bool isNewcomer(const Blob &blob, const PlaneF &others, int count);

/// The map without the other subjects, and without the rims that a coarse map leaves around them.
PlaneF withoutOthers(PlaneF probability, const PlaneF &others, const PlaneF &subject);

/// The map with only its newcomers.
PlaneF newcomersIn(PlaneF probability, const PlaneF &others, int count);

/// Whether a box is on the subjects in `others`, which may be empty.
bool isCovered(const Box &box, const PlaneF &others);

} // namespace mrf
