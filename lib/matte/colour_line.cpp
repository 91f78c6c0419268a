// SPDX-License-Identifier: MIT

#include "matte/colour_line.h"

#include "image/arithmetic.h"
#include "network/sparse_network.h"

namespace mrf {
namespace {

constexpr std::array<std::pair<size_t, size_t>, 6> kPairs{
    {{0, 0}, {0, 1}, {0, 2}, {1, 1}, {1, 2}, {2, 2}}};
constexpr float kMixedWeight = 0.02F;
// Gives a pixel its own colour for a class that has no pixel within reach.
constexpr float kOtherClassWeight = 1e-6F;
constexpr float kBlurSide = 0.3F;
// The variance of a plain surface in Y, U and V. Luma varies more than chroma.
constexpr std::array kSurfaceVariance{30.0F, 10.0F, 10.0F};
// Keeps the covariance invertible.
constexpr std::array kNoiseVariance{6.0F, 2.0F, 2.0F};

Image3F difference(const Image3F &a, const Image3F &b)
{
    return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}

PlaneF dotEach(const PlaneF &a0, const PlaneF &a1, const PlaneF &a2, const Image3F &b)
{
    PlaneF total = a0 * b[0];
    addProduct(total, a1, b[1], 1);
    addProduct(total, a2, b[2], 1);
    return total;
}

PlaneF dotEach(const Image3F &a, const Image3F &b)
{
    return dotEach(a[0], a[1], a[2], b);
}

/// `span` leads from the background colour to the foreground's, and `direction` is that divided by
/// the covariance.
ColourLine lineAlong(Image3F direction, const Image3F &span, const Image3F &colours,
                     const Image3F &background)
{
    PlaneF separation = max(dotEach(direction, span), 0.0F);
    const PlaneF scale = 1.0F / (separation + 1.0F);
    for (PlaneF &channel : direction)
        channel = std::move(channel) * scale;
    PlaneF position = dotEach(direction, difference(colours, background));
    addProduct(position, separation, scale, -0.5F);
    return {std::move(position), std::move(direction), std::move(separation)};
}

} // namespace

PlaneF ColourLine::shiftBy(const Image3F &change) const
{
    return dotEach(slope, change);
}

LocalColours localColoursOf(const BoundaryBand &band, const Image3F &colours, float mixed,
                            std::span<const int> dilations)
{
    // For each class a weight and three weighted channels, then six products for both.
    constexpr size_t kPerClass = 4;
    std::vector<PlaneF> moments;
    for (const float side : {1.0F, -1.0F}) {
        const PlaneF depth = band.distance * side;
        PlaneF weight = max(depth - mixed, kOtherClassWeight);
        addScaled(weight, greater(depth, 0.0F), kMixedWeight);
        for (const PlaneF &channel : colours)
            moments.push_back(channel * weight);
        moments.push_back(std::move(weight));
    }
    for (const auto &[a, b] : kPairs)
        moments.push_back((moments[a] + moments[kPerClass + a]) * colours[b]);
    moments = sparseBlur(band.pixels, moments, dilations, kBlurSide);

    const auto meanOf = [&](size_t first) {
        const PlaneF scale = 1.0F / (moments[first + 3] + kNoWeight);
        return Image3F{moments[first] * scale, moments[first + 1] * scale,
                       moments[first + 2] * scale};
    };
    LocalColours local{meanOf(0), meanOf(kPerClass), {}};
    const PlaneF scale = 1.0F / (moments[3] + moments[kPerClass + 3] + kNoWeight);
    for (size_t i = 0; i < kPairs.size(); ++i) {
        const auto [a, b] = kPairs[i];
        PlaneF &scatter = moments[2 * kPerClass + i];
        addProduct(scatter, moments[a], local.foreground[b], -1);
        addProduct(scatter, moments[kPerClass + a], local.background[b], -1);
        local.covariance[i] = std::move(scatter) * scale;
    }
    return local;
}

ColourLine euclideanLine(const Image3F &colours, const Image3F &foreground,
                         const Image3F &background)
{
    const Image3F span = difference(foreground, background);
    Image3F direction;
    for (size_t c = 0; c < 3; ++c)
        direction[c] = span[c] * (1 / kSurfaceVariance[c]);
    return lineAlong(std::move(direction), span, colours, background);
}

ColourLine discriminantLine(const Image3F &colours, const LocalColours &local)
{
    // Gaussian elimination, which needs no pivoting on a positive definite matrix.
    const auto &[yy, yu, yv, uu, uv, vv] = local.covariance;
    const Image3F span = difference(local.foreground, local.background);
    const PlaneF perY = 1.0F / (yy + kNoiseVariance[0]);
    const PlaneF uOnY = yu * perY;
    const PlaneF vOnY = yv * perY;
    const PlaneF perU = 1.0F / (uu - uOnY * yu + kNoiseVariance[1]);
    const PlaneF uvLeft = uv - uOnY * yv;
    const PlaneF vOnU = uvLeft * perU;
    const PlaneF spanU = span[1] - uOnY * span[0];
    PlaneF v = (span[2] - vOnY * span[0] - vOnU * spanU) /
               (vv - vOnY * yv - vOnU * uvLeft + kNoiseVariance[2]);
    PlaneF u = spanU * perU - vOnU * v;
    PlaneF y = span[0] * perY - uOnY * u - vOnY * v;
    return lineAlong({std::move(y), std::move(u), std::move(v)}, span, colours, local.background);
}

} // namespace mrf
