// SPDX-License-Identifier: MIT

#include "image/arithmetic.h"
#include "image/downscale.h"
#include "image/rows.h"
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

/// The same over a rectangle around a point, of at least one sample each way.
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

    /// The value of one downscaled pixel. At an odd factor other than 3, chroma is interpolated.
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

void checkDownscale(Random &random, Size size, const Layout &layout, int factor,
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

MRF_PER_TARGET_SUITE(Downscale);

TEST_P(Downscale, GivesTheMeanWorkingColourForEveryLayout)
{
    Random random;
    const auto check = [&](Size size) {
        for (const Layout &layout : kLayouts)
            for (const int factor : {1, 2, 3, 4, 5, 6, 12})
                checkDownscale(random, size, layout, factor,
                               random.integer(0, 1) ? kBt709 : Colourimetry{});
    };
    forEachSize(check);
    check({301, 5});
    check({264, 5});
}

TEST_P(Downscale, CropResizeGivesTheMeanUnderEachPixel)
{
    Random random;
    forEachSize([&](Size size) {
        const PlaneF plane = random.floats(size, -100, 100);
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
                EXPECT_TRUE(matches(cropResize(plane, view), view.size, under(plane), 1e-3))
                    << step;
                EXPECT_TRUE(matches(cropResize(bytes, view), view.size, under(bytes), 1e-3))
                    << step;
            }
        }
    });
}

TEST_P(Downscale, CropResizeOfAnEmptyRoiIsEmpty)
{
    EXPECT_TRUE(cropResize(PlaneF({5, 5}, 1), {2, 2, 2, {0, 3}}).empty());
}

TEST_P(Downscale, ResizeGivesTheMeanUnderEachPixel)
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

TEST(WorkingFactor, IsTheLeastThatFitsAndLeavesSmallFramesWhole)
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

} // namespace
} // namespace mrf::test
