// SPDX-License-Identifier: MIT

#include "flow/dissolve_detector.h"

#include "flow/dis_flow.h"
#include "image/arithmetic.h"
#include "image/downscale.h"
#include "image/filters.h"

namespace mrf {
namespace {

constexpr float kThumbnailPixels = 64 * 36;
constexpr float kSampleSeconds = 0.065F;
// Frames this many samples apart are compared, so a dissolve may last about four seconds.
constexpr std::array<size_t, 5> kSpans{2, 4, 8, 16, 32};
// The least RMS difference of the two ends, in levels.
constexpr float kMinChange = 10;
// The middle frame has at least this weight of each end. The blend leaves an error of at most the
// second fraction of their difference.
constexpr float kMinWeight = 0.2F;
constexpr float kMaxError = 0.22F;
// The most that the ends' fine structure correlates, and the least RMS of that in each: a
// fade to or from black is no dissolve.
constexpr float kMaxCorrelation = 0.6F;
constexpr float kMinStructure = 0.2F;
constexpr float kStructureKnee = 2; // levels
// A dissolve has ended when a sample adds less than this fraction of the change before it.
constexpr float kMinProgress = 0.01F;

/// The fine detail, compressed so that one object of high contrast does not outweigh the rest.
PlaneF structureOf(const PlaneF &thumbnail)
{
    return softsign(thumbnail - blur3x3(thumbnail), kStructureKnee);
}

/// Slow motion of smooth areas is nearly a blend too, but optical flow undoes it.
PlaneF aligned(const PlaneF &from, const PlaneF &to)
{
    const PlaneF grey(to.size(), kGrey);
    const std::array hints{Point{}};
    return Warp(estimateFlow(buildPyramid({to, grey, grey}), buildPyramid({from, grey, grey}),
                             hints))(from);
}

float correlationOf(const PlaneF &a, const PlaneF &b)
{
    return dot(a, b) / (std::sqrt(dot(a, a) * dot(b, b)) + kNoWeight);
}

float rmsOf(const PlaneF &plane)
{
    return std::sqrt(dot(plane, plane) / static_cast<float>(plane.size().area()));
}

/// The factor on `basis` that brings it nearest to `target`.
float projection(const PlaneF &target, const PlaneF &basis)
{
    return dot(target, basis) / (dot(basis, basis) + kNoWeight);
}

PlaneF centred(const PlaneF &plane)
{
    return plane - sum(plane) / static_cast<float>(plane.size().area());
}

bool isBlend(const PlaneF &first, const PlaneF &middle, const PlaneF &last)
{
    const PlaneF change = last - first;
    const PlaneF partial = middle - first;
    const float weight = projection(partial, change);
    if (rmsOf(change) < kMinChange || std::min(weight, 1 - weight) < kMinWeight)
        return false;
    // A change of exposure is a blend too, so only what that cannot explain counts.
    const PlaneF from = centred(first);
    const PlaneF to = centred(last);
    return sum(absDifference(partial, change * weight)) <
           kMaxError * sum(absDifference(to, from * projection(to, from)));
}

bool isDissolve(const PlaneF &first, const PlaneF &middle, const PlaneF &last)
{
    if (!isBlend(first, middle, last))
        return false;
    const PlaneF before = structureOf(first);
    const PlaneF after = structureOf(last);
    return std::min(rmsOf(before), rmsOf(after)) > kMinStructure &&
           correlationOf(before, after) < kMaxCorrelation &&
           correlationOf(structureOf(aligned(first, last)), after) < kMaxCorrelation;
}

} // namespace

bool DissolveDetector::update(const PlaneU8 &luma, float seconds)
{
    sinceSample_ += seconds;
    if (sinceSample_ < kSampleSeconds)
        return !change_.empty();
    sinceSample_ = 0;
    const float step =
        std::ceil(std::sqrt(static_cast<float>(luma.size().area()) / kThumbnailPixels));
    PlaneF latest = cropResize(luma, Roi::covering(luma.size(), step));
    if (!samples_.empty() && samples_.back().size() != latest.size())
        *this = {};
    if (!change_.empty()) {
        if (dot(latest - samples_.back(), change_) < kMinProgress * dot(change_, change_))
            change_ = {};
        samples_.clear();
    }
    const size_t count = samples_.size();
    for (const size_t span : kSpans)
        if (span <= count && isDissolve(samples_[count - span], samples_[count - span / 2], latest))
            change_ = latest - samples_[count - span];
    samples_.push_back(std::move(latest));
    if (samples_.size() > kSpans.back())
        samples_.pop_front();
    return !change_.empty();
}

} // namespace mrf
