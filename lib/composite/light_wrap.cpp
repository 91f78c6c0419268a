// SPDX-License-Identifier: MIT

#include "composite/light_wrap.h"

#include "image/arithmetic.h"
#include "image/filters.h"

namespace mrf {
namespace {

// Fractions of the frame's height: the depth at which the light falls to 1/e, and the distance over
// which the background's colours are mixed.
constexpr float kDepth = 0.009F;
constexpr float kLightRadius = 0.02F;
// The weight at the boundary, at full strength and for a white background.
constexpr float kMaxWeight = 0.7F;
// This much of the fall-off is cut off, so that the light ends.
constexpr float kTail = 0.04F;

Image3F mapped(const ColourMatrix &matrix, const Image3F &image)
{
    Image3F result;
    for (size_t c = 0; c < 3; ++c) {
        result[c] = PlaneF(image[0].size(), matrix[c][3]);
        for (size_t from = 0; from < 3; ++from)
            addScaled(result[c], image[from], matrix[c][from]);
    }
    return result;
}

PlaneF unit(PlaneF plane)
{
    return min(max(std::move(plane), 0.0F), 1.0F);
}

} // namespace

/// This is the screen blend, which only ever adds light. It is split into a colour of full
/// brightness and a weight, so that a pixel's move can be linear in any format, and stay in gamut.
LightWrap::LightWrap(const PlaneF &alpha, const Image3F &subject, const Image3F &background,
                     const Colourimetry &colourimetry, int depth, float strength)
{
    const auto height = static_cast<float>(alpha.height());
    const Image3F light =
        eachChannel(mapped(colourimetry.toRgb(depth), background), [&](const PlaneF &channel) {
            return exponentialBlur(unit(channel), kLightRadius * height);
        });
    const PlaneF brightness = max(max(light[0], light[1]), light[2]);
    // The reference white of PQ and HLG is well below the top of the signal.
    const float white = colourimetry.isHdr() ? 0.75F : 1;
    Image3F rgb = mapped(colourimetry.toRgb(depth), subject);
    for (size_t c = 0; c < 3; ++c)
        addProduct(rgb[c], max(white - rgb[c], 0.0F), light[c] / (brightness + 1e-3F), 1);
    lit = mapped(colourimetry.fromRgb(depth), rgb);
    // Half of what surrounds a straight edge is background.
    const PlaneF exposure = exponentialBlur((255.0F - alpha) * (2.0F / 255), kDepth * height);
    weight = unit(exposure - kTail) * brightness * (strength * kMaxWeight);
}

} // namespace mrf
