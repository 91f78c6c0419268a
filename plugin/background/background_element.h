// SPDX-License-Identifier: MIT

#pragma once

#include <atomic>
#include <optional>

#include <gst/video/gstvideofilter.h>

#include "background/backdrop_cache.h"
#include "background/backdrop_file.h"
#include "background/backdrop_scaler.h"
#include "frame_converter.h"

namespace mrf {

enum class BackgroundMode { Blur, Colour, Image };

struct BackgroundOptions {
    BackgroundMode mode = BackgroundMode::Blur;
    double strength = 0.5;
    guint32 colour = 0xff00ff00; // ARGB
    double lightWrap = 0;
    double backdropBlur = 0;
};

/// The state of one mrfbackground element, and its work on each frame.
class BackgroundElement {
public:
    explicit BackgroundElement(GstVideoFilter *element);

    // For any thread.
    Synchronized<BackgroundOptions> &options() { return options_; }
    BackdropFile &file() { return file_; }
    GstPad *requestPad(GstPadTemplate *padTemplate);
    void releasePad(GstPad *pad);
    BackdropQueue &backdrops() { return *backdrops_; }

    // While no data flows.
    bool start();
    void stop();

    // For the streaming thread.
    void setFormats(const GstVideoInfo &in, const GstVideoInfo &out);
    void observe(GstEvent *event);
    GstFlowReturn transform(GstBuffer *input, GstBuffer *output);

private:
    /// The state that lasts until the caps change.
    struct Stream {
        Stream(const GstVideoInfo &in, const GstVideoInfo &out);

        FrameConverter copier;
        std::optional<ScratchFrame> planar; // these two for P010 and v210, which are packed last
        std::optional<FrameConverter> packer;
        PlaneU8 alpha;
        BufferPool pool;
        BackdropScaler scaler;
        BackdropCache cache;
        bool warned = false;
    };

    BackdropQueue::Frame frameFromPad(GstBuffer *input);
    const Image3U8 *backdropFor(GstBuffer *input, const BackgroundOptions &options,
                                const MappedFrame &out);
    void paint(const MappedFrame &in, const MappedFrame &out);
    void warnOnce(const char *text);

    GstVideoFilter *element_;
    Synchronized<BackgroundOptions> options_;
    BackdropFile file_;
    std::optional<Stream> stream_;
    Orientation orientation_;
    std::shared_ptr<BackdropQueue> backdrops_ = std::make_shared<BackdropQueue>();
    std::atomic<bool> hasPad_ = false;
    std::optional<bool> live_;
    GstClockTime expectedTime_ = 0;
};

} // namespace mrf
