// SPDX-License-Identifier: MIT

#include "matte/adjustments.h"

#include <numbers>

#include "matte/separable_filter.h"

namespace mrf {
namespace {

/// Applies the fractional part of `radius`, by blending with the result of one more pixel.
template <typename Taps>
PlaneU8 addFraction(PlaneU8 plane, double radius, Taps taps)
{
    const auto fraction = static_cast<uint8_t>((radius - std::floor(radius)) * 256);
    if (fraction == 0)
        return plane;
    const PlaneU8 further = filterSquare(plane, 1, taps);
    const uint8_t *in = further.data();
    uint8_t *out = plane.data();
    for (size_t i = 0, count = plane.paddedCount(); i < count; ++i)
        out[i] = static_cast<uint8_t>((out[i] * (256 - fraction) + in[i] * fraction + 128) >> 8);
    return plane;
}

/// Dilates or erodes by an octagon (a square, then a diamond), which is within 8% of a disc.
template <typename Taps>
PlaneU8 morphology(PlaneU8 plane, double radius, Taps taps)
{
    const int whole = static_cast<int>(radius);
    // The diamond covers only every other pixel, so some of the square must remain to fill it.
    const int diagonal =
        std::min(static_cast<int>(std::lround(whole * (1 - 1 / std::numbers::sqrt2))),
                 std::max(whole - 1, 0) / 2);
    const int straight = whole - 2 * diagonal;
    plane = cascade(cascade(std::move(plane), 1, 0, straight, taps), 0, 1, straight, taps);
    plane = cascade(cascade(std::move(plane), 1, 1, diagonal, taps), 1, -1, diagonal, taps);
    return addFraction(std::move(plane), radius, taps);
}

PlaneU8 blur(PlaneU8 plane, double radius)
{
    const int whole = static_cast<int>(radius);
    plane = cascade(cascade(std::move(plane), 1, 0, whole, kBlur), 0, 1, whole, kBlur);
    return addFraction(std::move(plane), radius, kBlur);
}

/// The bounding box of the non-zero pixels.
Box extentOf(const PlaneU8 &matte)
{
    const int width = matte.width();
    PlaneU8 columns({width, 1}, 0);
    uint8_t *nonZero = columns.data();
    Box box{0, matte.height(), width, 0};
    for (int y = 0; y < matte.height(); ++y) {
        const uint8_t *row = matte.row(y);
        uint8_t any = 0;
        for (int x = 0; x < width; ++x) {
            any |= row[x];
            nonZero[x] |= row[x];
        }
        if (any != 0) {
            box.top = std::min(box.top, y);
            box.bottom = y + 1;
        }
    }
    while (!box.empty() && nonZero[box.left] == 0)
        ++box.left;
    while (!box.empty() && nonZero[box.right - 1] == 0)
        --box.right;
    return box;
}

void growAndFeather(PlaneU8 &matte, const MatteAdjustments &adjustments)
{
    const Box extent = extentOf(matte);
    if (extent.empty())
        return;
    const int margin = static_cast<int>(std::abs(adjustments.grow) + adjustments.feather) + 3;
    const Box box = extent.grown(margin).within(Box::of(matte.size()));
    PlaneU8 part = adjustments.grow < 0 ? morphology(crop(matte, box), -adjustments.grow, kErode)
                                        : morphology(crop(matte, box), adjustments.grow, kDilate);
    paste(blur(std::move(part), adjustments.feather), box.left, box.top, matte);
}

} // namespace

PlaneU8 adjustMatte(PlaneU8 matte, const MatteAdjustments &adjustments)
{
    if (adjustments.grow != 0 || adjustments.feather != 0)
        growAndFeather(matte, adjustments);
    if (adjustments.invert)
        std::transform(matte.data(), matte.data() + matte.paddedCount(), matte.data(),
                       [](uint8_t alpha) { return static_cast<uint8_t>(255 - alpha); });
    return matte;
}

} // namespace mrf
