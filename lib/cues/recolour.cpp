// SPDX-License-Identifier: MIT

#include "cues/recolour.h"

#include "image/arithmetic.h"
#include "linear_system.h"

namespace mrf {

Picture recolour(const Picture &picture, const ColourMatrix &matrix)
{
    constexpr float kMiddle = 128;
    constexpr float kHalfRange = 112;
    Picture result;
    for (size_t c = 0; c < 3; ++c) {
        Field centred(picture[0].size(), matrix[c][3] - kMiddle);
        for (size_t k = 0; k < 3; ++k)
            addScaled(centred, picture[k], matrix[c][k]);
        result[c] = limit(std::move(centred), kHalfRange) + kMiddle;
    }
    return result;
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
