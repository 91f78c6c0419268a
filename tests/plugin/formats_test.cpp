// SPDX-License-Identifier: MIT

// Every raw format, caps with absent fields, and interlaced video.

#include "rig.h"

namespace mrf::test {
namespace {

TEST(Formats, EveryRawFormatIsTrackedAndKeepsItsImage)
{
    const std::vector<std::string> formats = rawFormats();
    EXPECT_GT(formats.size(), 100U);
    for (const std::string &format : formats) {
        Rig rig(seeded(), {format}, "video/x-raw,format=RGBA");
        rig.play(0);
        const Image out = rig.play(1);
        EXPECT_GT(out.iou(Disc::at(1)), kMinIou) << format;
        // Green is much the same in grey, and in a palette.
        EXPECT_NEAR(out.at(42, 48)[2], 160, 30) << format;
        EXPECT_TRUE(rig.warnings().empty()) << format;
    }
}

TEST(Formats, OthersKeepTheirDepthColourModelAndAlpha)
{
    for (const auto &[input, output] : {std::pair{"YVYU", "AYUV"},
                                        {"RGB16", "RGBA"},
                                        {"GBRA", "RGBA"},
                                        {"NV12_64Z32", "A420"},
                                        {"Y444_10LE", "A444_10LE"},
                                        {"I420_12BE", "A420_10LE"},
                                        {"Y210", "A422_10LE"},
                                        {"ARGB64", "A444_10LE"},
                                        {"A420_10LE", "A420_10LE"}}) {
        const Rig rig("mrfpropagate fallback=opaque interactive=true", {input, 128, 64});
        const Image out = rig.process(rig.video.paint([](int, int) {
            return Pixel{100, 200, 90, 60};
        }));
        const GstVideoInfo info = rig.video.info();
        EXPECT_EQ(out.format(), output) << input;
        EXPECT_NEAR(out.key(9, 9), GST_VIDEO_INFO_HAS_ALPHA(&info) ? 100 : 255, 1) << input;
    }
}

TEST(Formats, AbsentCapsFieldsKeepTheirDefaults)
{
    for (const char *element : {"mrfpropagate fallback=opaque interactive=true", "mrfbackground"}) {
        const Rig rig(element, {"RGBA"},
                      "video/x-raw,format=AYUV,interlace-mode={interleaved,progressive},"
                      "pixel-aspect-ratio=[1/100,100/1],multiview-mode={left,mono}");
        const Image out = rig.process(rig.video.paint([](int, int) {
            return Pixel{255, 255, 255, 255};
        }));
        EXPECT_EQ(out.info.interlace_mode, GST_VIDEO_INTERLACE_MODE_PROGRESSIVE);
        EXPECT_EQ(out.info.par_n, out.info.par_d);
        EXPECT_EQ(GST_VIDEO_INFO_MULTIVIEW_MODE(&out.info), GST_VIDEO_MULTIVIEW_MODE_MONO);
        EXPECT_EQ(out.at(5, 5), (Pixel{255, 235, 128, 128}));
    }
}

/// A red square that moves 6 pixels a field over green.
struct MovingSquare {
    bool covers(int frame, int x, int y) const
    {
        const int left = 8 + 6 * (2 * frame + (y % 2 == firstRow ? 0 : 1));
        return x >= left && x < left + 40 && y >= 28 && y < 68;
    }

    Buffer paint(const Video &video, int frame, bool withAlpha = false) const
    {
        Buffer buffer = timed(video.paint([&](int x, int y) {
            return covers(frame, x, y) ? Pixel{255, 255, 0, 0}
                                       : Pixel{withAlpha ? 0 : 255, 0, 255, 0};
        }),
                              frame);
        GST_BUFFER_FLAG_SET(buffer.get(), flags);
        return buffer;
    }

    int firstRow;
    guint flags;
};

constexpr guint kInterlaced = GST_VIDEO_BUFFER_FLAG_INTERLACED;

TEST(Interlaced, EachFieldGetsItsOwnMatte)
{
    const std::array<std::pair<const char *, MovingSquare>, 4> kinds{
        {{"interleaved,field-order=top-field-first", {0, 0}},
         {"interleaved,field-order=bottom-field-first", {1, 0}},
         {"mixed", {0, kInterlaced | GST_VIDEO_BUFFER_FLAG_TFF}},
         {"mixed", {1, kInterlaced}}}};
    for (const char *format : {"I420", "UYVY", "v210", "NV16"}) {
        for (const auto &[mode, moving] : kinds) {
            const MovingSquare square = moving;
            const Rig rig("mrfpropagate",
                          {format, 128, 96, std::string(",interlace-mode=") + mode});
            const Video grey{"GRAY8"};
            setMask(rig.element(), grey, grey.paint([&](int x, int y) {
                const int level = square.covers(0, x, y) ? 255 : 0;
                return Pixel{255, level, level, level};
            }));
            for (int frame = 0; frame < 5; ++frame) {
                const Image out = rig.process(square.paint(rig.video, frame));
                int wrong = 0;
                for (int i = 0; i < 128 * 96; ++i)
                    wrong +=
                        (out.key(i % 128, i / 128) > 127) != square.covers(frame, i % 128, i / 128);
                // One matte for both fields would leave 240.
                EXPECT_LT(wrong, 50) << format << ' ' << mode << ' ' << frame;
            }
        }
    }
}

TEST(Interlaced, TheBackgroundIsReplacedInEachFieldsOwnChroma)
{
    for (const int height : {96, 98}) {
        const Rig rig("mrfbackground mode=color color=0x0000ff",
                      {"A420", 128, height, ",interlace-mode=interleaved"});
        const MovingSquare square{0, 0};
        const Image out = rig.process(square.paint(rig.video, 1, true));
        // On the comb's teeth, where one field has the subject and the other does not.
        EXPECT_NEAR(out.at(22, 48)[3], 240, 8);
        EXPECT_NEAR(out.at(22, 49)[2], 240, 8);
        EXPECT_NEAR(out.at(0, height - 1)[2], 240, 1);
    }
}

} // namespace
} // namespace mrf::test
