// SPDX-License-Identifier: MIT

#pragma once

#include "propagate/classic/superpixels.h"

namespace mrf {

/// The difference in luma that counts as much as a cell's length: about SLIC's usual 10 in CIELAB.
constexpr float kSlicCompactness = 24;
/// Scales U and V against Y about as CIELAB does.
constexpr float kSlicChromaWeight = 2;

/// Cuts a picture into about `count` connected regions of like colour by SLIC: k-means on colour
/// and place, in which a centre claims only pixels nearby. OpenCV's SLIC takes twenty times as
/// long, cannot start from the last frame's centres, and does not keep them on a lattice.
Superpixels findSuperpixels(const Image3U8 &picture, int count);

/// The same from the centres of `last`, which has the picture's size. It takes fewer rounds.
Superpixels followSuperpixels(const Image3U8 &picture, const Superpixels &last);

/// SLIC's assignment step, for every `rowStep`th row. Each centre must lie in its own cell.
std::vector<Span> nearestCentres(const Image3U8 &picture, const Superpixels &regions, int rowStep);

} // namespace mrf
