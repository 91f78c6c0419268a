// SPDX-License-Identifier: MIT

#include "image/frame.h"

#include "image/colour_matrix.h"

namespace mrf {
namespace {

/// The quantisation of ITU-R BT.2100, table 9.
struct Levels {
    Levels(bool fullRange, int depth)
        : scale(static_cast<float>(1 << (depth - 8))), black(fullRange ? 0 : 16 * scale),
          neutral(128 * scale), lumaSpan(fullRange ? 256 * scale - 1 : 219 * scale),
          chromaSpan(fullRange ? lumaSpan : 224 * scale)
    {
    }

    float scale;
    float black;
    float neutral;
    float lumaSpan;
    float chromaSpan;
};

} // namespace

ColourMatrix Colourimetry::toRgb(int depth) const
{
    const Levels levels(fullRange, depth);
    const float gain = 1 / levels.lumaSpan;
    const float offset = -levels.black * gain;
    if (model == Model::Rgb)
        return {{{gain, 0, 0, offset}, {0, gain, 0, offset}, {0, 0, gain, offset}}};
    if (model == Model::Grey)
        return {{{gain, 0, 0, offset}, {gain, 0, 0, offset}, {gain, 0, 0, offset}}};

    const float chroma = 1 / levels.chromaSpan;
    const float shift = -levels.neutral * chroma;
    const ColourMatrix toUnit{{{gain, 0, 0, offset}, {0, chroma, 0, shift}, {0, 0, chroma, shift}}};
    const float red = 2 * (1 - kr);
    const float blue = 2 * (1 - kb);
    const float kg = 1 - kr - kb;
    return compose({{{1, 0, red, 0}, {1, -blue * kb / kg, -red * kr / kg, 0}, {1, blue, 0, 0}}},
                   toUnit);
}

ColourMatrix Colourimetry::fromRgb(int depth) const
{
    const auto [scale, black, neutral, span, chromaSpan] = Levels(fullRange, depth);
    if (model == Model::Rgb)
        return {{{span, 0, 0, black}, {0, span, 0, black}, {0, 0, span, black}}};
    const float kg = 1 - kr - kb;
    const float u = chromaSpan / (2 * (1 - kb));
    const float v = chromaSpan / (2 * (1 - kr));
    return {{{span * kr, span * kg, span * kb, black},
             {-u * kr, -u * kg, u * (1 - kb), neutral},
             {v * (1 - kr), -v * kg, -v * kb, neutral}}};
}

ColourMatrix Colourimetry::toWorking() const
{
    return compose(Colourimetry().fromRgb(8), toRgb(8));
}

} // namespace mrf
