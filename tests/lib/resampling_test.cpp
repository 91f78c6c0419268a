// SPDX-License-Identifier: MIT

#include <limits>

#include "image/arithmetic.h"
#include "image/downscale.h"
#include "image/rows.h"
#include "image/warp.h"
#include "support.h"

namespace mrf::test {
namespace {

/// The mean of value(i) from `begin` to `end`, where sample i covers i to i + 1.
template <typename Value>
double meanBetween(double begin, double end, Value value)
{
    double total = 0;
    for (auto i = static_cast<int>(std::floor(begin)); i < end; ++i)
        total += (std::min(end, i + 1.0) - std::max(begin, i + 0.0)) * value(i);
    return total / (end - begin);
}

/// The same over a rectangle round a point, of at least one sample each way.
template <typename T>
double meanAround(const Plane<T> &plane, double x, double y, double width, double height)
{
    const double halfX = std::max(width, 1.0) / 2;
    const double halfY = std::max(height, 1.0) / 2;
    return meanBetween(y - halfY, y + halfY, [&](int j) {
        return meanBetween(x - halfX, x + halfX, [&](int i) { return clampedAt(plane, i, j); });
    });
}

std::vector<uint8_t> randomBytes(Random &random, int count)
{
    std::vector<uint8_t> bytes(count);
    for (uint8_t &byte : bytes)
        byte = static_cast<uint8_t>(random.integer(0, 255));
    return bytes;
}

struct Layout {
    int lumaStep;
    int chromaStep;
    int shiftX;
    int shiftY;
};

// Like I420, NV12, YUY2, Y42B, Y444, RGB and BGRA.
constexpr std::array<Layout, 7> kLayouts{{{1, 1, 1, 1},
                                          {1, 2, 1, 1},
                                          {2, 4, 1, 0},
                                          {1, 1, 1, 0},
                                          {1, 1, 0, 0},
                                          {3, 3, 0, 0},
                                          {4, 4, 0, 0}}};

/// A random component with an odd stride, whose memory ends at its last sample.
struct TestComponent {
    TestComponent(Random &random, Size frame, int step, int shiftX, int shiftY)
        : samples(
              random.bytes({(frame.width + shiftX) >> shiftX, (frame.height + shiftY) >> shiftY}))
    {
        const int stride = (samples.width() * step + random.integer(0, 9)) | 1;
        memory =
            randomBytes(random, (samples.height() - 1) * stride + (samples.width() - 1) * step + 1);
        for (int y = 0; y < samples.height(); ++y)
            for (int x = 0; x < samples.width(); ++x)
                memory[y * stride + x * step] = samples.at(x, y);
        view = {memory.data(), stride, step, shiftX, shiftY};
    }

    /// The value of one reduced pixel. At an odd factor other than 3, chroma is interpolated.
    double reduced(int x, int y, int factor) const
    {
        const double height = static_cast<double>(factor) / (1 << view.shiftY);
        const int parts = factor % 2 && factor != 3 ? factor : 1;
        const double width = static_cast<double>(factor) / parts / (1 << view.shiftX);
        return meanBetween(x * parts, (x + 1) * parts, [&](int part) {
            return meanAround(samples, (part + 0.5) * width, (y + 0.5) * height, width, height);
        });
    }

    PlaneU8 samples;
    std::vector<uint8_t> memory;
    Component view;
};

void checkReduction(Random &random, Size size, const Layout &layout, int factor,
                    const Colourimetry &colourimetry)
{
    const std::array<TestComponent, 3> in{
        {{random, size, layout.lumaStep, 0, 0},
         {random, size, layout.chromaStep, layout.shiftX, layout.shiftY},
         {random, size, layout.chromaStep, layout.shiftX, layout.shiftY}}};
    const Image3U8 result =
        downscale({size, {in[0].view, in[1].view, in[2].view}, colourimetry}, factor);
    const ColourMatrix matrix = colourimetry.toWorking();
    for (size_t channel = 0; channel < 3; ++channel) {
        const auto expected = [&](int x, int y) {
            double value = matrix[channel][3];
            for (size_t k = 0; k < 3; ++k)
                value += matrix[channel][k] * in[k].reduced(x, y, factor);
            return std::clamp(value, 0.0, 255.0);
        };
        const Size reduced = Roi::covering(size, static_cast<float>(factor)).size;
        EXPECT_TRUE(matches(result[channel], reduced, expected, 0.6))
            << "channel " << channel << ", factor " << factor << ", steps " << layout.lumaStep
            << ' ' << layout.chromaStep << ", shifts " << layout.shiftX << ' ' << layout.shiftY;
    }
}

constexpr Colourimetry kBt709{Colourimetry::Model::Yuv, false, 0.2126F, 0.0722F};

MRF_PER_TARGET_SUITE(Reduce);

TEST_P(Reduce, GivesTheMeanWorkingColourForEveryLayout)
{
    Random random;
    const auto check = [&](Size size) {
        for (const Layout &layout : kLayouts)
            for (const int factor : {1, 2, 3, 4, 5, 6, 12})
                checkReduction(random, size, layout, factor,
                               random.integer(0, 1) ? kBt709 : Colourimetry{});
    };
    forEachSize(check);
    check({301, 5});
    check({264, 5});
}

TEST_P(Reduce, SampleGivesTheMeanUnderEachPixel)
{
    Random random;
    forEachSize([&](Size size) {
        const PlaneF field = random.field(size, -100, 100);
        const PlaneU8 bytes = random.bytes(size);
        for (const float step : {1.0F, 1.5F, 2.0F, 3.0F, 4.0F, 5.0F}) {
            for (const int offset : {0, 3, -3, -21, 80, -300}) {
                const Roi view{offset,
                               random.integer(-4, 4),
                               step,
                               {random.integer(1, 40), random.integer(1, 9)}};
                const auto under = [&](const auto &plane) -> PixelFunction {
                    return [&](int x, int y) {
                        return meanAround(plane, view.left + (x + 0.5) * step,
                                          view.top + (y + 0.5) * step, step, step);
                    };
                };
                EXPECT_TRUE(matches(cropResize(field, view), view.size, under(field), 1e-3))
                    << step;
                EXPECT_TRUE(matches(cropResize(bytes, view), view.size, under(bytes), 1e-3))
                    << step;
            }
        }
    });
}

TEST_P(Reduce, SampleOfAnEmptyViewIsEmpty)
{
    EXPECT_TRUE(cropResize(PlaneF({5, 5}, 1), {2, 2, 2, {0, 3}}).empty());
}

TEST_P(Reduce, ResizeGivesTheMeanUnderEachPixel)
{
    Random random;
    forEachSize([&](Size size) {
        const PlaneU8 source = random.bytes(size);
        for (const Size target : {Size{1, 1}, {5, 23}, {47, 8}, size}) {
            const double stepX = static_cast<double>(size.width) / target.width;
            const double stepY = static_cast<double>(size.height) / target.height;
            const auto under = [&](int x, int y) {
                return meanAround(source, (x + 0.5) * stepX, (y + 0.5) * stepY, stepX, stepY);
            };
            EXPECT_TRUE(matches(resize(source, target), target, under, 0.51));
        }
    });
}

TEST(SceneFactor, IsTheLeastThatFitsAndLeavesSmallFramesWhole)
{
    EXPECT_EQ(workingFactor({1, 1}, 150'000), 1);
    EXPECT_EQ(workingFactor({960, 540}, 150'000), 1);
    EXPECT_EQ(workingFactor({1920, 1080}, 540'000), 2);
    EXPECT_EQ(workingFactor({1920, 1080}, 300'000), 3);
    EXPECT_EQ(workingFactor({3840, 2160}, 300'000), 6);
}

TEST(Colourimetry, MapsStandardColoursToLimitedBt601)
{
    using Colour = std::array<float, 3>;
    using Model = Colourimetry::Model;
    const auto check = [](const Colourimetry &from, Colour in, Colour expected) {
        const ColourMatrix matrix = from.toWorking();
        for (size_t c = 0; c < 3; ++c) {
            const auto [a, b, d, offset] = matrix[c];
            EXPECT_NEAR(a * in[0] + b * in[1] + d * in[2] + offset, expected[c], 1);
        }
    };
    const Colour red{81.5F, 90.2F, 240};
    check({}, red, red);
    check({Model::Rgb, true}, {255, 0, 0}, red);
    check({Model::Rgb, false}, {235, 16, 16}, red);
    check({Model::Yuv, true}, {76.2F, 85, 255}, red);
    check(kBt709, {62.6F, 102.3F, 240}, red);
    check({Model::Grey, true}, {255, 255, 255}, {235, 128, 128});
}

MRF_PER_TARGET_SUITE(Warping);

/// Smooth flow and scattered flow take different paths through the kernels.
Flow randomFlow(Random &random, Size size, float scatter)
{
    const float x = random.real(-3, 3);
    const float y = random.real(-3, 3);
    return {random.field(size, x - scatter, x + scatter),
            random.field(size, y - scatter, y + scatter)};
}

TEST_P(Warping, FetchesEachCounterpart)
{
    Random random;
    forEachSize([&](Size size) {
        const PlaneF source = random.field(size, -1, 1);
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
        EXPECT_TRUE(matches(warp(fieldOf(size, seven)), size, seven)) << wild;
    }
}

TEST_P(Warping, IndicesCountColumnsAndRows)
{
    forEachSize([&](Size size) {
        EXPECT_TRUE(matches(columnIndices(size), size, [](int x, int) { return x; }));
        EXPECT_TRUE(matches(rowIndices(size), size, [](int, int y) { return y; }));
    });
}

TEST_P(Warping, EnlargeInterpolates)
{
    Random random;
    forEachSize([&](Size size) {
        const PlaneF source = random.field(size, -1, 1);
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
        const PlaneF field = toFloats(source);
        for (const Point by : {Point{}, {2, -1}, {random.real(-9, 9), random.real(-9, 9)}}) {
            const auto expected = [&](int x, int y) {
                return bilinearAt(field, x + double{by.x}, y + double{by.y});
            };
            EXPECT_TRUE(matches(translate(source, by), size, expected, 0.51));
        }
    });
}

/// Reframes a field that is linear in the scene, which interpolation and means both preserve.
void checkReframing(const Roi &from, const Roi &to)
{
    constexpr float kOutside = -1000;
    const auto centre = [](const Roi &view, int x, int y) {
        return view.toParent(Point{static_cast<float>(x) + 0.5F, static_cast<float>(y) + 0.5F});
    };
    const auto height = [](Point at) { return at.x + 3 * at.y; };
    const PlaneF result =
        resampleRoi(fieldOf(from.size, [&](int x, int y) { return height(centre(from, x, y)); }),
                    from, to, kOutside);
    const auto expected = [&](int x, int y) -> double {
        const Point at = from.fromParent(centre(to, x, y));
        const float depth = std::min({at.x, at.y, static_cast<float>(from.size.width) - at.x,
                                      static_cast<float>(from.size.height) - at.y});
        if (depth < -0.01F)
            return kOutside;
        // Near the edge, the repeated border bends the plane.
        return depth > (1 + to.step / from.step) / 2 ? height(centre(to, x, y)) : result.at(x, y);
    };
    EXPECT_TRUE(matches(result, to.size, expected, 1e-2)) << from.step << " to " << to.step;
}

TEST_P(Warping, ReframeKeepsThingsWhereTheyAreInTheScene)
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
                checkReframing(somewhere(from), somewhere(to));
}

} // namespace
} // namespace mrf::test
