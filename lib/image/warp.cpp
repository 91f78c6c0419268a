// SPDX-License-Identifier: MIT

#include "image/warp.h"

#include <cassert>
#include <numeric>

#include "image/reduce.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "image/warp.cpp"
#include <hwy/foreach_target.h> // must precede highway.h
#include <hwy/highway.h>

#include "simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mrf::HWY_NAMESPACE {

void locateKernel(const Flow &flow, Plane<int32_t> &offsets, Field &fractionX, Field &fractionY)
{
    const int width = offsets.width();
    const auto lastX = static_cast<float>(width - 1);
    const auto lastY = static_cast<float>(offsets.height() - 1);
    const auto stride = hn::Set(kInts, static_cast<int32_t>(offsets.stride()));
    for (int y = 0; y < offsets.height(); ++y) {
        for (int x = 0; x < offsets.stride(); x += laneCount()) {
            // The padding may hold anything, and must still give a safe offset.
            const auto column = hn::Iota(kFloats, static_cast<float>(x));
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

/// Fetches the taps of one vector of pixels. Smooth flow mostly reads from one short stretch of a
/// row, and then a load and a shuffle stand in for the much slower gather.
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

void bilinearKernel(const Field &source, const int32_t *offsets, const float *fractionX,
                    const float *fractionY, float *out)
{
    const float *upper = source.data();
    const float *lower = source.height() > 1 ? upper + source.stride() : upper;
    const int right = source.width() > 1 ? 1 : 0;
    const size_t count = source.paddedCount();
    for (size_t i = 0; i < count; i += laneCount()) {
        const Taps taps(offsets + i);
        const auto shareX = load(fractionX + i);
        store(lerp(lerp(taps.from(upper), taps.from(upper + right), shareX),
                   lerp(taps.from(lower), taps.from(lower + right), shareX), load(fractionY + i)),
              out + i);
    }
}

void nearestKernel(const Field &source, const int32_t *offsets, const float *fractionX,
                   const float *fractionY, float *out)
{
    const auto stride = hn::Set(kInts, static_cast<int32_t>(source.stride()));
    const size_t count = source.paddedCount();
    for (size_t i = 0; i < count; i += laneCount()) {
        const auto at = hn::LoadU(kInts, offsets + i) + hn::NearestInt(load(fractionX + i)) +
                        hn::NearestInt(load(fractionY + i)) * stride;
        store(hn::GatherIndex(kFloats, source.data(), at), out + i);
    }
}

void enlargeKernel(const Field &source, Point origin, float step, Field &out)
{
    const auto lastX = static_cast<float>(source.width() - 1);
    const auto lastLane = hn::Set(kInts, laneCount() - 1);
    Field scratch({source.width() + kRowAlignment + 1, 1});
    float *line = scratch.data();
    for (int y = 0; y < out.height(); ++y) {
        const float atY = origin.y + step * (static_cast<float>(y) + 0.5F) - 0.5F;
        const float top = std::floor(atY);
        const float *upper = source.clampedRow(static_cast<int>(top));
        const float *lower = source.clampedRow(static_cast<int>(top) + 1);
        for (int x = 0; x < source.width(); x += laneCount())
            store(lerp(load(upper + x), load(lower + x), splat(atY - top)), line + x);
        line[source.width()] = line[source.width() - 1];

        float *target = out.row(y);
        for (int x = 0; x < out.width(); x += laneCount()) {
            const auto centres = hn::Iota(kFloats, static_cast<float>(x) + 0.5F);
            const auto atX =
                clamp(hn::MulAdd(centres, splat(step), splat(origin.x - 0.5F)), 0, lastX);
            const auto left = hn::ConvertTo(kInts, atX);
            const int first = hn::GetLane(left);
            const auto relative = hn::Min(left - hn::Set(kInts, first), lastLane);
            const auto lanes = hn::IndicesFromVec(kFloats, relative);
            const auto share = atX - hn::ConvertTo(kFloats, relative + hn::Set(kInts, first));
            store(lerp(hn::TableLookupLanes(load(line + first), lanes),
                       hn::TableLookupLanes(load(line + first + 1), lanes), share),
                  target + x);
        }
    }
}

} // namespace mrf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mrf {

HWY_EXPORT(locateKernel);
HWY_EXPORT(bilinearKernel);
HWY_EXPORT(nearestKernel);
HWY_EXPORT(enlargeKernel);

Field columnIndices(Size size)
{
    Field first({size.width, 1});
    std::iota(first.data(), first.data() + size.width, 0.0F);
    return crop(first, Box::of(size));
}

Field rowIndices(Size size)
{
    Field result(size);
    for (int y = 0; y < size.height; ++y)
        std::fill_n(result.row(y), size.width, static_cast<float>(y));
    return result;
}

Warp::Warp(const Flow &flow)
    : offsets_(flow.x.size()), fractionX_(flow.x.size()), fractionY_(flow.x.size())
{
    HWY_DYNAMIC_DISPATCH(locateKernel)(flow, offsets_, fractionX_, fractionY_);
}

Field Warp::operator()(const Field &source) const
{
    assert(source.size() == offsets_.size());
    Field result(source.size());
    const auto kernel = HWY_DYNAMIC_DISPATCH(bilinearKernel);
    kernel(source, offsets_.data(), fractionX_.data(), fractionY_.data(), result.data());
    return result;
}

Field Warp::nearest(const Field &source) const
{
    assert(source.size() == offsets_.size());
    Field result(source.size());
    const auto kernel = HWY_DYNAMIC_DISPATCH(nearestKernel);
    kernel(source, offsets_.data(), fractionX_.data(), fractionY_.data(), result.data());
    return result;
}

Field enlarge(const Field &source, Size size, Point origin, float step)
{
    assert(step <= 1);
    Field result(size);
    HWY_DYNAMIC_DISPATCH(enlargeKernel)(source, origin, step, result);
    return result;
}

Field reframe(const Field &field, const Viewport &from, const Viewport &to, float outside)
{
    const Point origin = from.fromScene(to.origin());
    const float step = to.step / from.step;
    Field result;
    if (step <= 1) {
        result = enlarge(field, to.size, origin, step);
    } else {
        // Enlarging to a whole multiple of the target lets a box filter finish the job.
        const int multiple = static_cast<int>(std::ceil(step));
        const Size fine{to.size.width * multiple, to.size.height * multiple};
        result = sample(enlarge(field, fine, origin, step / static_cast<float>(multiple)),
                        {0, 0, static_cast<float>(multiple), to.size});
    }

    const auto nearest = [](float value) { return static_cast<int>(std::lround(value)); };
    const Point first = to.fromScene(from.origin());
    const Point last = to.fromScene(from.toScene(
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
