// SPDX-License-Identifier: MIT

#include "io/tiff_samples.h"

#include <bit>
#include <cmath>
#include <cstring>

#include "io/decoders.h"

namespace mrf {
namespace {

enum Predictor : uint32_t { kNoPredictor = 1, kDifferences, kByteDifferences };
enum ExtraSample : uint64_t { kUnspecified, kPremultipliedAlpha, kStraightAlpha };
constexpr uint32_t kMaxChannels = 32;

/// IEEE 754's binary16, binary32 and binary64, and the 24-bit format of TIFF's technical note 3.
double floatOf(uint64_t sample, uint32_t bits)
{
    if (bits >= 32)
        return bits == 64 ? std::bit_cast<double>(sample)
                          : std::bit_cast<float>(static_cast<uint32_t>(sample));
    const int fractionBits = bits == 16 ? 10 : 16;
    const int bias = bits == 16 ? 15 : 63;
    const auto exponent = static_cast<int>(sample >> fractionBits) & (2 * bias + 1);
    const auto fraction = static_cast<int>(sample & ((1U << fractionBits) - 1));
    if (exponent == 2 * bias + 1 && fraction != 0)
        return NAN;
    const double size = std::ldexp(fraction + (exponent > 0 ? 1 << fractionBits : 0),
                                   std::max(exponent, 1) - bias - fractionBits);
    return sample >> (bits - 1) != 0 ? -size : size;
}

std::vector<Rgba> paletteOf(const TiffDirectory &tiff, uint32_t bits)
{
    const std::vector<uint64_t> map = tiff.values(TiffTag::ColourMap);
    const size_t count = size_t{1} << bits;
    if (map.size() != 3 * count)
        throwDamaged("TIFF", "the palette has the wrong size");
    std::vector<Rgba> palette(count);
    // Some writers store 8-bit colours in the 16-bit entries.
    const bool isNarrow = std::ranges::max(map) <= 0xff;
    const auto level = [&](size_t i) {
        return isNarrow ? static_cast<uint8_t>(map[i])
                        : narrowSample(static_cast<uint16_t>(map[i]));
    };
    for (size_t i = 0; i < count; ++i)
        palette[i] = {level(i), level(count + i), level(2 * count + i), 255};
    return palette;
}

} // namespace

TiffSamples::TiffSamples(const TiffDirectory &tiff, bool usesPredictor, BitmapBuilder &builder)
    : tiff_(tiff), bits_(tiff.value(TiffTag::BitsPerSample, 1)),
      channels_(tiff.value(TiffTag::SamplesPerPixel, 1)),
      photometric_(tiff.value(TiffTag::Photometric, channels_ < 3 ? TiffPhotometric::kBlackIsZero
                                                                  : TiffPhotometric::kRgb)),
      predictor_(usesPredictor ? tiff.value(TiffTag::Predictor, kNoPredictor) : kNoPredictor),
      format_(tiff.value(TiffTag::SampleFormat, kUnsigned)),
      planar_(tiff.value(TiffTag::PlanarConfiguration, 1) == 2),
      isPhoto_(builder.options().frame.has_value())
{
    checkSupport(tiff);
    findAlpha(tiff);
    if (photometric_ == TiffPhotometric::kPalette)
        builder.palette = palette_ = paletteOf(tiff, bits_);
}

void TiffSamples::checkSupport(const TiffDirectory &tiff) const
{
    const auto refuseIf = [](bool condition, const std::string &feature) {
        if (condition)
            throwUnsupported("TIFF with " + feature, "a PNG");
    };
    const std::string depth = std::to_string(bits_) + "-bit ";
    refuseIf(photometric_ >= 8 && photometric_ <= 10, "L*a*b* colours");
    refuseIf(photometric_ > TiffPhotometric::kYCbCr,
             "colour model number " + std::to_string(photometric_));
    refuseIf(channels_ > kMaxChannels, std::to_string(channels_) + " channels");
    refuseIf(format_ > kUndefined, "complex samples");
    refuseIf(format_ == kFloat && bits_ != 16 && bits_ != 24 && bits_ != 32 && bits_ != 64,
             depth + "floats");
    refuseIf(bits_ > 32 && bits_ != 64, depth + "samples");
    refuseIf(photometric_ == TiffPhotometric::kPalette && bits_ > 16, "a " + depth + "palette");
    refuseIf(predictor_ > kByteDifferences || (predictor_ == kByteDifferences && bits_ % 8 != 0),
             "predictor number " + std::to_string(predictor_));
    if (bits_ == 0 || channels_ < colours())
        throwDamaged("TIFF", "it has too few bits or channels");
    if (tiff.has(TiffTag::BitsPerSample)) {
        const auto [least, most] = std::ranges::minmax(tiff.values(TiffTag::BitsPerSample));
        refuseIf(least != most, "channels of different depths");
    }
}

/// An editor saves a selection as a channel of no stated meaning, which in a mask is the shape.
void TiffSamples::findAlpha(const TiffDirectory &tiff)
{
    const bool stated = tiff.has(TiffTag::ExtraSamples);
    if (channels_ == colours())
        return;
    const std::vector<uint64_t> kinds =
        stated ? tiff.values(TiffTag::ExtraSamples) : std::vector<uint64_t>{kStraightAlpha};
    for (uint32_t i = 0; i < std::min<size_t>(kinds.size(), channels_ - colours()); ++i) {
        if (kinds[i] != kUnspecified) {
            alpha_ = colours() + i;
            premultiplied_ = kinds[i] == kPremultipliedAlpha;
            return;
        }
    }
    alpha_ = isPhoto_ ? 0 : colours();
}

uint32_t TiffSamples::colours() const
{
    return photometric_ == TiffPhotometric::kCmyk                                             ? 4
           : photometric_ == TiffPhotometric::kRgb || photometric_ == TiffPhotometric::kYCbCr ? 3
                                                                                              : 1;
}

void TiffSamples::unpack(std::span<uint8_t> row, size_t width, std::vector<uint64_t> &samples) const
{
    const size_t step = stored();
    const size_t count = width * step;
    samples.assign(count, 0);
    if (predictor_ == kByteDifferences) {
        // The samples' most significant bytes come first, then all their second bytes, and so on.
        for (size_t i = step; i < row.size(); ++i)
            row[i] += row[i - step];
        for (size_t byte = 0; byte < bits_ / 8; ++byte)
            for (size_t i = 0; i < count; ++i)
                samples[i] = samples[i] << 8 | row[byte * count + i];
        return;
    }
    if (bits_ % 8 == 0) {
        for (size_t i = 0; i < count; ++i)
            samples[i] = tiff_.number(&row[i * bits_ / 8], bits_ / 8);
    } else {
        size_t bit = 0;
        for (uint64_t &sample : samples)
            for (const size_t end = bit + bits_; bit < end; ++bit)
                sample = sample << 1 | (row[bit / 8] >> (7 - bit % 8) & 1);
    }
    for (size_t i = step; predictor_ == kDifferences && i < count; ++i)
        samples[i] = (samples[i] + samples[i - step]) & UINT64_MAX >> (64 - bits_);
}

/// Negative samples are 0.
uint64_t TiffSamples::magnitudeOf(uint64_t sample) const
{
    return format_ == kSigned && sample >> (bits_ - 1) != 0 ? 0 : sample;
}

void TiffSamples::measure(std::span<const uint64_t> samples)
{
    for (const uint64_t sample : samples)
        largest_ = std::max(largest_, magnitudeOf(sample));
}

uint8_t TiffSamples::levelOf(uint64_t sample) const
{
    if (format_ == kFloat) {
        const double level = floatOf(sample, bits_);
        return level > 0 ? static_cast<uint8_t>(std::lround(std::min(level, 1.0) * 255)) : 0;
    }
    sample = magnitudeOf(sample);
    uint32_t bits = std::max(bits_ - (format_ == kSigned ? 1 : 0), 1U);
    if (needsMeasuring() && largest_ <= UINT16_MAX)
        bits = std::min(bits, largest_ <= UINT8_MAX ? 8U : 16U);
    if (bits <= 8)
        return static_cast<uint8_t>(bits == 8 ? sample : sample * 255 / ((1U << bits) - 1));
    // A sample that is not zero stays so, since it may be a label.
    return static_cast<uint8_t>(std::max(sample >> (bits - 8), std::min<uint64_t>(sample, 1)));
}

void TiffSamples::narrow(std::span<const uint64_t> samples, uint32_t plane,
                         std::span<uint8_t> out) const
{
    const size_t step = stored();
    const size_t skip = pixelBytes() - channels_;
    for (size_t pixel = 0; pixel < out.size() / pixelBytes(); ++pixel) {
        uint8_t *to = &out[pixel * pixelBytes()];
        for (size_t i = 0; i < step; ++i) {
            const uint64_t sample = samples[pixel * step + i];
            if (skip != 0 && plane + i == 0)
                std::memcpy(to, &palette_[sample], 3);
            else
                to[plane + i + skip] = levelOf(sample);
        }
    }
}

void TiffSamples::toPixels(const uint8_t *bytes, std::span<Rgba> pixels,
                           BitmapBuilder &builder) const
{
    const size_t step = pixelBytes();
    const size_t next = colours() == 1 && palette_.empty() ? 0 : 1;
    const uint8_t flip = photometric_ == TiffPhotometric::kWhiteIsZero ? 255 : 0;
    const bool cmyk = photometric_ == TiffPhotometric::kCmyk;
    for (size_t x = 0; x < pixels.size(); ++x) {
        const auto at = [&](size_t c) { return static_cast<uint8_t>(bytes[x * step + c] ^ flip); };
        pixels[x] = {at(0), at(next), at(2 * next), cmyk ? at(3) : uint8_t{255}};
    }
    if (cmyk)
        builder.convertCmyk(pixels);
    for (size_t x = 0; alpha_ != 0 && x < pixels.size(); ++x) {
        Rgba &pixel = pixels[x];
        pixel.alpha = bytes[x * step + alpha_ + step - channels_];
        if (premultiplied_ && pixel.alpha != 0)
            for (uint8_t *level : {&pixel.red, &pixel.green, &pixel.blue})
                *level = static_cast<uint8_t>(
                    std::min((*level * 255 + pixel.alpha / 2) / pixel.alpha, 255));
    }
}

} // namespace mrf
