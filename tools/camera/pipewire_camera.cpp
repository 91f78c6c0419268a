// SPDX-License-Identifier: MIT

#include "pipewire_camera.h"

#include <utility>

namespace mrf::tools::camera {
namespace {

constexpr GstClockTime kFresh = 200 * GST_MSECOND;

} // namespace

PipeWireCamera::PipeWireCamera(std::string name) : name_(std::move(name)), readers_(name_)
{
    if (!hasElement("pipewiresink"))
        throw Failure(
            "--pipewire needs GStreamer's PipeWire plugin. Install gstreamer1.0-pipewire.");
    if (const std::string problem = connect(); !problem.empty())
        throw Failure("PipeWire says: " + problem +
                      ". Check that pipewire and wireplumber are running.");
}

std::string PipeWireCamera::connect()
{
    auto pipeline = std::make_unique<Pipeline>(std::string(kLeakySource) + " ! videoconvert ! " +
                                               kCameraColours +
                                               " ! identity drop-allocation=true ! pipewiresink "
                                               "name=sink mode=provide sync=false async=false");
    setProperty((*pipeline)["sink"], "stream-properties",
                "properties,media.class=Video/Source,media.role=Camera,node.name=" + name_ +
                    ",node.description=" + name_);
    pipeline->play();
    if (const Owned<GstMessage> error = pipeline->pop(0, GST_MESSAGE_ERROR)) {
        retryAt_ = now() + GST_SECOND;
        return errorOf(error.get())->message;
    }
    // A reader may come straight back, so the node must not be gone for long. An error wakes the
    // main loop, and the last frame, from which the sink makes its node, is sent again.
    gst_bus_get_pollfd(GST_ELEMENT_BUS(pipeline->get()), &messages_);
    g_main_context_add_poll(nullptr, &messages_, G_PRIORITY_DEFAULT);
    const std::lock_guard lock(mutex_);
    pipeline_ = std::move(pipeline);
    hasFrame_ = last_ && now() < lastAt_ + kFresh;
    if (hasFrame_)
        pushAt((*pipeline_)["in"], last_.get(), gst_sample_get_buffer(last_.get())->pts);
    return "";
}

void PipeWireCamera::push(GstSample *sample, GstClockTime time)
{
    const std::lock_guard lock(mutex_);
    hasFrame_ = true;
    last_.reset(gst_sample_ref(sample));
    lastAt_ = now();
    if (pipeline_)
        pushAt((*pipeline_)["in"], sample, time);
}

bool PipeWireCamera::needsFirstFrame() const
{
    const std::lock_guard lock(mutex_);
    return pipeline_ && !hasFrame_;
}

bool PipeWireCamera::update()
{
    readers_.update();
    if (pipeline_ && pipeline_->poll())
        close();
    if (!pipeline_ && now() >= retryAt_)
        connect();
    return true;
}

void PipeWireCamera::close()
{
    std::unique_lock lock(mutex_);
    const std::unique_ptr<Pipeline> ending = std::move(pipeline_);
    lock.unlock();
    if (ending)
        g_main_context_remove_poll(nullptr, &messages_);
}

} // namespace mrf::tools::camera
