// SPDX-License-Identifier: MIT

#include "composite/encode_colour.h"

namespace mrf {
namespace {

using Rgb = std::array<float, 3>;

constexpr float kReferenceWhite = 203; // cd/m²
constexpr float kPqPeak = 10'000;
constexpr float kHlgPeak = 1'000;
constexpr float kHlgGamma = 1.2F;
constexpr Rgb kBt2020Luma{0.2627F, 0.6780F, 0.0593F};
// ITU-R BT.2087.
constexpr std::array kBt709ToBt2020{Rgb{0.6274F, 0.3293F, 0.0433F}, Rgb{0.0691F, 0.9195F, 0.0114F},
                                    Rgb{0.0164F, 0.0880F, 0.8956F}};

float dot(const Rgb &a, const Rgb &b)
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

float srgbToLinear(uint8_t level)
{
    static const auto kTable = [] {
        std::array<float, 256> table{};
        for (size_t i = 0; i < table.size(); ++i) {
            const float signal = static_cast<float>(i) / 255;
            table[i] =
                signal <= 0.04045F ? signal / 12.92F : std::pow((signal + 0.055F) / 1.055F, 2.4F);
        }
        return table;
    }();
    return kTable[level];
}

/// The inverse EOTF of SMPTE ST 2084.
float pqSignal(float light)
{
    const float power = std::pow(light, 0.1593018F);
    return std::pow((0.8359375F + 18.8515625F * power) / (1 + 18.6875F * power), 78.84375F);
}

/// The OETF of ITU-R BT.2100.
float hlgSignal(float light)
{
    return light <= 1.0F / 12 ? std::sqrt(3 * light)
                              : 0.17883277F * std::log(12 * light - 0.28466892F) + 0.55991073F;
}

/// Non-linear R, G and B from 0 to 1.
Rgb signalOf(ByteColour rgb, const Colourimetry &colourimetry)
{
    if (colourimetry.transfer == Colourimetry::Transfer::Sdr)
        return {rgb[0] / 255.0F, rgb[1] / 255.0F, rgb[2] / 255.0F};
    Rgb light{srgbToLinear(rgb[0]), srgbToLinear(rgb[1]), srgbToLinear(rgb[2])};
    if (colourimetry.bt2020Primaries)
        light = {dot(kBt709ToBt2020[0], light), dot(kBt709ToBt2020[1], light),
                 dot(kBt709ToBt2020[2], light)};
    const bool pq = colourimetry.transfer == Colourimetry::Transfer::Pq;
    float gain = kReferenceWhite / (pq ? kPqPeak : kHlgPeak);
    // HLG encodes scene light, so the display's OOTF is undone first.
    if (const float luminance = gain * dot(kBt2020Luma, light); !pq && luminance > 0)
        gain *= std::pow(luminance, 1 / kHlgGamma - 1);
    for (float &value : light)
        value = pq ? pqSignal(gain * value) : hlgSignal(gain * value);
    return light;
}

} // namespace

std::array<int, 3> encodeColour(ByteColour rgb, const Colourimetry &colourimetry, int depth)
{
    const bool full = colourimetry.fullRange;
    const auto peak = static_cast<float>((1 << depth) - 1);
    const auto scale = static_cast<float>(1 << (depth - 8));
    const auto round = [&](float value) { return static_cast<int>(std::min(value + 0.5F, peak)); };
    const auto level = [&](float value) {
        return round(full ? value * peak : (16 + value * 219) * scale);
    };
    const auto chroma = [&](float value) {
        return round(128 * scale + value * (full ? peak : 224 * scale));
    };

    const auto [red, green, blue] = signalOf(rgb, colourimetry);
    if (colourimetry.model == Colourimetry::Model::Rgb)
        return {level(red), level(green), level(blue)};
    const float kr = colourimetry.kr;
    const float kb = colourimetry.kb;
    const float luma = kr * red + (1 - kr - kb) * green + kb * blue;
    return {level(luma), chroma((blue - luma) / (2 * (1 - kb))),
            chroma((red - luma) / (2 * (1 - kr)))};
}

} // namespace mrf
