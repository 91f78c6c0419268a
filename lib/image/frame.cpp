// SPDX-License-Identifier: MIT

#include "image/frame.h"

#include "image/colour_matrix.h"

namespace mrf {
namespace {

constexpr float kLumaSpan = 219;
constexpr float kChromaSpan = 224;

/// From R, G and B in 0..1.
ColourMatrix rgbToWorking()
{
    const Colourimetry working;
    const float kr = working.kr;
    const float kb = working.kb;
    const float kg = 1 - kr - kb;
    const float u = kChromaSpan / (2 * (1 - kb));
    const float v = kChromaSpan / (2 * (1 - kr));
    return {{{kLumaSpan * kr, kLumaSpan * kg, kLumaSpan * kb, 16},
             {-u * kr, -u * kg, u * (1 - kb), 128},
             {v * (1 - kr), -v * kg, -v * kb, 128}}};
}

ColourMatrix toRgb(const Colourimetry &from)
{
    const float gain = 1 / (from.fullRange ? 255 : kLumaSpan);
    const float offset = from.fullRange ? 0 : -16 * gain;
    if (from.model == Colourimetry::Model::Rgb)
        return {{{gain, 0, 0, offset}, {0, gain, 0, offset}, {0, 0, gain, offset}}};
    if (from.model == Colourimetry::Model::Grey)
        return {{{gain, 0, 0, offset}, {gain, 0, 0, offset}, {gain, 0, 0, offset}}};

    const float chroma = 1 / (from.fullRange ? 255 : kChromaSpan);
    const ColourMatrix toUnit{
        {{gain, 0, 0, offset}, {0, chroma, 0, -128 * chroma}, {0, 0, chroma, -128 * chroma}}};
    const float red = 2 * (1 - from.kr);
    const float blue = 2 * (1 - from.kb);
    const float kg = 1 - from.kr - from.kb;
    return compose(
        {{{1, 0, red, 0}, {1, -blue * from.kb / kg, -red * from.kr / kg, 0}, {1, blue, 0, 0}}},
        toUnit);
}

} // namespace

ColourMatrix Colourimetry::toWorking() const
{
    return compose(rgbToWorking(), toRgb(*this));
}

} // namespace mrf
