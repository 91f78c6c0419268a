// SPDX-License-Identifier: MIT

#include "image/colour_matrix.h"

#include "base/least_squares.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "image/colour_matrix.cpp"
#include <hwy/foreach_target.h> // must precede highway.h
#include <hwy/highway.h>

#include "image/colour_matrix-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mrf::HWY_NAMESPACE {

void colourMatrixKernel(const ColourMatrix &map, Image3F &image)
{
    const ColourMatrix matrix = map; // a copy cannot alias the samples
    const std::array channels{image[0].data(), image[1].data(), image[2].data()};
    for (size_t i = 0, count = image[0].paddedCount(); i < count; i += laneCount()) {
        const auto y = load(channels[0] + i);
        const auto u = load(channels[1] + i);
        const auto v = load(channels[2] + i);
        for (size_t c = 0; c < 3; ++c)
            store(mixColours(matrix[c], y, u, v), channels[c] + i);
    }
}

} // namespace mrf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mrf {

HWY_EXPORT(colourMatrixKernel);

Image3F applyColourMatrix(Image3F image, const ColourMatrix &matrix)
{
    if (matrix != kIdentityColourMatrix)
        HWY_DYNAMIC_DISPATCH(colourMatrixKernel)(matrix, image);
    return image;
}

ColourMatrix exposure(float gain)
{
    return {{{gain, 0, 0, kBlack * (1 - gain)},
             {0, gain, 0, kGrey * (1 - gain)},
             {0, 0, gain, kGrey * (1 - gain)}}};
}

ColourMatrix compose(const ColourMatrix &outer, const ColourMatrix &inner)
{
    ColourMatrix result{};
    for (size_t c = 0; c < 3; ++c) {
        result[c][3] = outer[c][3];
        for (size_t k = 0; k < 3; ++k)
            for (size_t column = 0; column < 4; ++column)
                result[c][column] += outer[c][k] * inner[k][column];
    }
    return result;
}

ColourMatrix invert(const ColourMatrix &matrix)
{
    if (matrix == kIdentityColourMatrix)
        return matrix;
    constexpr double kRidge = 1e-6;
    ColourMatrix result{};
    for (size_t column = 0; column < 4; ++column) {
        LinearSystem<3> system;
        for (size_t c = 0; c < 3; ++c)
            system.observe({matrix[c][0], matrix[c][1], matrix[c][2]},
                           column == 3 ? -matrix[c][3] : kIdentityColourMatrix[c][column], 1);
        const auto solution = system.solve({kRidge, kRidge, kRidge});
        for (size_t c = 0; c < 3; ++c)
            result[c][column] = static_cast<float>(solution[c]);
    }
    return result;
}

} // namespace mrf
#endif
