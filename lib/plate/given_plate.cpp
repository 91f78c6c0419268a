// SPDX-License-Identifier: MIT

#include "plate/given_plate.h"

#include "image/arithmetic.h"
#include "image/downscale.h"
#include "image/filters.h"
#include "image/warp.h"

namespace mrf {
namespace {

constexpr float kCheckSeconds = 0.2F;
// The checks in a row that must fail. Once it has fitted, the cause may be somebody at the lens.
constexpr int kMisfitsAtFirst = 2;
constexpr int kMisfitsLater = 8;
// A frame whose luma deviates less is from a camera that is covered, or still starting.
constexpr float kBlankDeviation = 4;
// A subject that is not marked yet may hide all but this fraction of the width, at each side.
constexpr float kMargin = 0.2F;
// The mismatch that favours neither label, the least that counts, and the bound of the logits.
constexpr float kNeutralMismatch = 1.7F;
constexpr float kMinMismatch = 0.2F;
constexpr float kLogitGain = 4;
constexpr float kMaxLogit = 5;
// A thing of which less than this fraction differs from the plate is in it.
constexpr float kMinDifferent = 0.3F;

bool isBlank(const PlaneU8 &luma)
{
    const PlaneF levels = cropResize(luma, Roi::covering(luma.size(), 4));
    const auto count = static_cast<float>(levels.size().area());
    return sum(absDifference(levels, sum(levels) / count)) < kBlankDeviation * count;
}

} // namespace

bool AlignedPlate::holds(const PlaneF &mask) const
{
    return weightedMean(greater(logits, 0.0F), mask) < kMinDifferent;
}

PlateFit GivenPlate::fitTo(const Image3U8 &working, const Occupancy &foreground)
{
    const Size size = working[0].size();
    if (confidence_.size() != size) {
        scaled_ = eachChannel(*picture_, [&](const PlaneU8 &plane) { return resize(plane, size); });
        confidence_ = PlaneU8(size, 255);
    }
    const PlateState state{scaled_, confidence_, light_};
    PlateFit fit = fitPlate(working, state, foreground, true);
    if (fit.quality() < 1) {
        const auto isCentral = [&](Point point) {
            const float across = point.x / static_cast<float>(size.width);
            return std::min(across, 1 - across) > kMargin || foreground(point);
        };
        fit = std::ranges::max(fit, fitPlate(working, state, isCentral, true), {},
                               &PlateFit::quality);
    }
    if (fit.quality() > 0) {
        light_ = fit.light;
        hasFitted_ = true;
        misfits_ = 0;
    }
    return fit;
}

bool GivenPlate::check(const Image3U8 &working, const Occupancy &foreground, float seconds)
{
    sinceCheck_ += seconds;
    if (sinceCheck_ < kCheckSeconds)
        return true;
    sinceCheck_ = 0;
    if (fitTo(working, foreground).quality() == 0 && !isBlank(working[0]))
        ++misfits_;
    return misfits_ < (hasFitted_ ? kMisfitsLater : kMisfitsAtFirst);
}

std::optional<AlignedPlate> GivenPlate::alignedTo(const Image3U8 &working,
                                                  const Occupancy &foreground)
{
    const PlateFit fit = fitTo(working, foreground);
    if (fit.quality() == 0)
        return std::nullopt;
    Image3F colours = applyColourMatrix(
        eachChannel(scaled_,
                    [&](const PlaneU8 &plane) { return toFloats(translate(plane, fit.shift)); }),
        fit.light);
    const PlaneF mismatch =
        blur3x3(mismatchOf(eachChannel(working, toFloats), colours, toleranceFor(fit.noise, 1)));
    return AlignedPlate{
        std::move(colours),
        clampAbs(logRatio(mismatch + kMinMismatch, kNeutralMismatch) * kLogitGain, kMaxLogit)};
}

} // namespace mrf
