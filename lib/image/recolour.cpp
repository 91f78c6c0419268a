// SPDX-License-Identifier: MIT

#include "image/recolour.h"

#include "image/arithmetic.h"
#include "linear_system.h"

namespace mrf {

Picture recolour(Picture picture, const ColourMatrix &matrix)
{
    if (matrix == kSameColours)
        return picture;
    Picture result;
    for (size_t c = 0; c < 3; ++c) {
        Field channel = picture[0] * matrix[c][0] + matrix[c][3];
        addScaled(channel, picture[1], matrix[c][1]);
        addScaled(channel, picture[2], matrix[c][2]);
        result[c] = min(max(std::move(channel), kBlack), kWhite);
    }
    return result;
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
    if (matrix == kSameColours)
        return matrix;
    constexpr double kRidge = 1e-6;
    ColourMatrix result{};
    for (size_t column = 0; column < 4; ++column) {
        LinearSystem<3> system;
        for (size_t c = 0; c < 3; ++c)
            system.observe({matrix[c][0], matrix[c][1], matrix[c][2]},
                           column == 3 ? -matrix[c][3] : kSameColours[c][column], 1);
        const auto solution = system.solve({kRidge, kRidge, kRidge});
        for (size_t c = 0; c < 3; ++c)
            result[c][column] = static_cast<float>(solution[c]);
    }
    return result;
}

} // namespace mrf
