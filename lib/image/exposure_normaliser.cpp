// SPDX-License-Identifier: MIT

#include "image/exposure_normaliser.h"

#include <numeric>
#include <optional>

#include "image/arithmetic.h"

namespace mrf {
namespace {

constexpr Size kThumbnailSize{32, 18};
constexpr int kRowsPerCell = 3;
// A frame's brightness is this quantile of its thumbnail, in levels above black.
constexpr float kQuantile = 0.9F;
// A first frame that is dimmer is raised to this.
constexpr float kTarget = 130;
// Outside this range the gain drifts back, by a factor of e in this time. Far above it, it jumps.
constexpr float kMinBrightness = 70;
constexpr float kMaxBrightness = 230;
constexpr float kDriftSeconds = 2;
constexpr float kOverexposed = 330;
constexpr float kMinGain = 0.4F;
constexpr float kMaxGain = 6;
// A change of light scales at least this fraction of the cells alike, to within this ratio. A shot
// change does not. Smaller changes than the last are left to the background model.
constexpr float kMinAgreement = 0.55F;
constexpr float kAgreementRatio = 1.15F;
constexpr float kMinStep = 1.04F;
// The white balance changes only for a clear step, in a scene with enough contrast that the cells
// cannot agree by chance.
constexpr float kMinBalanceStep = 1.08F;
constexpr float kSteady = 1.035F; // below kMinStep, and its square below kMinBalanceStep
constexpr float kMaxBalance = 4;
constexpr float kMinContrast = 1.7F;
// A frame that is dimmer shows nothing of the light.
constexpr float kBlackFrame = 4;

ColourMatrix rgbToWorking()
{
    return Colourimetry{Colourimetry::Model::Rgb, true}.toWorking();
}

using CellRow = std::array<float, kThumbnailSize.width>;

/// The mean of a few lines in each cell of one row of the thumbnail.
CellRow cellMeans(const PlaneU8 &plane, int row)
{
    const int width = plane.width();
    Plane<uint16_t> columns({width, 1}, 0);
    for (int line = row * kRowsPerCell; line < (row + 1) * kRowsPerCell; ++line) {
        const uint8_t *samples =
            plane.row(line * plane.height() / (kThumbnailSize.height * kRowsPerCell));
        std::transform(samples, samples + width, columns.data(), columns.data(), std::plus<>());
    }
    CellRow means{};
    for (int cell = 0; cell < kThumbnailSize.width; ++cell) {
        const int left = cell * width / kThumbnailSize.width;
        const int count = std::max((cell + 1) * width / kThumbnailSize.width - left, 1);
        const uint16_t *first = columns.data() + left;
        means[cell] = static_cast<float>(std::accumulate(first, first + count, 0)) /
                      static_cast<float>(count * kRowsPerCell);
    }
    return means;
}

float quantileOf(std::vector<float> values, float quantile)
{
    const auto place =
        values.begin() + static_cast<int>(quantile * static_cast<float>(values.size()));
    std::ranges::nth_element(values, place);
    return *place;
}

bool isWithin(float ratio, float bound)
{
    return ratio < bound && ratio * bound > 1;
}

/// The factor by which the light has changed, if the cells agree on one.
std::optional<float> stepBetween(const std::vector<float> &before, const std::vector<float> &after)
{
    std::vector<float> ratios(before.size());
    std::ranges::transform(after, before, ratios.begin(), std::divides<>());
    const float median = quantileOf(ratios, 0.5F);
    const auto agreeing = std::ranges::count_if(
        ratios, [&](float ratio) { return isWithin(ratio / median, kAgreementRatio); });
    if (static_cast<float>(agreeing) <= kMinAgreement * static_cast<float>(ratios.size()))
        return std::nullopt;
    return median;
}

/// Whether most cells have hardly changed, which rules out a step without finding any median.
bool isSteady(const std::vector<float> &before, const std::vector<float> &after)
{
    const auto steady = [](float a, float b) {
        return int{a < kSteady * b} & int{b < kSteady * a};
    };
    return 2 * std::inner_product(before.begin(), before.end(), after.begin(), 0, std::plus<>(),
                                  steady) >
           std::ssize(before);
}

bool isNeutral(const Colour &gains)
{
    return std::ranges::all_of(gains, [](float gain) { return isWithin(gain, kMinBalanceStep); });
}

float drifted(float gain, float brightness, float seconds)
{
    const float drift = std::exp(seconds / kDriftSeconds);
    if (gain * brightness < kMinBrightness)
        return gain * drift;
    return gain * brightness > kMaxBrightness && gain > 1 ? std::max(gain / drift, 1.0F) : gain;
}

void amplify(PlaneU8 &plane, float zero, float gain)
{
    // Fixed point with seven fraction bits. The factor's whole part is applied separately, so that
    // the compiler can vectorise this in 16 bits.
    const auto factor = static_cast<int>(std::lround(gain * 128));
    const auto whole = static_cast<int16_t>(factor / 128);
    const auto fraction = static_cast<int16_t>(factor % 128);
    const auto origin = static_cast<int16_t>(zero);
    uint8_t *samples = plane.data();
    for (size_t i = 0, count = plane.paddedCount(); i < count; ++i) {
        const auto level = static_cast<int16_t>(samples[i] - origin);
        const auto scaled = static_cast<int16_t>(
            origin + level * whole + (static_cast<int16_t>(level * fraction + 64) >> 7));
        samples[i] = static_cast<uint8_t>(std::clamp<int16_t>(scaled, 0, 255));
    }
}

} // namespace

ExposureNormaliser::Thumbnail ExposureNormaliser::thumbnailOf(const Image3U8 &frame)
{
    static const ColourMatrix kToRgb = invert(rgbToWorking());
    Thumbnail thumbnail;
    for (int y = 0; y < kThumbnailSize.height; ++y) {
        const std::array means{cellMeans(frame[0], y), cellMeans(frame[1], y),
                               cellMeans(frame[2], y)};
        for (int x = 0; x < kThumbnailSize.width; ++x) {
            const Colour cell{means[0][x], means[1][x], means[2][x]};
            thumbnail[0].push_back(std::max(cell[0] - kBlack, 1.0F));
            for (size_t c = 0; c < 3; ++c) {
                const auto &[byY, byU, byV, offset] = kToRgb[c];
                const float level = byY * cell[0] + byU * cell[1] + byV * cell[2] + offset;
                thumbnail[c + 1].push_back(std::max(level, 1.0F));
            }
        }
    }
    return thumbnail;
}

void ExposureNormaliser::cancelStep(const Thumbnail &before, const Thumbnail &after)
{
    if (std::ranges::equal(before, after, isSteady))
        return;
    const std::optional<float> step = stepBetween(before[0], after[0]);
    if (!step)
        return;
    if (!isWithin(*step, kMinStep))
        gain_ /= *step;
    if (quantileOf(after[0], kQuantile) < kMinContrast * quantileOf(after[0], 1 - kQuantile))
        return;
    Colour cast{};
    for (size_t c = 0; c < 3; ++c) {
        const std::optional<float> own = stepBetween(before[c + 1], after[c + 1]);
        if (!own)
            return;
        cast[c] = *own / *step;
    }
    if (isNeutral(cast))
        return;
    for (size_t c = 0; c < 3; ++c)
        balance_[c] = std::clamp(balance_[c] / cast[c], 1 / kMaxBalance, kMaxBalance);
    if (isNeutral(balance_))
        balance_ = {1, 1, 1};
}

ColourMatrix ExposureNormaliser::correction() const
{
    if (isNeutral(balance_))
        return exposure(gain_);
    ColourMatrix gains{};
    for (size_t c = 0; c < 3; ++c)
        gains[c][c] = gain_ * balance_[c];
    return compose(rgbToWorking(), compose(gains, invert(rgbToWorking())));
}

Image3U8 ExposureNormaliser::operator()(Image3U8 frame, float seconds)
{
    Thumbnail thumbnail = thumbnailOf(frame);
    const float brightness = quantileOf(thumbnail[0], kQuantile);
    if (brightness >= kBlackFrame) {
        const bool first = thumbnail_[0].empty();
        if (!first)
            cancelStep(thumbnail_, thumbnail);
        thumbnail_ = std::move(thumbnail);
        if (first || gain_ * brightness > kOverexposed)
            gain_ = brightness < kMinBrightness ? kTarget / brightness : 1;
        gain_ = std::clamp(drifted(gain_, brightness, seconds), kMinGain, kMaxGain);
    }

    if (!isNeutral(balance_))
        return eachChannel(applyColourMatrix(eachChannel(frame, toFloats), correction()), toBytes);
    if (gain_ != 1)
        for (size_t c = 0; c < 3; ++c)
            amplify(frame[c], c == 0 ? kBlack : kGrey, gain_);
    return frame;
}

} // namespace mrf
