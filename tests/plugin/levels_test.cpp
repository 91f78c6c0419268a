// SPDX-License-Identifier: MIT

// The levels and colours on each route through the elements. The expected values are the ITU's.

#include "rig.h"

namespace mrf::test {
namespace {

/// A frame of one YUV colour, in samples of 16 bits.
Buffer flat(const Video &video, std::array<uint16_t, 3> yuv)
{
    GstVideoInfo info = video.info();
    Buffer buffer = own(gst_buffer_new_allocate(nullptr, info.size, nullptr));
    std::vector<uint16_t> wide;
    std::vector<uint8_t> narrow;
    for (int i = 0; i < 4 * video.width; ++i) {
        wide.push_back(i % 4 == 0 ? 0xffff : yuv[i % 4 - 1]);
        narrow.push_back(wide.back() >> 8);
    }
    GstVideoFrame frame;
    gst_video_frame_map(&frame, &info, buffer.get(), GST_MAP_WRITE);
    void *row = info.finfo->depth[0] > 8 ? static_cast<void *>(wide.data()) : narrow.data();
    for (int y = 0; y < video.height; ++y)
        info.finfo->pack_func(info.finfo, GST_VIDEO_PACK_FLAG_NONE, row, 0, frame.data,
                              frame.info.stride, info.chroma_site, y, video.width);
    gst_video_frame_unmap(&frame);
    return timed(buffer, 0);
}

/// The samples of one pixel, at the frame's own depth.
std::array<int, 3> samplesAt(const Image &image, int x = 9, int y = 9)
{
    const int depth = static_cast<int>(image.info.finfo->depth[0]);
    const int shift = depth > 8 ? 16 - depth : 0;
    const Pixel &pixel = image.at(x, y);
    return {pixel[1] >> shift, pixel[2] >> shift, pixel[3] >> shift};
}

Video videoOf(const char *format, const std::string &colorimetry)
{
    return {format, 48, 32, ",colorimetry=(string)" + colorimetry};
}

std::string capsOf(const char *format, const std::string &colorimetry)
{
    return "video/x-raw,format=" + (format + (",colorimetry=(string)" + colorimetry));
}

struct Route {
    const char *from;
    const char *fromColorimetry;
    std::array<int, 3> in; // on a 10-bit scale
    const char *to;
    const char *toColorimetry;
    std::array<int, 3> out;

    Buffer frame() const
    {
        const auto wide = [](int sample) { return static_cast<uint16_t>(sample << 6); };
        return flat(videoOf(from, fromColorimetry), {wide(in[0]), wide(in[1]), wide(in[2])});
    }
};

void expectRoute(const Route &route, const Image &image)
{
    for (size_t c = 0; c < 3; ++c)
        EXPECT_NEAR(samplesAt(image)[c], route.out[c], route.in[1] == 512 ? 0 : 1)
            << route.from << " " << route.fromColorimetry << " to " << route.to << " "
            << route.toColorimetry;
}

TEST(Levels, RangeDepthMatrixPrimariesAndTransferAreConverted)
{
    for (const Route &route : std::initializer_list<Route>{
             {"I420", "1:4:0:0", {128, 512, 512}, "A420", "bt601", {43, 128, 128}},
             {"YUY2", "bt601", {940, 512, 512}, "AYUV", "1:4:0:0", {255, 128, 128}},
             {"NV12", "bt709", {940, 512, 512}, "RGBA", "sRGB", {255, 255, 255}},
             {"I420", "bt709", {940, 512, 512}, "A444_10LE", "bt709", {940, 512, 512}},
             // The red of 75% colour bars.
             {"v210", "bt709", {204, 435, 848}, "BGRA", "sRGB", {191, 0, 0}},
             {"v210", "bt709", {204, 435, 848}, "AYUV", "bt601", {65, 100, 212}},
             {"Y444_10LE", "bt709", {250, 409, 960}, "A444_10LE", "bt2020", {458, 384, 739}},
             {"P010_10LE",
              "bt2100-hlg",
              {721, 512, 512},
              "A420_10LE",
              "bt2100-pq",
              {573, 512, 512}},
             {"I420", "bt709", {940, 512, 512}, "A420_10LE", "bt2100-hlg", {721, 512, 512}},
             {"ARGB64", "sRGB", {1023, 1023, 1023}, "A422_10LE", "bt709", {940, 512, 512}},
             {"GRAY16_LE", "1:4:0:0", {1023, 512, 512}, "A444_10LE", "bt709", {940, 512, 512}}}) {
        const Rig rig("mrfpropagate", videoOf(route.from, route.fromColorimetry),
                      capsOf(route.to, route.toColorimetry).c_str());
        expectRoute(route, rig.process(route.frame()));
    }
}

TEST(Levels, AVideoBackdropTakesTheColorimetryOfTheFrames)
{
    for (const Route &route : std::initializer_list<Route>{
             {"I420", "1:4:0:0", {128, 512, 512}, "I420", "bt601", {43, 128, 128}},
             {"I420", "bt709", {940, 512, 512}, "v210", "bt709", {940, 512, 512}},
             {"v210", "bt709", {204, 435, 848}, "RGBx", "sRGB", {191, 0, 0}},
             {"I420", "bt709", {940, 512, 512}, "I420_10LE", "bt2100-pq", {573, 512, 512}},
             {"P010_10LE",
              "bt2100-hlg",
              {721, 512, 512},
              "I420_10LE",
              "bt2100-pq",
              {573, 512, 512}},
             {"I420_10LE", "bt2100-pq", {573, 512, 512}, "v210", "bt2100-hlg", {721, 512, 512}},
             {"I420_10LE", "bt2100-pq", {573, 512, 512}, "I420", "bt709", {235, 128, 128}}}) {
        const Rig rig("mrfbackground", {"RGBA", 64, 48},
                      capsOf(route.to, route.toColorimetry).c_str());
        Port backdrop(rig.element(), "backdrop_sink", nullptr);
        backdrop.setVideo(videoOf(route.from, route.fromColorimetry));
        backdrop.push(route.frame());
        expectRoute(route, rig.processAt(rig.video.paint([](int, int) { return Pixel{}; }), 0));
    }
}

TEST(Levels, AKeyHasVideoRangeInEachYuvFormatThatItsPeerAsksFor)
{
    for (const Video &video :
         {Video{"I420", 130, 98, ",colorimetry=(string)1:4:0:0"}, Video{"BGRx"},
          Video{"v210", 128, 96, ",interlace-mode=interleaved"}}) {
        const Rig rig(seeded("feather=3"), video);
        const Port key(rig.element(), nullptr, "mask_src");
        int frame = 0;
        for (const std::string format :
             {"I420", "YV12", "NV12", "NV21", "YUY2", "UYVY", "Y42B", "Y444", "v210", "I422_10LE",
              "Y444_10LE", "I420_10LE", "P010_10LE"}) {
            gst_harness_set_sink_caps_str(key.harness, ("video/x-raw,format=" + format).c_str());
            const Image fill = rig.play(frame++);
            const Image out = key.pull();
            ASSERT_EQ(out.format(), format);
            EXPECT_EQ(out.info.colorimetry.range, GST_VIDEO_COLOR_RANGE_16_235);
            const int scale = out.info.finfo->depth[0] > 8 ? 4 : 1;
            for (int x = 0; x < video.width; ++x) {
                const auto [y, u, v] = samplesAt(out, x, 48);
                ASSERT_NEAR(y, (16 + 219 * fill.key(x, 48) / 255.0) * scale, 0.5) << format;
                ASSERT_TRUE(u == 128 * scale && v == u) << format;
            }
        }
        gst_harness_set_sink_caps_str(key.harness, "video/x-raw,format={v210,GRAY8}");
        const std::vector<int> expected = rig.play(frame).keys();
        EXPECT_EQ(key.pull().keys(), expected);
    }
}

} // namespace
} // namespace mrf::test
