// SPDX-License-Identifier: MIT

#include "plate/background_model.h"

#include "base/thread_pool.h"
#include "image/arithmetic.h"
#include "image/downscale.h"
#include "image/filters.h"
#include "image/warp.h"
#include "plate/plate_fit.h"

namespace mrf {
namespace {

// The plate is stored in bytes, since reading it is much of a frame's work. Rounding is dithered
// from pass to pass, so that changes of less than one level still accumulate.
constexpr float kFullConfidence = 255;
constexpr std::array kDither{0.06F, -0.44F, 0.31F, -0.19F, 0.19F, -0.31F, 0.44F, -0.06F};

// A seed may be inaccurate, so the plate starts this many pixels away from it.
constexpr float kSeedMargin = 5;
// From this confidence on, a pixel has full weight. The first frame's pixels start with it.
constexpr float kReliableConfidence = 0.5F;
constexpr float kInitialNoise = 3;
constexpr float kNoiseSeconds = 0.1F;

// A camera that has not come to rest after this long was not bumped, but is moving.
constexpr float kBumpSeconds = 0.5F;
// Smaller changes than these, in pixels and in colour distance, are noise in the fit.
constexpr float kMinShift = 0.35F;
constexpr float kMinLightChange = 0.8F;
// Each shift lowers confidence, since resampling blurs and a moving camera shows parallax.
constexpr float kKeptPerShift = 0.9F;

// The mismatch up to which a pixel confirms the plate, and the one from which it is foreground.
constexpr float kMatchBelow = 1.3F;
constexpr float kForegroundAbove = 2;

// Per second. Confidence rises quickly and falls slowly, so that a person who pauses is not learned
// as background; but it falls quickly if the plate as a whole does not fit.
constexpr float kConfidenceGain = 1.5F;
constexpr float kConfidenceLoss = 0.25F;
constexpr float kUnusableLoss = 2;
constexpr float kColourRate = 1;
// One update of a pixel counts for at most this long.
constexpr float kMaxUpdateSeconds = 0.3F;
// Below this fraction of the initial brightness, the image is mostly noise.
constexpr float kMinGain = 0.4F;

PlaneU8 shiftedConfidence(const PlaneU8 &confidence, Point by)
{
    const Box whole = Box::of(confidence.size());
    const Box moved =
        whole.moved(static_cast<int>(std::lround(by.x)), static_cast<int>(std::lround(by.y)));
    const Box kept = moved.within(whole);
    PlaneU8 shifted(confidence.size(), 0);
    paste(toBytes(cropResize(confidence, {kept.left, kept.top, 1, kept.size()}) * kKeptPerShift),
          kept.left - moved.left, kept.top - moved.top, shifted);
    return shifted;
}

} // namespace

void BackgroundModel::init(const Image3U8 &working, const PlaneF &subject)
{
    const PlaneF clear = greater(distanceTransformL1(subject, kSeedMargin + 1), kSeedMargin);
    if (usable() && subject.size() == confidence_.size()) {
        confidence_ = toBytes(toFloats(confidence_) * clear);
        return;
    }
    colours_ =
        eachChannel(applyColourMatrix(eachChannel(working, toFloats), invert(light_)), toBytes);
    confidence_ = toBytes(clear * (kReliableConfidence * kFullConfidence));
    noise_ = kInitialNoise;
    fit_ = 0;
    unusableSeconds_ = 0;
    nextRow_ = 0;
    passes_ = 0;
}

void BackgroundModel::replace(const Image3F &colours, const PlaneF &known)
{
    colours_ = eachChannel(applyColourMatrix(colours, invert(light_)), toBytes);
    confidence_ = toBytes(known * kFullConfidence);
}

void BackgroundModel::align(const Image3U8 &working, const Occupancy &foreground, float seconds)
{
    const PlateFit fit = fitPlate(working, {colours_, confidence_, light_}, foreground,
                                  unusableSeconds_ < kBumpSeconds);
    fit_ = fit.quality();
    unusableSeconds_ = usable() ? 0 : unusableSeconds_ + seconds;
    if (!usable())
        return;
    noise_ += std::min(seconds / kNoiseSeconds, 1.0F) * (fit.noise - noise_);
    if (fit.shift.length() > kMinShift)
        shift(fit.shift);
    if (fit.lightChange > kMinLightChange)
        light_ = fit.light;
}

void BackgroundModel::shift(Point by)
{
    const auto shiftColours = [&] {
        parallelFor(static_cast<int>(colours_.size()),
                    [&](int channel) { colours_[channel] = translate(colours_[channel], by); });
    };
    parallelInvoke(shiftColours, [&] { confidence_ = shiftedConfidence(confidence_, by); });
}

BackgroundModel::Patch BackgroundModel::under(const Roi &view) const
{
    if (!usable())
        return {};
    constexpr float kReliableLevel = kReliableConfidence * kFullConfidence;
    return {applyColourMatrix(cropResize(colours_, view), light_),
            min(cropResize(confidence_, view), kReliableLevel) * (fit_ / kReliableLevel)};
}

BackgroundModel::View BackgroundModel::compare(Patch patch, const Image3F &image, float step) const
{
    if (patch.empty())
        return {};
    PlaneF mismatch = mismatchOf(image, patch.colours, toleranceFor(noise_, step));
    PlaneF foreground = greater(mismatch, kForegroundAbove) * patch.weight;
    return {std::move(patch), std::move(mismatch), std::move(foreground)};
}

Roi BackgroundModel::nextBand(int pixels) const
{
    const Size size = confidence_.size();
    const int bands = 1 + size.area() / pixels;
    const int rows = (size.height + bands - 1) / bands;
    // The last band overlaps the previous one, so that all bands count for the same time.
    return {0, std::min(nextRow_, size.height - rows), 1, {size.width, rows}};
}

void BackgroundModel::update(const Image3F &band, const PlaneF &clear, const PlaneF &ceiling,
                             float seconds)
{
    const auto [width, rows] = clear.size();
    const int height = confidence_.height();
    const Roi view{0, std::min(nextRow_, height - rows), 1, {width, rows}};
    nextRow_ = (view.top + rows) % height;
    passes_ += nextRow_ == 0;
    if (usable() && light_[0][0] < kMinGain)
        return;
    const float elapsed = std::min(seconds * static_cast<float>(height) / static_cast<float>(rows),
                                   kMaxUpdateSeconds);
    Image3F old = cropResize(colours_, view);
    const PlaneF differs =
        greater(blur3x3(mismatchOf(band, applyColourMatrix(old, light_), toleranceFor(noise_, 1))),
                kMatchBelow);
    const PlaneF confirmed = (1.0F - differs) * clear;

    PlaneF confidence = cropResize(confidence_, view) * (1 / kFullConfidence);
    addProduct(confidence, confirmed,
               min(max(ceiling - confidence, 0.0F), elapsed * kConfidenceGain), 1);
    addProduct(confidence, differs, clear, -elapsed * (usable() ? kConfidenceLoss : kUnusableLoss));
    // A pixel with no confidence takes the current colour, to be confirmed by the next pass.
    const PlaneF rate = max(confirmed * (elapsed * kColourRate), 1.0F - greater(confidence, 0.0F));
    Image3F observed = applyColourMatrix(band, invert(light_));
    const float dither = kDither[passes_ % kDither.size()];
    for (size_t c = 0; c < 3; ++c) {
        addProduct(old[c], std::move(observed[c]) - old[c], rate, 1);
        paste(toBytes(std::move(old[c]) + dither), 0, view.top, colours_[c]);
    }
    paste(toBytes(std::move(confidence) * kFullConfidence + dither), 0, view.top, confidence_);
}

} // namespace mrf
