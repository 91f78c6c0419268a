// SPDX-License-Identifier: MIT

#include "image/flash_detector.h"

#include "image/arithmetic.h"
#include "image/downscale.h"

namespace mrf {
namespace {

constexpr float kThumbnailPixels = 64 * 36;
// A row is lit if this fraction of its cells is brighter by this factor and these levels, or is
// clipped. A flash lights the last fraction of the rows.
constexpr float kMinLitCells = 0.75F;
constexpr float kMinGain = 1.2F;
constexpr float kMinRise = 4;
constexpr float kClipped = 225;
constexpr float kMinLitRows = 0.12F;
// Light keeps the sign of this fraction of the edges that are this strong. Another shot keeps half.
constexpr float kMinSameSign = 0.72F;
constexpr float kMinEdge = 8;
// A frame is overexposed if this fraction of it is newly clipped.
constexpr float kOverexposed = 0.25F;
// How long a bright frame counts as a flash; and an overexposed one as a flash, and as glare.
constexpr float kFlashSeconds = 0.05F;
constexpr float kOverexposedFlashSeconds = 0.2F;
constexpr float kGlareSeconds = 1.5F;

bool isBrighter(const PlaneF &before, const PlaneF &now)
{
    const PlaneF risen = greater(now - kBlack, (before - kBlack) * kMinGain + kMinRise);
    const auto [width, height] = now.size();
    if (sum(risen) < kMinLitRows * kMinLitCells / 2 * static_cast<float>(now.size().area()))
        return false;
    const PlaneF lit = max(risen, greater(now, kClipped));
    int rows = 0;
    for (int y = 0; y < height; ++y)
        rows += sum(crop(lit, {0, y, width, y + 1})) > kMinLitCells * width ? 1 : 0;
    return rows > kMinLitRows * height;
}

/// Only edges along the rows count, since a band of light makes others.
bool hasSameEdges(const PlaneF &before, const PlaneF &now)
{
    const PlaneF edges = shifted(now, 1, 0) - now;
    const PlaneF strong = greater(absDifference(edges, 0.0F), kMinEdge);
    return dot(strong, greater(edges * (shifted(before, 1, 0) - before), 0.0F)) >=
           kMinSameSign * sum(strong);
}

} // namespace

FlashDetector::Light FlashDetector::update(const PlaneU8 &luma, float seconds, bool onlyOverexposed)
{
    const float step =
        std::ceil(std::sqrt(static_cast<float>(luma.size().area()) / kThumbnailPixels));
    PlaneF now = cropResize(luma, Roi::covering(luma.size(), step));
    const bool wasBright = bright_;
    seconds_ = wasBright ? seconds_ + seconds : 0;
    if (ordinary_.size() == now.size() && isBrighter(ordinary_, now)) {
        const bool overexposed = sum(greater(now, kClipped)) - sum(greater(ordinary_, kClipped)) >
                                 kOverexposed * static_cast<float>(now.size().area());
        bright_ = true;
        if (seconds_ < (overexposed ? kOverexposedFlashSeconds : kFlashSeconds) &&
            (overexposed || !onlyOverexposed) && hasSameEdges(ordinary_, now))
            return Light::Flash;
        // The subject may have moved since, so only the first frame must be the same picture.
        if (wasBright && overexposed && seconds_ < kGlareSeconds)
            return Light::Glare;
    }
    bright_ = false;
    ordinary_ = std::move(now);
    return Light::Ordinary;
}

} // namespace mrf
