// SPDX-License-Identifier: MIT

#include "image/thumbnail.h"

#include "image/arithmetic.h"
#include "image/downscale.h"

namespace mrf {
namespace {

// A cell has changed if its colour is this far outside the range of its neighbours in the other
// picture.
constexpr float kMinDistance = 10;
// The fraction of the cells that may change in one picture, and that must in an unrelated one.
constexpr float kMaxChanged = 0.25F;
constexpr float kMinUnrelated = 0.4F;
constexpr float kMaxGain = 1.3F;

int factorFor(Size frame)
{
    constexpr int kPixels = 320 * 180;
    return workingFactor(frame, kPixels);
}

/// How far each sample is outside the range of the 3x3 samples at its place in `other`.
PlaneF distanceFromRange(const PlaneF &plane, const PlaneF &other)
{
    PlaneF low = other;
    PlaneF high = other;
    for (const auto &[dx, dy] : {std::pair{1, 0}, {-1, 0}, {0, 1}, {0, -1}}) {
        low = min(shifted(low, dx, dy), low);
        high = max(shifted(high, dx, dy), high);
    }
    return max(max(low - plane, plane - high), 0.0F);
}

float meanOf(const PlaneF &plane)
{
    return sum(plane) / static_cast<float>(plane.size().area());
}

} // namespace

Thumbnail::Thumbnail(const Image3U8 &working)
    : cells_(eachChannel(working, [](const PlaneU8 &plane) { return resize(plane, kSize); }))
{
}

Thumbnail::Thumbnail(const FrameView &frame) : Thumbnail(downscale(frame, factorFor(frame.size))) {}

PlaneF Thumbnail::changesIn(const Thumbnail &other) const
{
    const Image3F own = eachChannel(cells_, toFloats);
    Image3F theirs = eachChannel(other.cells_, toFloats);
    const float gain = std::clamp(std::max(meanOf(own[0]) - kBlack, 1.0F) /
                                      std::max(meanOf(theirs[0]) - kBlack, 1.0F),
                                  1 / kMaxGain, kMaxGain);
    PlaneF distance(kSize, 0);
    for (size_t c = 0; c < 3; ++c) {
        const float zero = c == 0 ? kBlack : kGrey;
        theirs[c] = (theirs[c] - zero) * gain + zero;
        addScaled(distance,
                  max(distanceFromRange(own[c], theirs[c]), distanceFromRange(theirs[c], own[c])),
                  c == 0 ? 1 : 2);
    }
    return greater(distance, kMinDistance);
}

bool Thumbnail::matches(const Thumbnail &other, const PlaneU8 &region) const
{
    const PlaneF changed = changesIn(other);
    return meanOf(changed) <= kMaxChanged &&
           (region.empty() ||
            weightedMean(changed, toFloats(resize(region, kSize))) <= kMaxChanged);
}

bool Thumbnail::isUnrelatedTo(const Thumbnail &other) const
{
    return meanOf(changesIn(other)) > kMinUnrelated;
}

} // namespace mrf
