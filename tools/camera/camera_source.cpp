// SPDX-License-Identifier: MIT

#include "camera_source.h"

#include <cerrno>
#include <utility>

#include "v4l2_node.h"

namespace mrf::tools::camera {
namespace {

constexpr GstClockTime kRetryInterval = 500 * GST_MSECOND;
// After a suspend, some cameras give neither frames nor an error.
constexpr GstClockTime kStalled = 5 * GST_SECOND;
// A camera in the dark can slow to a few frames a second.
constexpr GstClockTime kLate = 600 * GST_MSECOND;

} // namespace

CameraSource::CameraSource(CameraChoice choice, bool waits, std::string loopback,
                           FrameHandler onFrame)
    : choice_(std::move(choice)), waits_(waits), onFrame_(std::move(onFrame)),
      own_(std::move(loopback))
{
    find();
}

VideoFormat CameraSource::format() const
{
    if (camera_)
        return VideoFormat(camera_->mode.get());
    VideoFormat format;
    format.resize(choice_.size.value_or(format.size));
    format.rateNumerator = choice_.fps.value_or(format.rateNumerator);
    return format;
}

void CameraSource::choose(const CameraChoice &choice)
{
    Camera camera = finder_.choose(choice, {own_});
    pipeline_.reset();
    choice_ = choice;
    camera_ = std::move(camera);
    failed_.clear();
    retryAt_ = 0;
}

void CameraSource::find()
{
    try {
        std::vector<std::string> avoided = failed_;
        avoided.push_back(own_);
        camera_ = finder_.choose(choice_, avoided);
    } catch (const Failure &error) {
        // The reason why a camera has failed says more than that there is no other.
        const std::string problem = failed_.empty() ? error.what() : problem_;
        failed_.clear();
        if (!waits_)
            throw Failure(problem);
        fail(problem);
    }
}

void CameraSource::update(bool wanted)
{
    if (!wanted) {
        pipeline_.reset();
    } else if (pipeline_) {
        watch(*pipeline_);
    } else if (now() >= retryAt_) {
        if (!camera_)
            find();
        if (camera_)
            open(*camera_);
    }
}

bool CameraSource::isLive() const
{
    const GstClockTime last = lastFrameAt_;
    return pipeline_ && last > openedAt_ && now() < last + kLate;
}

void CameraSource::open(const Camera &camera)
{
    const bool jpeg =
        gst_structure_has_name(gst_caps_get_structure(camera.mode.get(), 0), "image/jpeg");
    // Cameras send a damaged JPEG now and then.
    pipeline_ = std::make_unique<Pipeline>(std::string("capsfilter name=mode ! ") +
                                           (jpeg ? "jpegdec max-errors=-1 ! " : "") +
                                           "appsink name=sink sync=false async=false");
    GstElement *source = camera.device ? gst_device_create_element(camera.device.get(), "camera")
                                       : gst_element_factory_make("v4l2src", "camera");
    if (!source)
        throw Failure("GStreamer has no element for " + camera.id + ".");
    if (!camera.device)
        g_object_set(source, "device", camera.id.c_str(), nullptr);
    g_object_set((*pipeline_)["mode"], "caps", camera.mode.get(), nullptr);
    gst_bin_add(GST_BIN(pipeline_->get()), source);
    gst_element_link(source, (*pipeline_)["mode"]);
    onSamples((*pipeline_)["sink"], [this, source](GstSample *sample) {
        if (!sample)
            return;
        // The time of the capture keeps a recording's sound in sync, but some drivers get it wrong.
        const GstClockTime arrived = lastFrameAt_ = now();
        const GstClockTime captured = gst_element_get_base_time(source) + runningTimeOf(sample);
        onFrame_(sample, captured <= arrived && arrived < captured + kLate ? captured : arrived);
    });
    openedAt_ = now();
    pipeline_->play();
}

void CameraSource::watch(const Pipeline &pipeline)
{
    const std::string id = camera_ ? camera_->id : "";
    const GstClockTime last = lastFrameAt_;
    if (camera_ && last > openedAt_ && announced_ != camera_->describe()) {
        announced_ = camera_->describe();
        g_print("Using %s\n", announced_.c_str());
    }
    if (last > openedAt_) {
        waits_ = true;
        worked_ = id;
        failed_.clear();
        problem_.clear();
    }
    const Owned<GstMessage> end = pipeline.poll();
    if (!end && now() < std::max(last, openedAt_) + kStalled)
        return;
    std::string problem = id + " gives no frames.";
    if (end && end->type == GST_MESSAGE_ERROR) {
        const Owned<GError> error = errorOf(end.get());
        problem = g_error_matches(error.get(), GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_BUSY)
                      ? adviceFor(id, EBUSY)
                      : id + " has failed: " + error->message;
    }
    if (!waits_ && !choice_.device.empty())
        throw Failure(problem);
    // One that has worked is tried again, so that no other camera comes on unasked.
    if (id != worked_)
        failed_.push_back(id);
    fail(problem);
}

void CameraSource::fail(const std::string &problem)
{
    if (std::exchange(problem_, problem) != problem && waits_)
        warn(problem + " Waiting for a camera.");
    pipeline_.reset();
    camera_.reset();
    announced_.clear();
    retryAt_ = now() + kRetryInterval;
}

} // namespace mrf::tools::camera
