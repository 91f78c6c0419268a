// SPDX-License-Identifier: MIT

#pragma once

#include "image/plane.h"

namespace mrf {

/// A histogram has three axes of this many bins, and is one row of a Field.
constexpr int kAxisBins = 16;
constexpr int kBins = kAxisBins * kAxisBins * kAxisBins;

/// Each pixel's index into a table, its padding included.
using Bins = Plane<int32_t>;

/// Bins three features that each span -1 to 1.
Bins quantise(const Field &first, const Field &second, const Field &third);
/// Bins colours, most finely near grey, where most of them are.
Bins quantiseColours(const Picture &picture);

/// Adds `kBins * row` to each index, for a table with a histogram in each row.
Bins inRows(const Bins &bins, const Field &row);

/// Sums the weights per bin, from every `spacing`th pixel of every `spacing`th row, scaled up to
/// stand for all.
Field countBins(const Bins &bins, const Field &weights, int spacing, int rows = 1);

/// Shares each bin's count with its neighbours along the three axes.
Field blurBins(Field histograms);

/// Scales to a sum of one, if there is anything to scale.
Field normalised(Field histogram);

/// Moves `share` of the way to `target`. Counts that have all but faded become zero, before they
/// turn into slow denormal numbers.
Field fadeTo(Field histogram, const Field &target, float share);

Field lookUp(const Field &table, const Bins &bins);

/// The Bhattacharyya coefficient of two normalised histograms: 0 if disjoint, 1 if equal.
float similarity(const Field &a, const Field &b);

} // namespace mrf
