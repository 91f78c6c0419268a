// SPDX-License-Identifier: MIT

#include "devices.h"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <tuple>

#include "v4l2_node.h"

namespace mrf::tools::camera {
namespace {

constexpr int kMaxDevices = 64;
// Call software sends no more than this, and a larger MJPEG frame takes long to decode.
constexpr Size kUsualSize{1280, 720};
constexpr int kUsualRate = 30;
constexpr double kSmoothRate = 24;
constexpr const char *kNoCamera =
    "No camera was found. Plug one in, name it with --device, or use a video file with --input.";

struct Mode {
    explicit Mode(const GstStructure *fields) : isRaw(gst_structure_has_name(fields, "video/x-raw"))
    {
        int frames = 0;
        int seconds = 1;
        gst_structure_get_int(fields, "width", &size.width);
        gst_structure_get_int(fields, "height", &size.height);
        gst_structure_get_fraction(fields, "framerate", &frames, &seconds);
        rate = static_cast<double>(frames) / seconds;
        const char *name = gst_structure_get_string(fields, "format");
        format = !isRaw ? "MJPEG" : name ? name : "raw";
    }

    bool isColour() const { return !format.starts_with("GRAY"); }

    /// Larger is better. What the user has asked for comes before what is usual.
    auto rank(const CameraChoice &choice) const
    {
        const Size wanted = choice.size.value_or(kUsualSize);
        const double nearSize = -std::abs(std::log((size.width + 1.0) / (wanted.width + 1))) -
                                std::abs(std::log((size.height + 1.0) / (wanted.height + 1)));
        const double nearRate = -std::abs(std::round(rate) - choice.fps.value_or(kUsualRate));
        return std::tuple(isColour(), choice.size ? nearSize : 0,
                          choice.fps ? nearRate : std::min(rate, kSmoothRate), nearSize, nearRate,
                          isRaw);
    }

    std::string describe() const
    {
        return std::to_string(size.width) + "x" + std::to_string(size.height) + " at " +
               std::to_string(std::lround(rate)) + " fps, " + format;
    }

    bool isRaw;
    Size size;
    double rate;
    std::string format;
};

Mode modeOf(const GstCaps *caps)
{
    return Mode(gst_caps_get_structure(caps, 0));
}

/// The raw and MJPEG modes, each as fixed caps. A range gives its value nearest to the choice.
std::vector<Owned<GstCaps>> usableModes(GstCaps *modes, const CameraChoice &choice)
{
    const Owned<GstCaps> usable(gst_caps_from_string("video/x-raw; image/jpeg"));
    const Owned<GstCaps> all(
        gst_caps_normalize(gst_caps_intersect_full(modes, usable.get(), GST_CAPS_INTERSECT_FIRST)));
    const Size size = choice.size.value_or(kUsualSize);
    std::vector<Owned<GstCaps>> found;
    for (guint index = 0; index < gst_caps_get_size(all.get()); ++index) {
        GstCaps *mode = found.emplace_back(gst_caps_copy_nth(all.get(), index)).get();
        GstStructure *fields = gst_caps_get_structure(mode, 0);
        gst_structure_fixate_field_nearest_int(fields, "width", size.width);
        gst_structure_fixate_field_nearest_int(fields, "height", size.height);
        gst_structure_fixate_field_nearest_fraction(fields, "framerate",
                                                    choice.fps.value_or(kUsualRate), 1);
        // The driver reports these only once it has started.
        gst_structure_remove_fields(fields, "colorimetry", "interlace-mode", nullptr);
    }
    return found;
}

/// Returns false if it has no usable mode.
bool chooseMode(Camera &camera, const CameraChoice &choice)
{
    std::vector<Owned<GstCaps>> modes = usableModes(camera.modes.get(), choice);
    const auto best = std::ranges::max_element(
        modes, {}, [&](const auto &mode) { return modeOf(mode.get()).rank(choice); });
    camera.mode = best == modes.end() ? nullptr : std::move(*best);
    return camera.mode != nullptr;
}

Camera cameraAt(const std::string &path)
{
    const V4l2Node node(path);
    if (node.error != 0)
        throw Failure(adviceFor(path, node.error));
    if (!node.captures)
        throw Failure(path + " is not a camera. For a video file, use --input.");
    const Pipeline pipeline("v4l2src name=camera ! fakesink");
    g_object_set(pipeline["camera"], "device", path.c_str(), nullptr);
    if (gst_element_set_state(pipeline.get(), GST_STATE_READY) == GST_STATE_CHANGE_FAILURE)
        throw Failure("GStreamer cannot open " + path + ". Try another with --device.");
    const Owned<GstPad> pad(gst_element_get_static_pad(pipeline["camera"], "src"));
    return {path,
            node.name,
            Owned<GstCaps>(gst_pad_query_caps(pad.get(), nullptr)),
            {},
            node.isLoopback};
}

/// Larger is better. An infrared camera is grey or square, and a loopback device may be a phone's.
auto rankOf(const Camera &camera)
{
    const Mode mode = modeOf(camera.mode.get());
    return std::tuple(mode.isColour(), mode.size.width != mode.size.height, !camera.isLoopback);
}

} // namespace

std::string Camera::describe() const
{
    return (name.empty() || name == id ? id : name + " (" + id + ")") +
           (mode ? ", " + modeOf(mode.get()).describe() : "");
}

CameraFinder::~CameraFinder()
{
    if (monitor_)
        gst_device_monitor_stop(monitor_.get());
}

/// The device provider is not enough for these, since it needs udev, which a container lacks.
std::vector<Camera> CameraFinder::fromNodes()
{
    problem_ = kNoCamera;
    std::vector<Camera> cameras;
    for (int number = 0; number < kMaxDevices; ++number) {
        const std::string path = "/dev/video" + std::to_string(number);
        try {
            if (const V4l2Node node(path);
                node.error == ENOENT ||
                (node.error == 0 && (!node.captures || node.outputs || node.needsLibcamera)))
                continue;
            cameras.push_back(cameraAt(path));
        } catch (const Failure &error) {
            problem_ = error.what();
        }
    }
    return cameras;
}

std::vector<Camera> CameraFinder::fromProviders()
{
    if (!monitor_) {
        monitor_.reset(gst_device_monitor_new());
        gst_device_monitor_add_filter(monitor_.get(), "Video/Source", nullptr);
        // Nobody reads its messages.
        gst_bus_set_flushing(Owned<GstBus>(gst_device_monitor_get_bus(monitor_.get())).get(), TRUE);
        gst_device_monitor_start(monitor_.get());
    }
    std::vector<Camera> cameras;
    GList *devices = gst_device_monitor_get_devices(monitor_.get());
    for (const GList *item = devices; item; item = item->next) {
        Owned<GstDevice> device(GST_DEVICE(item->data));
        const Owned<GstStructure> properties(gst_device_get_properties(device.get()));
        const auto has = [&](const char *field) {
            return properties && gst_structure_has_field(properties.get(), field);
        };
        const std::string name = Owned<char>(gst_device_get_display_name(device.get())).get();
        Owned<GstCaps> modes(gst_device_get_caps(device.get()));
        // A screen that is being shared is a video source too.
        const bool isCamera =
            has("api.libcamera.Model") ||
            (has("media.role") &&
             g_strcmp0(gst_structure_get_string(properties.get(), "media.role"), "Camera") == 0);
        if (modes && isCamera && !has("api.v4l2.path") && !name.starts_with("mrf-camera"))
            cameras.push_back({name, name, std::move(modes), std::move(device)});
    }
    g_list_free(devices);
    return cameras;
}

Camera CameraFinder::choose(const CameraChoice &choice, const std::vector<std::string> &avoided)
{
    if (!choice.device.empty()) {
        std::vector<Camera> named;
        if (choice.device.find('/') == std::string::npos && !std::filesystem::exists(choice.device))
            named = fromProviders();
        const auto found = std::ranges::find(named, choice.device, &Camera::id);
        Camera camera = found == named.end() ? cameraAt(choice.device) : std::move(*found);
        if (!chooseMode(camera, choice))
            throw Failure(
                "The camera gives neither raw video nor MJPEG. Try another with --device.");
        return camera;
    }
    std::vector<Camera> usable;
    const auto consider = [&](std::vector<Camera> cameras) {
        for (Camera &camera : cameras)
            if (std::ranges::count(avoided, camera.id) == 0 && chooseMode(camera, choice))
                usable.push_back(std::move(camera));
    };
    consider(fromNodes());
    if (std::ranges::none_of(usable,
                             [](const Camera &camera) { return std::get<0>(rankOf(camera)); }))
        consider(fromProviders());
    if (usable.empty())
        throw Failure(problem_);
    return std::move(*std::ranges::max_element(usable, {}, rankOf));
}

void CameraFinder::list()
{
    std::vector<Camera> cameras = fromNodes();
    std::ranges::move(fromProviders(), std::back_inserter(cameras));
    if (cameras.empty())
        throw Failure(problem_);
    for (const Camera &camera : cameras) {
        g_print("%s\n", camera.describe().c_str());
        std::vector<std::string> lines;
        for (const Owned<GstCaps> &mode : usableModes(camera.modes.get(), {}))
            if (std::string line = modeOf(mode.get()).describe();
                std::ranges::count(lines, line) == 0)
                g_print("    %s\n", lines.emplace_back(std::move(line)).c_str());
    }
}

} // namespace mrf::tools::camera
