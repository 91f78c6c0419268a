// SPDX-License-Identifier: MIT

#include "matte/boundary_band.h"

#include "image/arithmetic.h"
#include "image/filters.h"
#include "image/rows.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "matte/fg_bg_colours.cpp"
#include <hwy/foreach_target.h> // must precede highway.h
#include <hwy/highway.h>

#include "base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mrf::HWY_NAMESPACE {
namespace {

// A pixel is mixed if more than this fraction of its neighbourhood has the other label. It keeps a
// small weight, for structures too thin to have any pure pixels.
constexpr float kMixed = 0.1F;
constexpr float kMixedWeight = 0.002F;

} // namespace

/// Each cell's mean of the pixels' weights, and of Y, U and V times those.
void cellMeansKernel(const Image3F &image, const BoundaryBand &band, Side side, PlaneF &weights,
                     Image3F &weighted)
{
    const auto [width, height] = image[0].size();
    const auto flip = splat(side == Side::Subject ? 0 : 1);
    PlaneF lines({width + kColourCell + 4 * kRowAlignment, 4}, 0);
    const std::array<float *, 4> line{lines.row(0), lines.row(1), lines.row(2), lines.row(3)};
    for (int row = 0; row < weights.height(); ++row) {
        const int top = row * kColourCell;
        const int bottom = std::min(top + kColourCell, height);
        for (int x = 0; x < width; x += laneCount()) {
            auto total = splat(0), luma = total, blue = total, red = total;
            for (int y = top; y < bottom; ++y) {
                const auto label = hn::Abs(load(band.labels.row(y) + x) - flip);
                const auto fraction =
                    hn::Abs(hn::MulSub(load(band.fraction.row(y) + x),
                                       splat(1.0F / BoundaryBand::kFullFraction), flip));
                const auto weight = hn::MulAdd(label, splat(kMixedWeight),
                                               hn::Max(fraction - splat(1 - kMixed), splat(0)));
                total = total + weight;
                luma = hn::MulAdd(weight, load(image[0].row(y) + x), luma);
                blue = hn::MulAdd(weight, load(image[1].row(y) + x), blue);
                red = hn::MulAdd(weight, load(image[2].row(y) + x), red);
            }
            store(luma, line[0] + x);
            store(blue, line[1] + x);
            store(red, line[2] + x);
            store(total, line[3] + x);
        }
        for (size_t i = 0; i < line.size(); ++i) {
            std::fill_n(line[i] + width, kColourCell, 0.0F);
            shrinkRow(line[i], kColourCell, weights.width(),
                      (i < 3 ? weighted[i] : weights).row(row));
        }
    }
}

} // namespace mrf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mrf {
namespace {

// In pixels. A larger radius blurs folds and shadows at the boundary; a smaller one is noisy.
constexpr float kColourRadius = 1.5F;

} // namespace

HWY_EXPORT(cellMeansKernel);

Image3F localMeanColour(const Image3F &image, const BoundaryBand &band, Side side)
{
    const Size cells = Roi::covering(image[0].size(), kColourCell).size;
    PlaneF weights(cells);
    Image3F weighted{PlaneF(cells), PlaneF(cells), PlaneF(cells)};
    HWY_DYNAMIC_DISPATCH(cellMeansKernel)(image, band, side, weights, weighted);

    const float radius = kColourRadius / kColourCell;
    const PlaneF scale = 1.0F / (exponentialBlur(weights, radius) + kNoWeight);
    return eachChannel(
        weighted, [&](const PlaneF &channel) { return exponentialBlur(channel, radius) * scale; });
}

} // namespace mrf
#endif
