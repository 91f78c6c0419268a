// SPDX-License-Identifier: MIT

#include "image/warp.h"

#include <cassert>
#include <limits>
#include <numeric>

#include "image/downscale.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "image/warp.cpp"
#include <hwy/foreach_target.h> // must precede highway.h
#include <hwy/highway.h>

#include "base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mrf::HWY_NAMESPACE {

void locateKernel(const Flow &flow, Plane<int32_t> &offsets, PlaneF &fractionX, PlaneF &fractionY)
{
    const int width = offsets.width();
    const auto lastX = static_cast<float>(width - 1);
    const auto lastY = static_cast<float>(offsets.height() - 1);
    const auto stride = hn::Set(kInts, static_cast<int32_t>(offsets.stride()));
    for (int y = 0; y < offsets.height(); ++y) {
        for (int x = 0; x < offsets.stride(); x += laneCount()) {
            // The padding may hold anything, and must still give a safe offset.
            const auto column = columnsFrom(x);
            const auto inside = column <= splat(lastX);
            const auto toX = hn::IfThenElseZero(inside, column + load(flow.x.row(y) + x));
            const auto toY =
                hn::IfThenElseZero(inside, splat(static_cast<float>(y)) + load(flow.y.row(y) + x));
            const auto atX = clamp(toX, 0, lastX);
            const auto atY = clamp(toY, 0, lastY);
            const auto left = hn::Min(hn::Floor(atX), splat(std::max(lastX - 1, 0.0F)));
            const auto top = hn::Min(hn::Floor(atY), splat(std::max(lastY - 1, 0.0F)));
            hn::StoreU(hn::ConvertTo(kInts, top) * stride + hn::ConvertTo(kInts, left), kInts,
                       offsets.row(y) + x);
            store(atX - left, fractionX.row(y) + x);
            store(atY - top, fractionY.row(y) + x);
        }
    }
}

/// Fetches the taps of one vector of pixels. Smooth flow mostly reads from one short span of a row,
/// and then a load and a shuffle replace the much slower gather.
class Taps {
public:
    explicit Taps(const int32_t *offsets) : offsets_(hn::LoadU(kInts, offsets)), first_(offsets[0])
    {
        const auto relative = offsets_ - hn::Set(kInts, first_);
        adjacent_ = hn::AllTrue(
            kInts, hn::And(relative > hn::Set(kInts, -1), relative < hn::Set(kInts, laneCount())));
    }

    HWY_INLINE FloatVector from(const float *source) const
    {
        if (!adjacent_)
            return hn::GatherIndex(kFloats, source, offsets_);
        return hn::TableLookupLanes(load(source + first_),
                                    hn::IndicesFromVec(kFloats, offsets_ - hn::Set(kInts, first_)));
    }

private:
    hn::Vec<Ints> offsets_;
    int32_t first_;
    bool adjacent_;
};

void bilinearKernel(const PlaneF &source, const int32_t *offsets, const float *fractionX,
                    const float *fractionY, float *out)
{
    const float *upper = source.data();
    const float *lower = source.height() > 1 ? upper + source.stride() : upper;
    const int right = source.width() > 1 ? 1 : 0;
    const size_t count = source.paddedCount();
    for (size_t i = 0; i < count; i += laneCount()) {
        const Taps taps(offsets + i);
        const auto alongX = load(fractionX + i);
        store(lerp(lerp(taps.from(upper), taps.from(upper + right), alongX),
                   lerp(taps.from(lower), taps.from(lower + right), alongX), load(fractionY + i)),
              out + i);
    }
}

/// Interpolates rows horizontally. The taps are the same for all rows, and are computed once.
class RowUpsampler {
public:
    RowUpsampler(int sourceWidth, int width, float origin, float step)
        : lefts_({width, 1}), fractions_({width, 1})
    {
        for (int x = 0; x < width; x += laneCount()) {
            const auto atX =
                clamp(hn::MulAdd(columnsFrom(x) + splat(0.5F), splat(step), splat(origin - 0.5F)),
                      0, static_cast<float>(sourceWidth - 1));
            const auto left = hn::ConvertTo(kInts, atX);
            // Rounding may put a vector's last tap one sample beyond what a load reaches.
            const auto reached = hn::Min(left, hn::Set(kInts, hn::GetLane(left) + laneCount() - 1));
            hn::StoreU(reached, kInts, lefts_.data() + x);
            store(atX - hn::ConvertTo(kFloats, reached), fractions_.data() + x);
        }
    }

    void operator()(const float *in, float *out) const
    {
        const int32_t *lefts = lefts_.data();
        const float *fractions = fractions_.data();
        const int width = lefts_.width();
        for (int x = 0; x < width; x += laneCount()) {
            const int first = lefts[x];
            const auto lanes =
                hn::IndicesFromVec(kFloats, hn::LoadU(kInts, lefts + x) - hn::Set(kInts, first));
            const auto fraction = load(fractions + x);
            const auto left = hn::TableLookupLanes(load(in + first), lanes);
            const auto right = hn::TableLookupLanes(load(in + first + 1), lanes);
            // The last sample's right neighbour is padding.
            store(hn::IfThenElse(fraction > splat(0), lerp(left, right, fraction), left), out + x);
        }
    }

private:
    Plane<int32_t> lefts_;
    PlaneF fractions_;
};

void upsampleKernel(const PlaneF &source, Point origin, float step, PlaneF &out)
{
    const int width = out.width();
    const RowUpsampler upsampleRow(source.width(), width, origin.x, step);
    PlaneF lines({width, 2});
    float *upper = lines.row(0);
    float *lower = lines.row(1);
    int lowerRow = std::numeric_limits<int>::min();
    for (int y = 0; y < out.height(); ++y) {
        const float atY = origin.y + step * (static_cast<float>(y) + 0.5F) - 0.5F;
        const auto top = static_cast<int>(std::floor(atY));
        if (lowerRow != top + 1) {
            if (lowerRow == top)
                std::swap(upper, lower);
            else
                upsampleRow(source.clampedRow(top), upper);
            lowerRow = top + 1;
            upsampleRow(source.clampedRow(lowerRow), lower);
        }
        const auto fraction = splat(atY - static_cast<float>(top));
        float *target = out.row(y);
        for (int x = 0; x < width; x += laneCount())
            store(lerp(load(upper + x), load(lower + x), fraction), target + x);
    }
}

/// `source` is one pixel wider and taller than `out`.
void translateKernel(const PlaneU8 &source, Point fraction, PlaneU8 &out)
{
    const auto across = [fraction](const uint8_t *at)
                            HWY_ATTR { return lerp(load(at), load(at + 1), splat(fraction.x)); };
    for (int y = 0; y < out.height(); ++y) {
        const uint8_t *upper = source.row(y);
        const uint8_t *lower = source.row(y + 1);
        uint8_t *target = out.row(y);
        for (int x = 0, width = out.width(); x < width; x += laneCount())
            store(lerp(across(upper + x), across(lower + x), splat(fraction.y)), target + x);
    }
}

} // namespace mrf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mrf {

HWY_EXPORT(locateKernel);
HWY_EXPORT(bilinearKernel);
HWY_EXPORT(upsampleKernel);
HWY_EXPORT(translateKernel);

PlaneF columnIndices(Size size)
{
    PlaneF first({size.width, 1});
    std::iota(first.data(), first.data() + size.width, 0.0F);
    return crop(first, Box::of(size));
}

PlaneF rowIndices(Size size)
{
    PlaneF result(size);
    for (int y = 0; y < size.height; ++y)
        std::fill_n(result.row(y), size.width, static_cast<float>(y));
    return result;
}

Warp::Warp(const Flow &flow)
    : offsets_(flow.x.size()), fractionX_(flow.x.size()), fractionY_(flow.x.size())
{
    HWY_DYNAMIC_DISPATCH(locateKernel)(flow, offsets_, fractionX_, fractionY_);
}

PlaneF Warp::operator()(const PlaneF &source) const
{
    assert(source.size() == offsets_.size());
    PlaneF result(source.size());
    const auto kernel = HWY_DYNAMIC_DISPATCH(bilinearKernel);
    kernel(source, offsets_.data(), fractionX_.data(), fractionY_.data(), result.data());
    return result;
}

PlaneF upsampleBilinear(const PlaneF &source, Size size, Point origin, float step)
{
    assert(step <= 1);
    PlaneF result(size);
    HWY_DYNAMIC_DISPATCH(upsampleKernel)(source, origin, step, result);
    return result;
}

PlaneU8 translate(const PlaneU8 &source, Point by)
{
    const Point whole{std::floor(by.x), std::floor(by.y)};
    const Box under = Box{0, 0, source.width() + 1, source.height() + 1}.moved(
        static_cast<int>(whole.x), static_cast<int>(whole.y));
    PlaneU8 result(source.size());
    HWY_DYNAMIC_DISPATCH(translateKernel)(crop(source, under), by - whole, result);
    return result;
}

PlaneF resampleRoi(const PlaneF &plane, const Roi &from, const Roi &to, float outside)
{
    const Point origin = from.fromParent(to.origin());
    const float step = to.step / from.step;
    PlaneF result;
    const auto whole = [](float value) { return value == std::floor(value); };
    if (whole(step) && whole(origin.x) && whole(origin.y)) {
        result = cropResize(
            plane, {static_cast<int>(origin.x), static_cast<int>(origin.y), step, to.size});
    } else if (step <= 1) {
        result = upsampleBilinear(plane, to.size, origin, step);
    } else {
        // Upsample to an integer multiple of the target size, then downscale with a box filter.
        const int multiple = static_cast<int>(std::ceil(step));
        const Size fine{to.size.width * multiple, to.size.height * multiple};
        result =
            cropResize(upsampleBilinear(plane, fine, origin, step / static_cast<float>(multiple)),
                       {0, 0, static_cast<float>(multiple), to.size});
    }

    const auto nearest = [](float value) { return static_cast<int>(std::lround(value)); };
    const Point first = to.fromParent(from.origin());
    const Point last = to.fromParent(from.toParent(
        Point{static_cast<float>(from.size.width), static_cast<float>(from.size.height)}));
    const int left = std::clamp(nearest(first.x), 0, to.size.width);
    const int right = std::clamp(nearest(last.x), left, to.size.width);
    for (int y = 0; y < to.size.height; ++y) {
        float *row = result.row(y);
        const bool covered = y >= nearest(first.y) && y < nearest(last.y);
        std::fill(row, row + (covered ? left : right), outside);
        std::fill(row + right, row + to.size.width, outside);
    }
    return result;
}

} // namespace mrf
#endif
