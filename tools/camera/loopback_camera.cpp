// SPDX-License-Identifier: MIT

#include "loopback_camera.h"

#include <cerrno>
#include <cstring>

#include <linux/videodev2.h>

namespace mrf::tools::camera {
namespace {

// The module's event with its number of readers, from version 0.13 and before it.
constexpr unsigned kClientUsage = V4L2_EVENT_PRIVATE_START + 0x08E00001;
constexpr unsigned kOldClientUsage = V4L2_EVENT_PRIVATE_START;

void check(const V4l2Node &node, const std::string &device)
{
    if (node.error != 0 && node.error != ENOENT)
        throw Failure(adviceFor(device, node.error));
    // With exclusive_caps, a device that has a writer no longer offers output.
    if (node.isLoopback && !node.outputs)
        throw Failure(adviceFor(device, EBUSY) + " If none does, reload the v4l2loopback module.");
    if (!node.outputs)
        throw Failure(device +
                      " is not a v4l2loopback device. Install v4l2loopback-dkms, run \"sudo "
                      "modprobe v4l2loopback video_nr=10 exclusive_caps=1 card_label=mrf-camera\", "
                      "and use --loopback /dev/video10. --pipewire needs no module.");
}

/// Before 0.13, the module takes only its own colorimetry. The pixels stay as browsers read them.
void relabelFor(GstElement *sink, GstElement *setter)
{
    const Owned<GstPad> pad(gst_element_get_static_pad(sink, "sink"));
    const Owned<GstCaps> label(gst_caps_from_string(kCameraColours));
    const Owned<GstCaps> any(gst_caps_from_string("video/x-raw,format=YUY2"));
    const Owned<GstCaps> offered(gst_pad_query_caps(pad.get(), any.get()));
    if (!gst_caps_is_empty(offered.get()) && !gst_caps_can_intersect(offered.get(), label.get())) {
        const Owned<GstCaps> first(gst_caps_fixate(gst_caps_copy(offered.get())));
        gst_caps_set_value(
            label.get(), "colorimetry",
            gst_structure_get_value(gst_caps_get_structure(first.get(), 0), "colorimetry"));
    }
    g_object_set(setter, "caps", label.get(), nullptr);
}

} // namespace

// The device has too few buffers to lend any upstream.
LoopbackCamera::LoopbackCamera(std::string device)
    : device_(std::move(device)), node_(device_),
      pipeline_(std::string(kLeakySource) + " ! videoconvert ! " + kCameraColours +
                " ! identity drop-allocation=true ! capssetter name=label ! v4l2sink name=sink "
                "sync=false async=false")
{
    check(node_, device_);
    for (const unsigned type : {kClientUsage, kOldClientUsage}) {
        v4l2_event_subscription subscription{type, 0, V4L2_EVENT_SUB_FL_SEND_INITIAL, {}};
        if (node_.control(VIDIOC_SUBSCRIBE_EVENT, &subscription))
            break;
    }
    g_object_set(pipeline_["sink"], "device", device_.c_str(), nullptr);
    gst_element_set_state(pipeline_.get(), GST_STATE_READY);
    relabelFor(pipeline_["sink"], pipeline_["label"]);
    pipeline_.play();
    LoopbackCamera::update();
}

void LoopbackCamera::push(GstSample *sample, GstClockTime time)
{
    hasFrame_ = true;
    pushAt(pipeline_["in"], sample, time);
}

bool LoopbackCamera::update()
{
    for (v4l2_event event{}; node_.control(VIDIOC_DQEVENT, &event);) {
        uint32_t readers = 0;
        std::memcpy(&readers, event.u.data, sizeof(readers));
        isRead_ = readers > 0;
    }
    const Owned<GstMessage> end = pipeline_.poll();
    if (!end || end->type != GST_MESSAGE_ERROR)
        return true;
    const Owned<GError> error = errorOf(end.get());
    throw Failure(g_error_matches(error.get(), GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_BUSY)
                      ? adviceFor(device_, EBUSY)
                      : device_ + " does not take the video: " + error->message);
}

} // namespace mrf::tools::camera
