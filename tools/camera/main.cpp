// SPDX-License-Identifier: MIT

// mrf-camera: from a camera to a blurred or replaced background.

#include <atomic>
#include <cerrno>
#include <clocale>
#include <csignal>
#include <filesystem>
#include <fstream>

#include <gst/base/gsttypefindhelper.h>

#include "devices.h"
#include "outputs.h"
#include "video_loop.h"

namespace camera {
namespace {

constexpr GstClockTime kPollInterval = 100 * GST_MSECOND;
constexpr gint64 kFinishMicroseconds = 10 * G_TIME_SPAN_SECOND;
// So many dropped frames within the interval mean that the machine is too slow for the preset.
constexpr int kMaxDrops = 15;
constexpr gint64 kDropInterval = 2 * G_TIME_SPAN_SECOND;

volatile std::sig_atomic_t interrupted = 0;
std::atomic<int> drops = 0;

void findPlugin()
{
    // GStreamer does not look in a build tree, or under every install prefix.
    std::error_code error;
    const auto built =
        std::filesystem::canonical("/proc/self/exe", error).parent_path() / "../../plugin";
    for (const char *directory : {built.c_str(), MRF_PLUGIN_DIR})
        if (!hasElement("mrfpropagate"))
            gst_registry_scan_path(gst_registry_get(), directory);
    if (!hasElement("mrfpropagate"))
        throw Failure(
            "GStreamer cannot find the mrfpropagate plugin. Set GST_PLUGIN_PATH to its folder.");
}

void checkFiles(const Options &options)
{
    std::error_code error;
    for (const std::string &path : {options.input, options.image}) {
        if (path.empty())
            continue;
        if (!std::filesystem::is_regular_file(path, error))
            throw Failure("There is no file " + path + ".");
        if (std::filesystem::equivalent(path, options.output, error))
            throw Failure("The recording would overwrite " + path + ".");
    }
}

bool isPicture(const std::string &path)
{
    std::string start(4096, 0);
    std::ifstream file(path, std::ios::binary);
    start.resize(file.read(start.data(), std::ssize(start)).gcount());
    const Owned<GstCaps> type(gst_type_find_helper_for_data(
        nullptr, reinterpret_cast<const guint8 *>(start.data()), start.size(), nullptr));
    const std::string name =
        type ? gst_structure_get_name(gst_caps_get_structure(type.get(), 0)) : "";
    return name.starts_with("image/") && name != "image/gif";
}

std::string describe(const Options &options, const GstCaps *mode, bool videoBackdrop)
{
    std::string source = kDecodeFile;
    if (mode) {
        const bool jpeg = gst_structure_has_name(gst_caps_get_structure(mode, 0), "image/jpeg");
        source =
            std::string("v4l2src name=camera ! capsfilter name=mode") + (jpeg ? " ! jpegdec" : "");
    } else if (options.output.empty()) {
        source += " ! clocksync";
    }
    // In real time, a slow machine drops frames and does not fall behind.
    const bool realTime = mode || options.output.empty();
    return source +
           " ! queue name=head max-size-buffers=2 leaky=" + (realTime ? "downstream" : "no") +
           " ! mrfpropagate name=tracker auto-seed=person qos=false max-subjects=" +
           std::to_string(options.people) + " ! mrfbackground name=background qos=false ! " +
           describeOutput(options) +
           (videoBackdrop ? " appsrc name=loop format=time ! background.backdrop_sink" : "");
}

void configureBackground(GstElement *background, const Options &options, bool videoBackdrop)
{
    if (options.blur)
        g_object_set(background, "strength", *options.blur, nullptr);
    if (options.colour) {
        gst_util_set_object_arg(G_OBJECT(background), "mode", "color");
        g_object_set(background, "color", *options.colour, nullptr);
    }
    if (!options.image.empty() && !videoBackdrop) {
        gst_util_set_object_arg(G_OBJECT(background), "mode", "image");
        g_object_set(background, "location", options.image.c_str(), nullptr);
    }
}

/// A camera sends EOS only after an error. mp4mux 1.22 then starts an empty file, and logs a
/// critical if the pipeline is shut down meanwhile.
void dropEos(GstElement *camera)
{
    const Owned<GstPad> pad(gst_element_get_static_pad(camera, "src"));
    const auto probe = [](GstPad *, GstPadProbeInfo *info, gpointer) {
        return GST_EVENT_TYPE(GST_PAD_PROBE_INFO_EVENT(info)) == GST_EVENT_EOS ? GST_PAD_PROBE_DROP
                                                                               : GST_PAD_PROBE_OK;
    };
    gst_pad_add_probe(pad.get(), GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM, probe, nullptr, nullptr);
}

std::string explain(GstMessage *message, const Options &options)
{
    const Owned<GError> error = errorOf(message);
    const std::string from = GST_MESSAGE_SRC_NAME(message);
    if (g_error_matches(error.get(), GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_BUSY))
        return adviceFor(from == "camera" ? options.device : options.loopback, EBUSY);
    if (from == "sink" && options.pipewire)
        return std::string("PipeWire says: ") + error->message +
               ". Check that pipewire and wireplumber are running.";
    if (from == "sink" && options.output.empty() && options.loopback.empty())
        return std::string("The window has failed: ") + error->message;
    if (error->domain != GST_RESOURCE_ERROR && from != "loop" && !options.input.empty())
        return "Cannot play " + options.input + ": " + error->message;
    return error->message;
}

bool isClosedWindow(GstMessage *message)
{
    return g_str_has_suffix(errorOf(message)->message, "window was closed") ||
           g_str_equal(errorOf(message)->message, "Quit requested");
}

/// Plays until the stream ends or the user stops it.
void play(const Pipeline &pipeline, const Options &options)
{
    gst_element_set_state(pipeline.get(), GST_STATE_PLAYING);
    gint64 deadline = G_MAXINT64;
    gint64 countedSince = g_get_monotonic_time();
    for (gint64 now = countedSince; now < deadline; now = g_get_monotonic_time()) {
        if (interrupted && options.output.empty())
            return;
        if (interrupted && deadline == G_MAXINT64) {
            // The muxer finishes the file when the end of the stream reaches it.
            const Owned<GstPad> head(gst_element_get_static_pad(pipeline["head"].get(), "sink"));
            gst_pad_send_event(head.get(), gst_event_new_eos());
            deadline = now + kFinishMicroseconds;
        }
        if (now - countedSince > kDropInterval) {
            countedSince = now;
            if (drops.exchange(0) > kMaxDrops)
                gst_util_set_object_arg(G_OBJECT(pipeline["tracker"].get()), "speed-preset",
                                        "fast");
        }
        const auto message =
            pipeline.pop(kPollInterval, GST_MESSAGE_EOS | GST_MESSAGE_ERROR | GST_MESSAGE_WARNING);
        if (!message)
            continue;
        if (GST_MESSAGE_TYPE(message.get()) == GST_MESSAGE_WARNING)
            g_printerr("mrf-camera: %s\n", errorOf(message.get())->message);
        else if (GST_MESSAGE_TYPE(message.get()) == GST_MESSAGE_EOS ||
                 isClosedWindow(message.get()))
            return;
        else
            throw Failure(explain(message.get(), options));
    }
    throw Failure("The recording did not finish, so " + options.output + " may be incomplete.");
}

void run(Options options)
{
    findPlugin();
    checkFiles(options);
    if (!options.loopback.empty())
        checkLoopback(options.loopback);
    if (options.input.empty() && options.device.empty())
        options.device = firstCamera();
    const Owned<GstCaps> mode = options.input.empty() ? modeOf(options.device) : nullptr;
    std::optional<VideoLoop> loop;
    if (!options.image.empty() && !isPicture(options.image))
        loop.emplace(options.image);

    const Pipeline pipeline(describe(options, mode.get(), loop.has_value()));
    if (mode) {
        g_object_set(pipeline["camera"].get(), "device", options.device.c_str(), nullptr);
        g_object_set(pipeline["mode"].get(), "caps", mode.get(), nullptr);
        dropEos(pipeline["camera"].get());
    } else {
        setFile(pipeline, options.input);
    }
    if (loop)
        loop->feed(pipeline["loop"].get());
    configureBackground(pipeline["background"].get(), options, loop.has_value());
    configureOutput(pipeline, options);
    void (*countDrop)() = [] { ++drops; };
    if (mode || options.output.empty())
        g_signal_connect(pipeline["head"].get(), "overrun", countDrop, nullptr);
    play(pipeline, options);
}

} // namespace
} // namespace camera

int main(int argc, char **argv)
{
    std::setlocale(LC_ALL, "");
    std::optional<camera::Options> options;
    try {
        options = camera::parseOptions(argc, argv);
        for (const int number : {SIGINT, SIGTERM})
            std::signal(number, [](int) { camera::interrupted = 1; });
        gst_init(nullptr, nullptr);
        camera::run(*options);
        return 0;
    } catch (const std::exception &error) {
        g_printerr("mrf-camera: %s%s\n", error.what(), options ? "" : " See mrf-camera --help.");
        return options ? 1 : 2;
    }
}
