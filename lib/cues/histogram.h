// SPDX-License-Identifier: MIT

#pragma once

#include "image/recolour.h"

namespace mrf {

/// A histogram has three axes of this many bins, and is one row of a Field.
constexpr int kAxisBins = 16;
constexpr int kBins = kAxisBins * kAxisBins * kAxisBins;

/// Each pixel's index into a table, its padding included.
using Bins = Plane<int32_t>;

/// Bins three features that each span -1 to 1.
Bins quantise(const Field &first, const Field &second, const Field &third);
/// Bins colours, most finely near grey, where most of them are. `light` maps them first.
Bins quantiseColours(const Picture &picture, const ColourMatrix &light = kSameColours);

/// Adds `kBins * row` to each index, for a table with a histogram in each row.
Bins inRows(const Bins &bins, const Field &row);

/// Adds the weights to their bins, from every `spacing`th pixel of every `spacing`th row, scaled
/// up to stand for all.
void addToBins(const Bins &bins, const Field &weights, int spacing, Field &table);

/// The same, into an empty histogram.
Field countBins(const Bins &bins, const Field &weights, int spacing);

/// Shares each bin's count with its neighbours along the three axes.
Field blurBins(Field histograms);

/// Scales to a sum of one, if there is anything to scale.
Field normalised(Field histogram);

/// Takes `share` off every count. None falls so low as to be a slow denormal number.
Field faded(Field histograms, float share);

/// Moves `share` of the way to `target`.
Field fadeTo(Field histogram, const Field &target, float share);

Field lookUp(const Field &table, const Bins &bins);

/// The Bhattacharyya coefficient of two normalised histograms: 0 if disjoint, 1 if equal.
float similarity(const Field &a, const Field &b);

} // namespace mrf
