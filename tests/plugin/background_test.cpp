// SPDX-License-Identifier: MIT

#include <cmath>

#include "rig.h"

namespace mrf::test {
namespace {

constexpr const char *kRgb = "video/x-raw,format=RGBx";

/// A disc with a soft edge, shot against a background, with its ground-truth alpha.
Buffer softDisc(const Video &video, Pixel subject, const std::function<Pixel(int, int)> &background)
{
    return video.paint([&](int x, int y) {
        const double alpha = std::clamp((32 - std::hypot(x - 64, y - 48)) / 6, 0.0, 1.0);
        Pixel pixel = background(x, y);
        for (size_t c = 1; c < 4; ++c)
            pixel[c] = static_cast<int>(std::lround(std::lerp(pixel[c], subject[c], alpha)));
        pixel[0] = static_cast<int>(std::lround(255 * alpha));
        return pixel;
    });
}

Buffer greyOn(const Video &video, Pixel background)
{
    return softDisc(video, {0, 200, 200, 200}, [=](int, int) { return background; });
}

TEST(Background, GivesTheOpaqueCounterpartOfEachFormatAndLeavesTheSubjectAlone)
{
    for (const auto &[input, output] :
         {std::pair{"A420", "I420"}, {"AYUV", "Y444"}, {"BGRA", "BGRx"}, {"ARGB", "xRGB"}}) {
        for (const auto &[width, height] : {std::pair{131, 97}, {1, 1}, {2, 300}}) {
            const Rig rig("mrfbackground", {input, width, height});
            const Image in(greyOn(rig.video, {0, 0, 255, 0}), rig.video.caps().get());
            const Image out = rig.process(in.buffer);
            EXPECT_EQ(out.format(), output);
            for (size_t c = 1; c < 4; ++c) {
                EXPECT_NEAR(out.at(0, 0)[c], in.at(0, 0)[c], 1);
                EXPECT_TRUE(width < 100 || out.at(64, 48)[c] == in.at(64, 48)[c]);
            }
        }
    }
}

TEST(Background, IsOpaqueEvenInAFormatWithAlpha)
{
    const Rig rig("mrfbackground", {"A420"}, "video/x-raw,format=BGRA");
    EXPECT_TRUE(rig.process(greyOn(rig.video, {})).keyIs(255));
}

TEST(Background, EveryLayoutOfTheOutputHasTheSameSamples)
{
    // The first input of each kind passes as it is, and the second is converted.
    const std::array<std::pair<const char *, std::vector<std::string>>, 4> kinds{
        {{"A420", {"I420", "YV12", "NV12", "NV21", "A420"}},
         {"AYUV", {"I420", "NV12"}},
         {"ABGR", {"RGB", "BGR", "RGBx", "xBGR", "ARGB", "BGRA"}},
         {"AYUV", {"RGB", "BGRx"}}}};
    for (const auto &[input, outputs] : kinds) {
        const Video video{input, 132, 98};
        const Buffer frame = softDisc(video, {0, 200, 90, 60}, [](int x, int y) {
            return Pixel{0, x, y, 255 - x};
        });
        const auto pixelsIn = [&](const std::string &format) {
            return Rig("mrfbackground", video, ("video/x-raw,format=" + format).c_str())
                .process(frame)
                .pixels;
        };
        const std::vector<Pixel> first = pixelsIn(outputs[0]);
        for (const std::string &output : outputs)
            EXPECT_TRUE(pixelsIn(output) == first) << input << " to " << output;
    }
}

TEST(Background, ABlurOfFourTwoZeroLooksTheSameInEveryOutput)
{
    const Video video{"A420", 131, 97};
    const Buffer frame = softDisc(video, {0, 200, 90, 160}, [](int x, int y) {
        return Pixel{0, 40 + x, 90 + y / 2, 160 - x / 2};
    });
    const auto pixelsIn = [&](const std::string &format) {
        return Rig("mrfbackground", video, ("video/x-raw,format=" + format).c_str())
            .process(frame)
            .pixels;
    };
    const std::vector<Pixel> planar = pixelsIn("I420");
    for (const char *format : {"YUY2", "UYVY", "Y42B", "AYUV"})
        EXPECT_TRUE(pixelsIn(format) == planar) << format;
}

TEST(Background, BlurHasNoHalo)
{
    const Rig rig("mrfbackground strength=1", {"RGBA"}, kRgb);
    const Image in(greyOn(rig.video, {}), rig.video.caps().get());
    const Image out = rig.process(in.buffer);
    int halo = 0;
    for (size_t i = 0; i < in.pixels.size(); ++i)
        halo = std::max(halo, in.pixels[i][0] == 0 ? out.pixels[i][1] : 0);
    EXPECT_LE(halo, 1);
}

TEST(Background, BlurGrowsWithStrength)
{
    const Rig rig("mrfbackground", {"RGBA"}, kRgb);
    const Buffer stripes = rig.video.paint([](int x, int) {
        return Pixel{0, x / 8 % 2 * 255, 0, 0};
    });
    std::vector<int> contrasts;
    for (const char *strength : {"0", "0.3", "1"}) {
        rig.set("strength", strength);
        const Image out = rig.process(stripes);
        contrasts.push_back(out.at(60, 48)[1] - out.at(68, 48)[1]);
    }
    EXPECT_EQ(contrasts[0], 255);
    EXPECT_LT(contrasts[1], 230);
    EXPECT_LT(contrasts[2], contrasts[1] / 3);
}

TEST(Background, TheOldBackgroundLeavesNoRim)
{
    for (const char *format : {"RGBA", "A420"}) {
        const Rig rig("mrfbackground mode=color color=0xff00ff", {format}, kRgb);
        const Image in(greyOn(rig.video, {0, 0, 255, 0}), rig.video.caps().get());
        const Image out = rig.process(in.buffer);
        // Plain blending would leave up to 64 too much green, and as much too little red.
        double error = 0;
        int count = 0;
        for (size_t i = 0; i < in.pixels.size(); ++i) {
            const double alpha = in.pixels[i][0] / 255.0;
            if (alpha > 0.2 && alpha < 0.8) {
                error += out.pixels[i][2] - 200 * alpha;
                ++count;
            }
        }
        EXPECT_LT(std::abs(error / count), 4) << format;
        EXPECT_NEAR(out.at(0, 0)[3], 255, 4);
    }
}

TEST(Background, AlphaIsStraight)
{
    const Rig rig("mrfbackground mode=color color=0x404040", {"RGBA"}, kRgb);
    const Image out = rig.process(rig.video.paint([](int, int) {
        return Pixel{128, 255, 255, 255};
    }));
    EXPECT_EQ(out.at(64, 48)[1], 160);
}

TEST(Background, AnImageIsCroppedToFillTheFrameAtAnySize)
{
    // Its red end lies outside the middle that fits.
    Rig rig("mrfbackground mode=image location=\"" + maskFile("odd/halves.png") + '"', {"A420"},
            kRgb);
    for (const Video &video : {Video{"A420"}, Video{"BGRA", 201, 99}}) {
        rig.setVideo(video);
        const Image out = rig.process(greyOn(video, {0, 0, 255, 0}));
        EXPECT_NEAR(out.at(0, 0)[1], 0, 4);
        EXPECT_NEAR(out.at(0, 0)[3], 255, 4);
        EXPECT_NEAR(out.at(64, 48)[1], 200, 4);
    }
    rig.set("location", maskFile("odd/full.png"));
    EXPECT_EQ(rig.process(greyOn(rig.video, {})).at(0, 0)[1], 255);
}

TEST(Background, KeepsTenBitsAndTheChromaLayout)
{
    const std::array<std::array<const char *, 3>, 5> cases{
        {{"A420_10LE", "video/x-raw", "I420_10LE"},
         {"A422_10LE", "video/x-raw", "I422_10LE"},
         {"A444_10LE", "video/x-raw", "Y444_10LE"},
         {"A420_10LE", "video/x-raw,format={NV12,P010_10LE}", "P010_10LE"},
         {"A422_10LE", "video/x-raw,format={UYVY,v210}", "v210"}}};
    for (const auto &[input, wanted, output] : cases) {
        const Rig rig("mrfbackground", {input, 131, 97}, wanted);
        const Image in(greyOn(rig.video, {0, 31, 102, 57}), rig.video.caps().get());
        const Image out = rig.process(in.buffer);
        EXPECT_EQ(out.format(), output);
        for (size_t c = 1; c < 4; ++c) {
            EXPECT_EQ(out.at(64, 48)[c] >> 6, in.at(64, 48)[c] >> 6) << output;
            EXPECT_EQ(out.at(130, 96)[c] >> 6, in.at(130, 96)[c] >> 6) << output; // a flat blur
        }
    }
}

TEST(Background, TenBitsAndFourTwoTwoLookAsEightBitsDo)
{
    const std::string image = "mode=image location=\"" + maskFile("exact/grey.png") + '"';
    for (const std::string &mode : {std::string("mode=blur"), std::string("mode=color"), image}) {
        const auto paint = [&](const char *input, const std::string &output) {
            const Rig rig("mrfbackground " + mode, {input, 131, 97},
                          ("video/x-raw,format=" + output).c_str());
            return rig.process(softDisc(rig.video, {0, 200, 90, 60}, [](int x, int y) {
                return Pixel{0, x, y, 255 - x};
            }));
        };
        const Image deep = paint("A422_10LE", "I422_10LE");
        for (const char *format : {"Y42B", "YUY2", "UYVY"}) {
            const Image plain = paint("A422_10LE", format);
            int worst = 0;
            for (size_t i = 0; i < plain.pixels.size(); ++i)
                for (size_t c = 1; c < 4; ++c)
                    worst = std::max(worst, std::abs(deep.pixels[i][c] / 256 - plain.pixels[i][c]));
            EXPECT_LE(worst, 2) << mode << ' ' << format;
        }
    }
}

TEST(Background, ColoursAndImagesHaveReferenceWhiteInHdr)
{
    const auto paint = [](const std::string &properties, const std::string &colorimetry) {
        const Rig rig("mrfbackground " + properties,
                      {"A420_10LE", 128, 96, ",colorimetry=" + colorimetry});
        const Pixel pixel = rig.process(greyOn(rig.video, {})).at(0, 0);
        return std::array{pixel[1] >> 6, pixel[2] >> 6, pixel[3] >> 6};
    };
    const std::string image = "mode=image location=\"" + maskFile("odd/full.png") + '"';
    for (const std::string &white : {std::string("mode=color color=0xffffff"), image}) {
        EXPECT_EQ(paint(white, "bt709"), (std::array{940, 512, 512}));
        EXPECT_EQ(paint(white, "bt2100-hlg"), (std::array{721, 512, 512}));
        EXPECT_EQ(paint(white, "bt2100-pq"), (std::array{573, 512, 512}));
    }
    // BT.709 red is R, G, B = 530, 350, 257 in the PQ colour bars of ITU-R BT.2111.
    EXPECT_NEAR(paint("mode=color color=0xff0000", "bt2100-pq")[0],
                0.2627 * 530 + 0.678 * 350 + 0.0593 * 257, 2);
}

TEST(Background, AnImageStandsUprightWhenTheVideoIsTurnedAsItsTagSays)
{
    // The picture's disc is left of its centre. These are the stored pixels that show there.
    const std::array<std::tuple<const char *, int, int>, 8> places{{{"rotate-0", 24, 48},
                                                                    {"rotate-90", 48, 72},
                                                                    {"rotate-180", 72, 48},
                                                                    {"rotate-270", 48, 24},
                                                                    {"flip-rotate-0", 72, 48},
                                                                    {"flip-rotate-90", 48, 72},
                                                                    {"flip-rotate-180", 24, 48},
                                                                    {"flip-rotate-270", 48, 24}}};
    const Rig rig("mrfbackground mode=image location=\"" + maskFile("exact/grey.png") + '"',
                  {"RGBA", 96, 96});
    for (const auto &[tag, x, y] : places) {
        rig.send(gst_event_new_tag(gst_tag_list_new(GST_TAG_IMAGE_ORIENTATION, tag, nullptr)));
        const Image out = rig.process(rig.video.paint([](int, int) { return Pixel{}; }));
        EXPECT_EQ(out.at(x, y)[1], 255) << tag;
        EXPECT_EQ(out.at(96 - x, 96 - y)[1], 0) << tag;
    }
}

TEST(Background, AMissingImageIsAnErrorAtStartAndAWarningLater)
{
    EXPECT_TRUE(contains(startError("mrfbackground mode=image"), "location"));
    EXPECT_TRUE(contains(startError("mrfbackground mode=image location=absent.jpg"), "absent.jpg"));

    Rig rig("mrfbackground color=0x0000ff", {"RGBA"}, kRgb);
    rig.set("mode", "image");
    EXPECT_EQ(rig.process(greyOn(rig.video, {})).at(0, 0)[3], 255);
    EXPECT_TRUE(onlyOneContains(rig.warnings(), "location"));
}

TEST(Background, ABufferThatIsTooSmallGoesOutBlack)
{
    Rig rig("mrfbackground", {"A420"});
    EXPECT_EQ(rig.process(own(gst_buffer_new_allocate(nullptr, 9, nullptr))).at(9, 9),
              (Pixel{255, 16, 128, 128}));
    EXPECT_TRUE(onlyOneContains(rig.warnings(), "black"));
}

/// A disc whose edge fades over three pixels.
double discAlpha(int x, int y)
{
    return std::clamp(0.5 + (20 - std::hypot(x - 39.5, y - 47.5)) / 3, 0.0, 1.0);
}

/// That disc on a plain background, keyed for half a second and given a new background.
Image keyAndReplace(Pixel subject, Pixel background, const std::string &properties)
{
    const Rig tracker(seeded(), {"RGBx"});
    const Rig replacer("mrfbackground " + properties, {"RGBA"});
    const Buffer picture = tracker.video.paint([&](int x, int y) {
        Pixel pixel{255};
        for (size_t c = 1; c < 4; ++c)
            pixel[c] = static_cast<int>(
                std::lround(std::lerp(background[c], subject[c], discAlpha(x, y))));
        return pixel;
    });
    for (int frame = 0; frame < kFrameRate / 2; ++frame)
        tracker.processAt(picture, frame);
    return replacer.process(tracker.processAt(picture, kFrameRate / 2).buffer);
}

TEST(BothElements, ASubjectShotOnGreenHasNoGreenRimOnMagenta)
{
    const Image out =
        keyAndReplace({255, 200, 200, 200}, {255, 0, 255, 0}, "mode=color color=0xff00ff");
    // No mixture of grey and magenta has more green than red. In the soft band the footage has
    // 127 more on average, and a hard cut through its middle would leave 33.
    double excess = 0;
    int band = 0;
    for (int y = 0; y < 96; ++y) {
        for (int x = 0; x < 128; ++x) {
            excess += std::max(out.at(x, y)[2] - out.at(x, y)[1], 0);
            band += discAlpha(x, y) > 0 && discAlpha(x, y) < 1;
        }
    }
    EXPECT_LT(excess / band, 12);
    EXPECT_NEAR(out.at(40, 48)[2], 200, 1);
}

TEST(BothElements, AWhiteSubjectDoesNotBleedIntoABlurredBlackBackground)
{
    const Image out = keyAndReplace({255, 255, 255, 255}, {255, 0, 0, 0}, "mode=blur");
    int halo = 0;
    for (int y = 0; y < 96; ++y)
        for (int x = 0; x < 128; ++x)
            if (std::hypot(x - 39.5, y - 47.5) > 23)
                halo = std::max(halo, out.at(x, y)[1]);
    EXPECT_LE(halo, 3);
    EXPECT_EQ(out.at(40, 48)[1], 255);
}

} // namespace
} // namespace mrf::test
