// SPDX-License-Identifier: MIT

#include "image/arithmetic.h"
#include "propagate/adaptive/cues/nearest_colour.h"
#include "support.h"

namespace mrf::test {
namespace {

MRF_PER_TARGET_SUITE(NearestColour);

TEST_P(NearestColour, SearchesTheCompassPoints)
{
    Random random;
    forEachSize([&](Size size) {
        const Image3F image = random.image(size);
        const Image3F reference = random.image(size);
        const PlaneF excluded = random.mask(size, 0.7F);
        const auto expected = [&](int x, int y) {
            double least = 255;
            for (const int radius : {1, 4}) {
                for (int point = 0; point < 9; ++point) {
                    const int column = x + (point % 3 - 1) * radius;
                    const int row = y + (point / 3 - 1) * radius;
                    double distance = 1000 * clampedAt(excluded, column, row);
                    for (size_t c = 0; c < 3; ++c)
                        distance +=
                            (c == 0 ? 1 : 2) *
                            std::abs(image[c].at(x, y) - clampedAt(reference[c], column, row));
                    least = std::min(least, distance);
                }
            }
            return least;
        };
        EXPECT_TRUE(matches(min(nearestColour(image, reference, excluded, {1, 4}), 255.0F), size,
                            expected, 1e-3));
    });
}

} // namespace
} // namespace mrf::test
