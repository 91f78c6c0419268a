// SPDX-License-Identifier: MIT

#pragma once

#include "image/colour_matrix.h"

namespace mrf {

/// A histogram has three axes of this many bins, and is one row of a PlaneF.
constexpr int kAxisBins = 16;
constexpr int kBins = kAxisBins * kAxisBins * kAxisBins;

/// Each pixel's index into a table, its padding included.
using Bins = Plane<int32_t>;

/// Bins three features that each span -1 to 1.
Bins quantise(const PlaneF &first, const PlaneF &second, const PlaneF &third);
/// Bins colours, most finely near grey, where most of them are. `light` maps them first.
Bins quantiseColours(const Image3F &image, const ColourMatrix &light = kIdentityColourMatrix);

/// Adds `kBins * row` to each index, for a table with a histogram in each row.
Bins inRows(const Bins &bins, const PlaneF &row);

/// Adds the weights of every `spacing`th pixel and row to their bins, multiplied by `spacing`².
void addToBins(const Bins &bins, const PlaneF &weights, int spacing, PlaneF &table);

/// The same, into an empty histogram.
PlaneF countBins(const Bins &bins, const PlaneF &weights, int spacing);

/// Smooths each histogram with a three-tap filter along each of its three axes.
PlaneF blurBins(PlaneF histograms);

/// Scales to a sum of one, unless the histogram is empty.
PlaneF normalised(PlaneF histogram);

/// Multiplies every count by 1 - `fraction`, with a floor that avoids slow denormal numbers.
PlaneF faded(PlaneF histograms, float fraction);

/// Interpolates towards `target` by `fraction`.
PlaneF fadeTo(PlaneF histogram, const PlaneF &target, float fraction);

PlaneF lookUp(const PlaneF &table, const Bins &bins);

/// The Bhattacharyya coefficient of two normalised histograms: 0 if disjoint, 1 if equal.
float similarity(const PlaneF &a, const PlaneF &b);

} // namespace mrf
