// SPDX-License-Identifier: MIT

#include <limits>

#include "image/arithmetic.h"
#include "image/downscale.h"
#include "image/rows.h"
#include "image/warp.h"
#include "support.h"

namespace mrf::test {
namespace {

MRF_PER_TARGET_SUITE(Warping);

/// Smooth flow and scattered flow take different paths through the kernels.
Flow randomFlow(Random &random, Size size, float scatter)
{
    const float x = random.real(-3, 3);
    const float y = random.real(-3, 3);
    return {random.floats(size, x - scatter, x + scatter),
            random.floats(size, y - scatter, y + scatter)};
}

TEST_P(Warping, SamplesAtTheFlowsTarget)
{
    Random random;
    forEachSize([&](Size size) {
        const PlaneF source = random.floats(size, -1, 1);
        for (const float scatter : {0.0F, 0.05F, 0.6F, 5.0F, 1e6F}) {
            const Flow flow = randomFlow(random, size, scatter);
            const auto target = [&](int x, int y) {
                return Point{static_cast<float>(x), static_cast<float>(y)} + flow.at(x, y);
            };
            const auto bilinear = [&](int x, int y) {
                return bilinearAt(source, target(x, y).x, target(x, y).y);
            };
            EXPECT_TRUE(matches(Warp(flow)(source), size, bilinear, 1e-4)) << scatter;
        }
    });
}

TEST_P(Warping, StaysInsideTheSourceWhateverTheFlow)
{
    using Limits = std::numeric_limits<float>;
    const Size size{19, 5};
    for (const float wild : {Limits::quiet_NaN(), Limits::infinity(), -Limits::infinity()}) {
        const Warp warp({PlaneF(size, wild), PlaneF(size, wild)});
        const PixelFunction seven = [](int, int) { return 7; };
        EXPECT_TRUE(matches(warp(floatsOf(size, seven)), size, seven)) << wild;
    }
}

TEST_P(Warping, IndicesCountColumnsAndRows)
{
    forEachSize([&](Size size) {
        EXPECT_TRUE(matches(columnIndices(size), size, [](int x, int) { return x; }));
        EXPECT_TRUE(matches(rowIndices(size), size, [](int, int y) { return y; }));
    });
}

TEST_P(Warping, UpsampleInterpolates)
{
    Random random;
    forEachSize([&](Size size) {
        const PlaneF source = random.floats(size, -1, 1);
        for (const float step : {1.0F, 0.999F, 2 / 3.0F, 0.5F, 0.25F, 0.1F}) {
            const Point origin{random.real(-5, 9), random.real(-5, 9)};
            const Size target{random.integer(1, 90), random.integer(1, 20)};
            const auto expected = [&](int x, int y) {
                return bilinearAt(source, origin.x + step * (x + 0.5) - 0.5,
                                  origin.y + step * (y + 0.5) - 0.5);
            };
            EXPECT_TRUE(
                matches(upsampleBilinear(source, target, origin, step), target, expected, 1e-4));
        }
    });
}

TEST_P(Warping, TranslateInterpolates)
{
    Random random;
    forEachSize([&](Size size) {
        const PlaneU8 source = random.bytes(size);
        const PlaneF plane = toFloats(source);
        for (const Point by : {Point{}, {2, -1}, {random.real(-9, 9), random.real(-9, 9)}}) {
            const auto expected = [&](int x, int y) {
                return bilinearAt(plane, x + double{by.x}, y + double{by.y});
            };
            EXPECT_TRUE(matches(translate(source, by), size, expected, 0.51));
        }
    });
}

/// Resamples a function that is linear in position, which interpolation and means both preserve.
void checkResampling(const Roi &from, const Roi &to)
{
    constexpr float kOutside = -1000;
    const auto centre = [](const Roi &view, int x, int y) {
        return view.toParent(Point{static_cast<float>(x) + 0.5F, static_cast<float>(y) + 0.5F});
    };
    const auto height = [](Point at) { return at.x + 3 * at.y; };
    const PlaneF result =
        resampleRoi(floatsOf(from.size, [&](int x, int y) { return height(centre(from, x, y)); }),
                    from, to, kOutside);
    const auto expected = [&](int x, int y) -> double {
        const Point at = from.fromParent(centre(to, x, y));
        const float depth = std::min({at.x, at.y, static_cast<float>(from.size.width) - at.x,
                                      static_cast<float>(from.size.height) - at.y});
        if (depth < -0.01F)
            return kOutside;
        // Near the edge, the repeated border breaks the linearity.
        return depth > (1 + to.step / from.step) / 2 ? height(centre(to, x, y)) : result.at(x, y);
    };
    EXPECT_TRUE(matches(result, to.size, expected, 1e-2)) << from.step << " to " << to.step;
}

TEST_P(Warping, ResampleRoiPreservesPositions)
{
    Random random;
    const auto somewhere = [&](float step) {
        return Roi{random.integer(-12, 12),
                   random.integer(-12, 12),
                   step,
                   {random.integer(1, 40), random.integer(1, 30)}};
    };
    for (const float from : {1.0F, 1.5F, 2.0F, 4.0F})
        for (const float to : {1.0F, 1.5F, 2.0F, 3.0F, 6.0F})
            for (int trial = 0; trial < 6; ++trial)
                checkResampling(somewhere(from), somewhere(to));
}

} // namespace
} // namespace mrf::test
