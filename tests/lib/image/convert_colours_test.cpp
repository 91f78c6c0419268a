// SPDX-License-Identifier: MIT

// The reference is the ITU's formulas, in doubles.

#include "image/convert_colours.h"

#include "image/v210.h"
#include "support.h"

namespace mrf::test {
namespace {

MRF_PER_TARGET_SUITE(ColourConversion);

using Triple = std::array<double, 3>;
using Model = Colourimetry::Model;
using Transfer = Colourimetry::Transfer;
using Primaries = Colourimetry::Primaries;

constexpr Colourimetry kBt601;
constexpr Colourimetry kJpeg{.fullRange = true};
constexpr Colourimetry kBt709{.kr = 0.2126F, .kb = 0.0722F};
constexpr Colourimetry kBt2020{.kr = 0.2627F, .kb = 0.0593F, .primaries = Primaries::Bt2020};
constexpr Colourimetry kPq{Model::Yuv, false, 0.2627F, 0.0593F, Transfer::Pq, Primaries::Bt2020};
constexpr Colourimetry kHlg{Model::Yuv, false, 0.2627F, 0.0593F, Transfer::Hlg, Primaries::Bt2020};

/// BT.2100, tables 6 and 9.
Triple encode(Triple rgb, const Colourimetry &to, int depth)
{
    const double scale = 1 << (depth - 8);
    const double peak = (1 << depth) - 1;
    const auto luma = [&](double x) { return to.fullRange ? peak * x : (219 * x + 16) * scale; };
    const auto chroma = [&](double x) {
        return 128 * scale + x * (to.fullRange ? peak : 224 * scale);
    };
    const auto [r, g, b] = rgb;
    if (to.model == Model::Rgb)
        return {luma(r), luma(g), luma(b)};
    const double y = to.kr * r + (1 - to.kr - to.kb) * g + to.kb * b;
    return {luma(y), chroma((b - y) / (2 - 2 * to.kb)), chroma((r - y) / (2 - 2 * to.kr))};
}

/// From display light in cd/m², with BT.709's primaries.
Triple signalOf(Triple light, const Colourimetry &to)
{
    if (const auto [r, g, b] = light; to.primaries == Primaries::Bt2020)
        light = {0.6274 * r + 0.3293 * g + 0.0433 * b, 0.0691 * r + 0.9195 * g + 0.0114 * b,
                 0.0164 * r + 0.0880 * g + 0.8956 * b};
    const double luminance = (0.2627 * light[0] + 0.678 * light[1] + 0.0593 * light[2]) / 1000;
    for (double &x : light) {
        if (to.transfer == Transfer::Pq) {
            const double power = std::pow(x / 10000, 0.1593017578125);
            x = std::pow((0.8359375 + 18.8515625 * power) / (1 + 18.6875 * power), 78.84375);
        } else if (to.transfer == Transfer::Hlg) {
            x *= std::pow(luminance, -0.2 / 1.2) / 1000;
            x = x <= 1.0 / 12 ? std::sqrt(3 * x)
                              : 0.17883277 * std::log(12 * x - 0.28466892) + 0.55991073;
        } else {
            x = std::pow(x / 203, 1 / 2.4);
        }
    }
    return light;
}

struct Frame {
    Frame(Size size, const Colourimetry &colourimetry, int depth, int shiftX = 0, int shiftY = 0)
        : depth(depth), canvas{size, {}, colourimetry}
    {
        for (size_t c = 0; c < 3; ++c) {
            WritableComponent &component = canvas.components[c];
            component = {nullptr, 0, bytesPerSample(depth), c > 0 ? shiftX : 0, c > 0 ? shiftY : 0};
            const Size bytes = bytesOf(samplesOf(component, size), depth);
            planes[c].resize(bytes.area());
            component.data = planes[c].data();
            component.stride = bytes.width;
        }
    }

    int at(size_t c, int x, int y) const
    {
        const uint8_t *sample = fromPixel(canvas.components[c], x, y).data;
        return depth > 8 ? loadWide(sample) : *sample;
    }

    void set(size_t c, int x, int y, double level) const
    {
        storeSample(static_cast<int>(std::lround(level)), depth,
                    fromPixel(canvas.components[c], x, y).data, 0);
    }

    void convertTo(const Frame &to) const
    {
        const auto &[a, b, c] = canvas.components;
        convertColours({canvas.size, {viewOf(a), viewOf(b), viewOf(c)}, canvas.colourimetry},
                       {depth}, {to.canvas}, to.depth);
    }

    int depth;
    std::array<std::vector<uint8_t>, 3> planes;
    MutableFrameView canvas;
};

TEST_P(ColourConversion, TheSameLightGetsTheSamplesOfEachStandard)
{
    Random random;
    const Size size{37, 3};
    std::vector<Triple> lights(size.area());
    for (Triple &light : lights)
        light = {random.real(20, 203), random.real(20, 203), random.real(20, 203)};
    lights[0] = {203, 203, 203};
    const std::array all{kBt601,
                         kJpeg,
                         kBt709,
                         kBt2020,
                         kPq,
                         kHlg,
                         Colourimetry{.model = Model::Rgb, .fullRange = true}};
    for (size_t pair = 0; pair < all.size() * all.size(); ++pair) {
        const Frame from(size, all[pair / all.size()], 10);
        const Frame to(size, all[pair % all.size()], 8);
        const auto exact = [&](const Frame &frame, int i) {
            const Colourimetry &colourimetry = frame.canvas.colourimetry;
            return encode(signalOf(lights[i], colourimetry), colourimetry, frame.depth);
        };
        for (int i = 0; i < size.area(); ++i)
            for (size_t c = 0; c < 3; ++c)
                from.set(c, i % size.width, i / size.width, exact(from, i)[c]);
        from.convertTo(to);
        // Rounding in a wide gamut, or in PQ, grows on the way to SDR.
        const double tolerance =
            from.canvas.colourimetry.primaries == Primaries::Bt2020 ? 2.2 : 0.9;
        for (int i = 0; i < size.area(); ++i)
            for (size_t c = 0; c < 3; ++c)
                ASSERT_NEAR(to.at(c, i % size.width, i / size.width), exact(to, i)[c], tolerance)
                    << "pair " << pair << ", pixel " << i;
    }
}

TEST_P(ColourConversion, BlackAndWhiteAreExact)
{
    constexpr ByteColour kWhiteRgb{255, 255, 255};
    EXPECT_EQ(encodeColour({}, kBt709), (std::array{16, 128, 128}));
    EXPECT_EQ(encodeColour({}, kHlg, 10), (std::array{64, 512, 512}));
    EXPECT_EQ(encodeColour(kWhiteRgb, kJpeg, 10), (std::array{1023, 512, 512}));
    EXPECT_EQ(encodeColour(kWhiteRgb, kBt2020, 10), (std::array{940, 512, 512}));
    // The reference white of BT.2408.
    EXPECT_EQ(encodeColour(kWhiteRgb, kHlg, 10), (std::array{721, 512, 512}));
    EXPECT_EQ(encodeColour(kWhiteRgb, kPq, 10), (std::array{573, 512, 512}));
}

TEST_P(ColourConversion, ChromaIsRepeatedOrAveragedAtAnySize)
{
    Random random;
    for (int trial = 0; trial < 120; ++trial) {
        const Size size{random.integer(1, 70), random.integer(1, 19)};
        const int in = random.integer(0, 2);
        const int out = random.integer(0, 2);
        const Frame from(size, kBt709, 8, in > 0, in > 1);
        const Frame to(size, kBt709, 10, out > 0, out > 1);
        for (int i = 0; i < 3 * size.area(); ++i)
            from.set(i % 3, i / 3 % size.width, i / 3 / size.width, random.integer(0, 255));
        from.convertTo(to);
        for (int i = 0; i < 3 * size.area(); ++i) {
            const size_t c = i % 3;
            const auto [data, stride, step, shiftX, shiftY] = to.canvas.components[c];
            const int x = i / 3 % size.width >> shiftX << shiftX;
            const int y = i / 3 / size.width >> shiftY << shiftY;
            const int right = std::min(x + shiftX, size.width - 1);
            const int below = std::min(y + shiftY, size.height - 1);
            ASSERT_EQ(to.at(c, x, y), from.at(c, x, y) + from.at(c, right, y) +
                                          from.at(c, x, below) + from.at(c, right, below))
                << size << ", from " << in << " to " << out;
        }
    }
}

TEST_P(ColourConversion, V210IsUnpackedAtAnyWidth)
{
    Random random;
    for (int width = 1; width < 60; ++width) {
        std::vector<int> samples((width + 5) / 6 * 12);
        std::ranges::generate(samples, [&] { return random.integer(0, 1023); });
        std::vector<uint8_t> packed;
        for (size_t i = 0; i < samples.size(); i += 3)
            for (int shift = 0; shift < 32; shift += 8)
                packed.push_back((samples[i] | samples[i + 1] << 10 | samples[i + 2] << 20) >>
                                 shift);
        for (const int depth : {8, 10}) {
            Frame out({width, 1}, kBt709, depth, 1);
            unpackV210(packed.data(), width, depth,
                       {out.planes[0].data(), out.planes[1].data(), out.planes[2].data()});
            for (int x = 0; x < width; ++x) {
                ASSERT_EQ(out.at(0, x, 0), samples[2 * x + 1] >> (10 - depth));
                ASSERT_EQ(out.at(1, x, 0), samples[x / 2 * 4] >> (10 - depth));
                ASSERT_EQ(out.at(2, x, 0), samples[x / 2 * 4 + 2] >> (10 - depth));
            }
        }
    }
}

} // namespace
} // namespace mrf::test
