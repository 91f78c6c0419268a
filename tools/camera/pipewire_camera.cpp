// SPDX-License-Identifier: MIT

#include "pipewire_camera.h"

#include <utility>

namespace camera {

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
    const std::lock_guard lock(mutex_);
    pipeline_ = std::move(pipeline);
    hasFrame_ = false;
    return "";
}

void PipeWireCamera::push(GstSample *sample, GstClockTime time)
{
    const std::lock_guard lock(mutex_);
    hasFrame_ = true;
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
}

} // namespace camera
