// SPDX-License-Identifier: MIT

#include "cues/plate.h"

#include "cues/plate_fit.h"
#include "image/arithmetic.h"
#include "image/filters.h"
#include "image/reduce.h"
#include "image/warp.h"

namespace mrf {
namespace {

constexpr int kBandPixels = 30'000;

int bandsIn(Size size)
{
    return std::min(1 + size.area() / kBandPixels, size.height);
}

} // namespace

void Plate::reset(const BytePicture &scene, const Field &subject)
{
    colours_ = eachChannel(scene, toField);
    confidence_ = above(distanceTo(subject, 8), 3.0F) * 0.5F;
    noise_ = 3;
    fit_ = 0;
    unfitFor_ = 0;
    band_ = 0;
    toFirstLight_ = kSameColours;
}

void Plate::align(const BytePicture &scene, float seconds, BytePicture &lastScene)
{
    const PlateFit fit = fitPlate(scene, colours_, confidence_, unfitFor_ < 0.3F);
    fit_ = std::clamp((fit.explained - 0.55F) / 0.2F, 0.0F, 1.0F) *
           std::clamp((12 - fit.noise) / 4, 0.0F, 1.0F);
    unfitFor_ = usable() ? 0 : unfitFor_ + seconds;
    if (!usable())
        return;
    noise_ += std::min(seconds * 10, 1.0F) * (fit.noise - noise_);
    if (fit.shift.length() > 0.2F)
        shift(fit.shift);
    if (fit.colourChange > 1.0F) {
        colours_ = recolour(colours_, fit.colours);
        toFirstLight_ = compose(toFirstLight_, invert(fit.colours));
    }
    if (fit.colourChange > 5.0F)
        lastScene = eachChannel(recolour(eachChannel(lastScene, toField), fit.colours), toBytes);
}

void Plate::shift(Point by)
{
    const Size size = confidence_.size();
    colours_ =
        eachChannel(colours_, [&](const Field &channel) { return enlarge(channel, size, by, 1); });
    // Resampling blurs, and a camera that keeps moving shows parallax; so each move costs belief.
    const Viewport view{0, 0, 1, size};
    confidence_ =
        reframe(confidence_, view,
                {static_cast<int>(std::lround(by.x)), static_cast<int>(std::lround(by.y)), 1, size},
                0) *
        0.9F;
}

Picture Plate::inFirstLight(const Picture &picture) const
{
    return toFirstLight_ == kSameColours ? picture : recolour(picture, toFirstLight_);
}

Field Plate::mismatchOf(const Picture &picture, const Picture &plate, float step) const
{
    // Compression and the slightest shake show most at edges.
    const Field edge = absDifference(plate[0], smooth(plate[0]));
    const Field darker = max(plate[0] - picture[0], 0.0F);
    const Field shadow = min(darker, plate[0] * 0.25F) * 0.5F;
    return (colourDistance(picture, plate) - shadow) /
           (edge * 0.7F + (noise_ * 1.5F / std::sqrt(step) + 3.0F));
}

Plate::View Plate::compare(const Picture &picture, const Viewport &view) const
{
    if (!usable())
        return {};
    View result{sample(colours_, view), min(sample(confidence_, view) * 2.0F, 1.0F) * fit_, {}};
    result.mismatch = mismatchOf(picture, result.colours, view.step);
    return result;
}

Viewport Plate::nextBand() const
{
    const Size size = confidence_.size();
    const int top = size.height * band_ / bandsIn(confidence_.size());
    const int bottom = size.height * (band_ + 1) / bandsIn(confidence_.size());
    return {0, top, 1, {size.width, std::max(bottom - top, 1)}};
}

void Plate::learn(const Picture &band, const Field &clear, const Field &ceiling, float seconds)
{
    const Viewport view = nextBand();
    band_ = (band_ + 1) % bandsIn(confidence_.size());
    const float elapsed = std::min(seconds * bandsIn(confidence_.size()), 0.5F);
    const Picture old = sample(colours_, view);
    Field confidence = sample(confidence_, view);

    const Field differs = above(smooth(mismatchOf(band, old, 1)), 1.3F);
    const Field agrees = (1.0F - differs) * clear;
    const Field doubted = differs * clear;
    const Field gain = min(max(ceiling - confidence, 0.0F), elapsed * 1.0F);
    confidence = confidence + agrees * gain - doubted * (elapsed * (usable() ? 0.25F : 2));

    const Field replaced = above(1e-3F, confidence);
    const Field rate = max(agrees * (elapsed * 1.0F), replaced);
    for (size_t c = 0; c < 3; ++c)
        paste(old[c] + (band[c] - old[c]) * rate, 0, view.top, colours_[c]);
    paste(max(std::move(confidence), 0.0F), 0, view.top, confidence_);
}

} // namespace mrf
