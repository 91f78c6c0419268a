// SPDX-License-Identifier: MIT

#include "composite/backdrop.h"
#include "composite/composite.h"
#include "composite/keying.h"
#include "image/arithmetic.h"
#include "support.h"

namespace mrf::test {
namespace {

MRF_PER_TARGET_SUITE(Compositing);

/// Random samples, `step` bytes apart, in memory that ends with the last.
struct Spaced {
    Spaced(Size size, int step, Random &random)
        : bytes((size.area() - 1) * step + 1), component{bytes.data(), size.width * step, step}
    {
        std::ranges::generate(bytes, [&] { return random.integer(0, 255); });
    }

    int at(int x, int y) const { return component.row(y)[x * component.pixelStep]; }

    std::vector<uint8_t> bytes;
    WritableComponent component;
};

double upsampledAt(const PlaneF &grid, int cell, int x, int y)
{
    return bilinearAt(grid, (x + 0.5) / cell - 0.5, (y + 0.5) / cell - 0.5);
}

TEST_P(Compositing, AKeyIsWrittenWithoutTouchingTheColours)
{
    Random random;
    for (int trial = 0; trial < 200; ++trial) {
        const Size size{random.integer(1, 140), trial % 50 == 0 ? 70 : 2};
        const int step = random.integer(1, 4);
        const PlaneU8 key = random.bytes(size);
        const Spaced frame(size, step, random);
        std::vector<uint8_t> expected = frame.bytes;
        for (int i = 0; i < size.area(); ++i)
            expected[i * step] = key.at(i % size.width, i / size.width);
        writeKey(viewOf(key), size, 8, frame.component);
        ASSERT_EQ(frame.bytes, expected) << size << ", step " << step;
    }
}

TEST_P(Compositing, AKeyIsMultipliedByTheFramesAlpha)
{
    Random random;
    for (int trial = 0; trial < 200; ++trial) {
        const Size size{random.integer(1, 140), trial % 50 == 0 ? 70 : 2};
        const PlaneU8 key = random.bytes(size);
        const Spaced alpha(size, random.integer(1, 4), random);
        ASSERT_TRUE(matches(
            multiplyKey(viewOf(key), viewOf(alpha.component), size), size,
            [&](int x, int y) { return key.at(x, y) * alpha.at(x, y) / 255.0; }, 0.5));
    }
}

TEST_P(Compositing, PlanesArePackedInAnyOrder)
{
    Random random;
    std::array order{0, 1, 2, 3};
    do {
        const Size size{random.integer(1, 140), 2};
        std::vector<uint8_t> pixels(4 * size.area());
        std::array<PlaneU8, 4> planes;
        std::array<Component, 4> from;
        std::array<WritableComponent, 4> to;
        for (size_t c = 0; c < 4; ++c) {
            planes[c] = random.bytes(size);
            from[c] = viewOf(planes[c]);
            to[c] = {pixels.data() + order[c], 4 * size.width, 4};
        }
        packSamples(from, size, to);
        for (size_t c = 0; c < 4; ++c)
            ASSERT_TRUE(
                matches(planes[c], size, [&](int x, int y) { return to[c].row(y)[4 * x]; }));
    } while (std::ranges::next_permutation(order).found);
}

TEST_P(Compositing, PairsArePackedInEveryLayoutAndNothingElseIsWritten)
{
    Random random;
    // The first bytes of Y, U and V in YUY2, YVYU, UYVY and VYUY.
    for (const std::array<int, 3> at : {std::array{0, 1, 3}, {0, 3, 1}, {1, 0, 2}, {1, 2, 0}}) {
        for (int trial = 0; trial < 30; ++trial) {
            const Size size{random.integer(1, 300), 2};
            const Size pairs{(size.width + 1) / 2, 2};
            const Image3U8 planes{random.bytes(size), random.bytes(pairs), random.bytes(pairs)};
            const int stride = 4 * pairs.width + 3;
            std::vector<uint8_t> pixels(size_t{2} * stride, 7);
            std::vector<uint8_t> wanted = pixels;
            std::array<WritableComponent, 3> to;
            for (size_t c = 0; c < 3; ++c) {
                to[c] = {pixels.data() + at[c], stride, c == 0 ? 2 : 4};
                for (int y = 0; y < 2; ++y)
                    for (int x = 0; x < planes[c].width(); ++x)
                        wanted[y * stride + at[c] + x * to[c].pixelStep] = planes[c].at(x, y);
            }
            packPairs(planes, to);
            ASSERT_EQ(pixels, wanted) << size.width;
        }
    }
}

TEST_P(Compositing, CellsAreMeans)
{
    Random random;
    for (int trial = 0; trial < 200; ++trial) {
        const int cell = random.integer(1, 16);
        const Size size{random.integer(1, 200), random.integer(1, cell)};
        const Spaced strip(size, random.integer(1, 4), random);
        PlaneF means({(size.width + cell - 1) / cell, 1});
        averageCells(viewOf(strip.component), size, 8, cell, means.data());
        const auto mean = [&](int column, int /*row*/) {
            double total = 0;
            for (int y = 0; y < size.height; ++y)
                for (int x = column * cell; x < (column + 1) * cell; ++x)
                    total += strip.at(std::min(x, size.width - 1), y);
            return total / (cell * size.height);
        };
        ASSERT_TRUE(matches(means, means.size(), mean, 1e-3)) << "cell " << cell;
    }
}

TEST_P(Compositing, UpsamplingIsBilinear)
{
    Random random;
    for (const int cell : {1, 2, 3, 8, 30}) {
        const Size size{random.integer(1, 100), random.integer(20, 60)};
        const PlaneF grid = random.floats(Roi::covering(size, cell).size, 0, 255);
        const int top = random.integer(0, 10);
        EXPECT_TRUE(matches(
            GridUpsampler(grid, {cell, cell}, size.width, 8).strip(top, size.height - top),
            {size.width, size.height - top},
            [&](int x, int y) { return upsampledAt(grid, cell, x, top + y); }, 0.52));
    }
}

TEST_P(Compositing, TheSubjectIsUnmixedAndCompositedOverTheBackground)
{
    Random random;
    for (const int cell : {1, 2, 3, 8, 30}) {
        const Box box = Box::of({random.integer(1, 50), random.integer(1, 16)}).moved(8, 16);
        const Size cells = Roi::covering({box.right, box.bottom}, cell).size;
        const FgBgColours sides{random.floats(cells, 0, 255), random.floats(cells, 0, 255)};
        const PlaneU8 seen = random.bytes(box.size());
        const PlaneU8 alpha = random.bytes(box.size());
        const PlaneU8 behind = random.bytes(box.size());
        PlaneU8 result = behind;
        composite(seen, alpha, sides, {cell, cell}, box, Blend::Over, result);
        PlaneU8 replaced = behind;
        composite(seen, alpha, sides, {cell, cell}, box, Blend::Replace, replaced);
        const auto front = [&](int x, int y) {
            const double subject = upsampledAt(sides.subject, cell, box.left + x, box.top + y);
            const double background =
                upsampledAt(sides.background, cell, box.left + x, box.top + y);
            const double fraction = alpha.at(x, y) / 255.0;
            const double own = seen.at(x, y);
            return std::clamp(subject + fraction * (own - std::lerp(background, subject, fraction)),
                              std::min(own, subject), std::max(own, subject));
        };
        EXPECT_TRUE(matches(
            result, box.size(),
            [&](int x, int y) {
                return std::lerp(static_cast<double>(behind.at(x, y)), front(x, y),
                                 alpha.at(x, y) / 255.0);
            },
            0.51));
        EXPECT_TRUE(matches(
            replaced, box.size(),
            [&](int x, int y) { return alpha.at(x, y) == 0 ? behind.at(x, y) : front(x, y); },
            0.51));
    }
}

TEST_P(Compositing, OneSoftPixelAmongSolidOrClearOnesIsNotSkipped)
{
    // So tall that the cells do not fit the tiles.
    const Size size{50, 800};
    const PlaneU8 white(size, 255);
    const Colourimetry rgb{Colourimetry::Model::Rgb, true};
    PlaneU8 alpha = toBytes(floatsOf(size, [](int /*x*/, int y) { return y < 400 ? 255 : 0; }));
    alpha.at(31, 111) = 254;
    alpha.at(32, 608) = 1;
    Image3U8 result{PlaneU8(size), PlaneU8(size), PlaneU8(size)};
    OpaqueFrameView target{{size, {}, rgb}, {}};
    for (size_t c = 0; c < 3; ++c)
        target.canvas.components[c] = {result[c].data(), result[c].stride()};
    fillBackground({{size, {viewOf(white), viewOf(white), viewOf(white)}, rgb}, viewOf(alpha)},
                   {0, 0, 0}, target);
    for (const PlaneU8 &channel : result)
        EXPECT_TRUE(matches(channel, size, [&](int x, int y) { return alpha.at(x, y); }));
}

} // namespace
} // namespace mrf::test
