// SPDX-License-Identifier: MIT

#pragma once

#include "propagate/classic/superpixels.h"

namespace mrf {

/// The luma difference that is equivalent to one cell's length: about SLIC's usual 10 in CIELAB.
constexpr float kSlicCompactness = 24;
/// Scales U and V against Y about as CIELAB does.
constexpr float kSlicChromaWeight = 2;

/// Divides an image into about `count` connected superpixels by SLIC (Achanta et al.): k-means on
/// colour and position, with a local search window. OpenCV's SLIC takes twenty times as long,
/// cannot start from the previous frame's centres, and does not keep them on a lattice.
Superpixels findSuperpixels(const Image3U8 &picture, int count);

/// The same, warm-started from the centres of `last`, which has the same size, in fewer iterations.
Superpixels followSuperpixels(const Image3U8 &picture, const Superpixels &last);

/// SLIC's assignment step, for every `rowStep`th row. Each centre must lie in its own cell.
std::vector<Span> nearestCentres(const Image3U8 &picture, const Superpixels &regions, int rowStep);

} // namespace mrf
