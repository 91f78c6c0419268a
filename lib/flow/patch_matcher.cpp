// SPDX-License-Identifier: MIT

#include "flow/patch_matcher.h"

#include "image/arithmetic.h"

#ifndef MRF_PATCH_CONSTANTS
#define MRF_PATCH_CONSTANTS
namespace mrf {

// Wide enough for a patch to lie entirely outside the image.
constexpr int kBorder = kPatchSize + 1;
constexpr float kPatchArea = kPatchSize * kPatchSize;
// The fraction of a brightness offset that is ignored: exposure drifts, but it is still a weak cue.
constexpr float kBrightnessInvariance = 0.85F;
// Damping keeps an untextured patch from moving.
constexpr float kDamping = 2 * kPatchArea;
constexpr int kMaxSteps = 4;
constexpr float kConvergedStep = 0.05F;
// Colour distances below this are noise.
constexpr float kVoteNoise = 3;

} // namespace mrf
#endif

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "flow/patch_matcher.cpp"
#include <hwy/foreach_target.h> // must precede highway.h
#include <hwy/highway.h>

#include "base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mrf::HWY_NAMESPACE {

using Corner = PatchMatcher::Corner;
using Planes = PatchMatcher::Planes;
using PatchRow = hn::CappedTag<float, kPatchSize>;
using RowVector = hn::Vec<PatchRow>;
constexpr PatchRow kRow;

HWY_INLINE int rowLanes()
{
    return static_cast<int>(hn::Lanes(kRow));
}

HWY_INLINE float total(RowVector values)
{
    return hn::GetLane(hn::SumOfLanes(kRow, values));
}

/// A patch of the second image at a fractional position.
class Target {
public:
    HWY_INLINE Target(const Planes &planes, Corner corner, Point shift)
        : stride_(planes.to[0].stride())
    {
        const Size size = planes.to[0].size();
        const float x = std::clamp(static_cast<float>(corner.x + kBorder) + shift.x, 0.0F,
                                   static_cast<float>(size.width - kPatchSize - 1));
        const float y = std::clamp(static_cast<float>(corner.y + kBorder) + shift.y, 0.0F,
                                   static_cast<float>(size.height - kPatchSize - 1));
        const auto left = static_cast<int>(x);
        const auto top = static_cast<int>(y);
        fractionX_ = x - static_cast<float>(left);
        fractionY_ = y - static_cast<float>(top);
        offset_ = top * stride_ + left;
        nearest_ = offset_ + (fractionY_ > 0.5F ? stride_ : 0) + (fractionX_ > 0.5F ? 1 : 0);
    }

    HWY_INLINE RowVector bilinear(const PlaneF &plane, int x, int y) const
    {
        const float *at = plane.data() + offset_ + y * stride_ + x;
        const auto upper = across(at);
        return hn::MulAdd(across(at + stride_) - upper, hn::Set(kRow, fractionY_), upper);
    }

    /// Chroma is smooth enough to do without interpolation.
    HWY_INLINE RowVector nearest(const PlaneF &plane, int x, int y) const
    {
        return hn::LoadU(kRow, plane.data() + nearest_ + y * stride_ + x);
    }

private:
    HWY_INLINE RowVector across(const float *at) const
    {
        const auto left = hn::LoadU(kRow, at);
        return hn::MulAdd(hn::LoadU(kRow, at + 1) - left, hn::Set(kRow, fractionX_), left);
    }

    ptrdiff_t stride_;
    ptrdiff_t offset_;
    ptrdiff_t nearest_;
    float fractionX_;
    float fractionY_;
};

HWY_INLINE RowVector rowOf(const PlaneF &plane, Corner corner, int x, int y)
{
    return hn::LoadU(kRow, plane.row(corner.y + y) + corner.x + x);
}

float costKernel(const Planes &planes, Corner corner, Point shift)
{
    const Target target(planes, corner, shift);
    auto sum = hn::Zero(kRow);
    auto squares = hn::Zero(kRow);
    auto chroma = hn::Zero(kRow);
    for (int x = 0; x < kPatchSize; x += rowLanes()) {
#pragma GCC unroll 8
        for (int y = 0; y < kPatchSize; ++y) {
            const auto luma =
                target.bilinear(planes.to[0], x, y) - rowOf(planes.from[0], corner, x, y);
            sum = sum + luma;
            squares = hn::MulAdd(luma, luma, squares);
            // U on even rows, V on odd ones.
            const size_t channel = 1 + y % 2;
            const auto difference = target.nearest(planes.to[channel], x, y) -
                                    rowOf(planes.from[channel], corner, x, y);
            chroma = hn::MulAdd(difference, difference, chroma);
        }
    }
    const float mean = total(sum) / kPatchArea;
    return total(hn::MulAdd(chroma, hn::Set(kRow, 4), squares)) / kPatchArea -
           kBrightnessInvariance * mean * mean;
}

/// The sums of the two gradients and of their products over a patch.
struct GradientSums {
    float x, y, xx, xy, yy;
};

HWY_INLINE GradientSums gradientSumsOf(const Planes &planes, Corner corner)
{
    auto sumX = hn::Zero(kRow), sumY = sumX, sumXx = sumX, sumXy = sumX, sumYy = sumX;
    for (int x = 0; x < kPatchSize; x += rowLanes()) {
#pragma GCC unroll 8
        for (int y = 0; y < kPatchSize; ++y) {
            const auto gx = rowOf(planes.gradientX, corner, x, y);
            const auto gy = rowOf(planes.gradientY, corner, x, y);
            sumX = sumX + gx;
            sumY = sumY + gy;
            sumXx = hn::MulAdd(gx, gx, sumXx);
            sumXy = hn::MulAdd(gx, gy, sumXy);
            sumYy = hn::MulAdd(gy, gy, sumYy);
        }
    }
    return {total(sumX), total(sumY), total(sumXx), total(sumXy), total(sumYy)};
}

Point gaussNewtonKernel(const Planes &planes, Corner corner, Point shift)
{
    constexpr float kMeanWeight = kBrightnessInvariance / kPatchArea;
    const GradientSums patch = gradientSumsOf(planes, corner);
    const float xx = patch.xx - kMeanWeight * patch.x * patch.x + kDamping;
    const float xy = patch.xy - kMeanWeight * patch.x * patch.y;
    const float yy = patch.yy - kMeanWeight * patch.y * patch.y + kDamping;
    const float inverse = 1 / (xx * yy - xy * xy);
    const auto meanX = hn::Set(kRow, kMeanWeight * patch.x);
    const auto meanY = hn::Set(kRow, kMeanWeight * patch.y);

    for (int step = 0; step < kMaxSteps; ++step) {
        const Target target(planes, corner, shift);
        auto alongX = hn::Zero(kRow);
        auto alongY = hn::Zero(kRow);
        for (int x = 0; x < kPatchSize; x += rowLanes()) {
#pragma GCC unroll 8
            for (int y = 0; y < kPatchSize; ++y) {
                const auto error =
                    target.bilinear(planes.to[0], x, y) - rowOf(planes.from[0], corner, x, y);
                alongX = hn::MulAdd(error, rowOf(planes.gradientX, corner, x, y) - meanX, alongX);
                alongY = hn::MulAdd(error, rowOf(planes.gradientY, corner, x, y) - meanY, alongY);
            }
        }
        const float bx = total(alongX);
        const float by = total(alongY);
        const Point change{(yy * bx - xy * by) * inverse, (xx * by - xy * bx) * inverse};
        shift = shift - change;
        if (std::abs(change.x) + std::abs(change.y) < kConvergedStep)
            break;
    }
    return shift;
}

HWY_INLINE void addTo(PlaneF &plane, Corner corner, int x, int y, RowVector values)
{
    float *at = plane.row(corner.y + y) + corner.x + x;
    hn::StoreU(hn::LoadU(kRow, at) + values, kRow, at);
}

void voteKernel(const Planes &planes, Corner corner, Point shift, Flow &flow, PlaneF &weights)
{
    const Target target(planes, corner, shift);
    for (int x = 0; x < kPatchSize; x += rowLanes()) {
        for (int y = 0; y < kPatchSize; ++y) {
            const auto luma =
                target.bilinear(planes.to[0], x, y) - rowOf(planes.from[0], corner, x, y);
            const auto u = target.nearest(planes.to[1], x, y) - rowOf(planes.from[1], corner, x, y);
            const auto v = target.nearest(planes.to[2], x, y) - rowOf(planes.from[2], corner, x, y);
            const auto distance = hn::MulAdd(hn::Abs(u) + hn::Abs(v), hn::Set(kRow, 2),
                                             hn::Abs(luma) + hn::Set(kRow, kVoteNoise));
            const auto weight = hn::Set(kRow, 1) / (distance * distance);
            addTo(weights, corner, x, y, weight);
            addTo(flow.x, corner, x, y, weight * hn::Set(kRow, shift.x));
            addTo(flow.y, corner, x, y, weight * hn::Set(kRow, shift.y));
        }
    }
}

} // namespace mrf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mrf {

HWY_EXPORT(costKernel);
HWY_EXPORT(gaussNewtonKernel);
HWY_EXPORT(voteKernel);

PatchMatcher::PatchMatcher(const Image3F &from, const Image3F &to)
    : planes_{from, eachChannel(to, [](const PlaneF &channel) { return padded(channel, kBorder); }),
              (shifted(from[0], 1, 0) - shifted(from[0], -1, 0)) * 0.5F,
              (shifted(from[0], 0, 1) - shifted(from[0], 0, -1)) * 0.5F}
{
}

float PatchMatcher::cost(Corner corner, Point shift) const
{
    return HWY_DYNAMIC_DISPATCH(costKernel)(planes_, corner, shift);
}

PatchMatcher::Match PatchMatcher::refine(Corner corner, Match start) const
{
    const Point shift = HWY_DYNAMIC_DISPATCH(gaussNewtonKernel)(planes_, corner, start.shift);
    const float refined = cost(corner, shift);
    const bool stayedNear = (shift - start.shift).length() < kPatchSize;
    return refined < start.cost && stayedNear ? Match{shift, refined} : start;
}

void PatchMatcher::vote(Corner corner, Point shift, Flow &total, PlaneF &weights) const
{
    HWY_DYNAMIC_DISPATCH(voteKernel)(planes_, corner, shift, total, weights);
}

} // namespace mrf
#endif
