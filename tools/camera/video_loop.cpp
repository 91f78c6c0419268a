// SPDX-License-Identifier: MIT

#include <utility>

#include <gst/app/app.h>

#include "file_source.h"
#include "frame_loop.h"

namespace mrf::tools::camera {
namespace {

constexpr GstClockTime kPatience = 3 * GST_SECOND;

/// It has its own pipeline, so that its seeks do not reach the camera's.
class VideoLoop : public FrameLoop {
public:
    explicit VideoLoop(const std::string &path)
    {
        if (const std::string problem = prerollFile(pipeline_, path); !problem.empty())
            throw Failure(path +
                          " is not a picture, or a video that GStreamer can decode: " + problem);
        pipeline_.play();
    }

    Owned<GstSample> next() override
    {
        const Owned<GstSample> sample = ahead_ ? std::move(ahead_) : restart();
        pipeline_.pop(0, GST_MESSAGE_ERROR); // its messages would pile up
        if (!sample)
            return nullptr;
        // With a variable frame rate, only the next frame says how long this one lasts.
        ahead_ = pull();
        const Owned<GstBuffer> buffer(gst_buffer_copy(gst_sample_get_buffer(sample.get())));
        if (const GstClockTime end = ahead_ ? gst_sample_get_buffer(ahead_.get())->pts : 0;
            GST_CLOCK_TIME_IS_VALID(end) && end > buffer->pts)
            buffer->duration = end - buffer->pts;
        else if (!GST_BUFFER_DURATION_IS_VALID(buffer.get()) || buffer->duration == 0)
            buffer->duration = VideoFormat().period();
        return Owned<GstSample>(
            gst_sample_new(buffer.get(), gst_sample_get_caps(sample.get()), nullptr, nullptr));
    }

private:
    Owned<GstSample> pull() const
    {
        return Owned<GstSample>(
            gst_app_sink_try_pull_sample(GST_APP_SINK(pipeline_["sink"]), kPatience));
    }

    Owned<GstSample> restart()
    {
        if (std::exchange(started_, true))
            gst_element_seek_simple(pipeline_.get(), GST_FORMAT_TIME, GST_SEEK_FLAG_FLUSH, 0);
        return pull();
    }

    Pipeline pipeline_{std::string(kDecodeFile) + " ! appsink name=sink sync=false max-buffers=2"};
    Owned<GstSample> ahead_;
    bool started_ = false;
};

} // namespace

std::unique_ptr<FrameLoop> loopVideo(const std::string &path)
{
    return std::make_unique<VideoLoop>(path);
}

} // namespace mrf::tools::camera
