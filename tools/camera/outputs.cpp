// SPDX-License-Identifier: MIT

#include "outputs.h"

#include <filesystem>

namespace camera {
namespace {

constexpr const char *kVpxSettings =
    " deadline=1 cpu-used=8 target-bitrate=6000000 keyframe-max-dist=60";

std::string encoderFor(const std::string &path)
{
    const std::string extension =
        Owned<char>(g_ascii_strdown(std::filesystem::path(path).extension().c_str(), -1)).get();
    const bool x264 = hasElement("x264enc");
    const std::string h264 =
        "x264enc speed-preset=veryfast tune=zerolatency pass=qual quantizer=20 bitrate=20000";
    if (extension == ".webm")
        return std::string("vp8enc") + kVpxSettings + " ! webmmux";
    if (extension == ".mkv")
        return (x264 ? h264 : std::string("vp8enc") + kVpxSettings) + " ! matroskamux";
    if (extension != ".mp4" && extension != ".mov")
        throw Failure("The name of a recording must end in .mp4, .mov, .mkv or .webm.");
    const std::string muxer = extension == ".mp4" ? " ! mp4mux" : " ! qtmux";
    if (x264)
        return h264 + muxer;
    throw Failure("There is no encoder for " + extension +
                  ". Install gstreamer1.0-plugins-ugly, or record to .webm.");
}

} // namespace

std::string describeOutput(const Options &options)
{
    // Encoders need even sizes.
    if (!options.output.empty())
        return "videoconvert ! videoscale ! "
               "video/x-raw,format=I420,width=[2,8192,2],height=[2,8192,2] ! queue ! " +
               encoderFor(options.output) + " ! filesink name=sink";
    // A virtual camera has too few buffers to lend any upstream.
    const std::string toCamera =
        "videoconvert ! video/x-raw,format=YUY2 ! identity drop-allocation=true ! ";
    if (!options.loopback.empty())
        return toCamera + "v4l2sink name=sink sync=false";
    if (options.pipewire) {
        if (!hasElement("pipewiresink"))
            throw Failure(
                "--pipewire needs GStreamer's PipeWire plugin. Install gstreamer1.0-pipewire.");
        return toCamera + "pipewiresink name=sink mode=provide sync=false";
    }
    if (!g_getenv("DISPLAY") && !g_getenv("WAYLAND_DISPLAY"))
        throw Failure("There is no display for a window. Use --output, --pipewire or --loopback.");
    return "videoconvert ! autovideosink name=sink sync=false";
}

void configureOutput(const Pipeline &pipeline, const Options &options)
{
    const Owned<GstElement> sink = pipeline["sink"];
    if (!options.output.empty())
        g_object_set(sink.get(), "location", options.output.c_str(), nullptr);
    if (!options.loopback.empty())
        g_object_set(sink.get(), "device", options.loopback.c_str(), nullptr);
    if (options.pipewire)
        gst_util_set_object_arg(G_OBJECT(sink.get()), "stream-properties",
                                "properties,media.class=Video/Source,media.role=Camera,"
                                "node.name=mrf-camera,node.description=mrf-camera");
}

} // namespace camera
