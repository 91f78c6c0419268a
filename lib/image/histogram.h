// SPDX-License-Identifier: MIT

#pragma once

#include "image/colour_matrix.h"

namespace mrf {

/// A histogram has three axes of this many bins, and is one row of a Field.
constexpr int kAxisBins = 16;
constexpr int kBins = kAxisBins * kAxisBins * kAxisBins;

/// Each pixel's index into a table, its padding included.
using Bins = Plane<int32_t>;

/// Bins three features that each span -1 to 1.
Bins quantise(const PlaneF &first, const PlaneF &second, const PlaneF &third);
/// Bins colours, most finely near grey, where most of them are. `light` maps them first.
Bins quantiseColours(const Image3F &picture, const ColourMatrix &light = kIdentityColourMatrix);

/// Adds `kBins * row` to each index, for a table with a histogram in each row.
Bins inRows(const Bins &bins, const PlaneF &row);

/// Adds the weights to their bins, from every `spacing`th pixel of every `spacing`th row, scaled
/// up to stand for all.
void addToBins(const Bins &bins, const PlaneF &weights, int spacing, PlaneF &table);

/// The same, into an empty histogram.
PlaneF countBins(const Bins &bins, const PlaneF &weights, int spacing);

/// Shares each bin's count with its neighbours along the three axes.
PlaneF blurBins(PlaneF histograms);

/// Scales to a sum of one, if there is anything to scale.
PlaneF normalised(PlaneF histogram);

/// Takes `share` off every count. None falls so low as to be a slow denormal number.
PlaneF faded(PlaneF histograms, float fraction);

/// Moves `share` of the way to `target`.
PlaneF fadeTo(PlaneF histogram, const PlaneF &target, float fraction);

PlaneF lookUp(const PlaneF &table, const Bins &bins);

/// The Bhattacharyya coefficient of two normalised histograms: 0 if disjoint, 1 if equal.
float similarity(const PlaneF &a, const PlaneF &b);

} // namespace mrf
