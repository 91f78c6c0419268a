// SPDX-License-Identifier: MIT

#pragma once

#include <gst/video/video.h>

#include "image/frame.h"
#include "support.h"

namespace mrf {

/// The `mask_src` pad, or a `mask_src_%u`: another stream that mirrors the video's events and
/// timestamps. It replays the video's sticky events before it sends anything, so it may be added at
/// any time. Only non-serialized events may come from a thread other than the video's.
class MaskSrcPad {
public:
    /// `subject` is its subject's number, or 0 for all.
    MaskSrcPad(GstPad *pad, GstPad *videoSink, int subject)
        : pad_(addRef(pad)), videoSink_(videoSink), subject_(subject)
    {
    }

    GstPad *pad() const { return pad_.get(); }
    int subject() const { return subject_; }

    /// Called for each event that reaches the video sink pad.
    void mirror(GstEvent *event);

    /// Makes the buffer that the next `finishFrame` sends.
    void prepare(const Component &key, const GstVideoInfo &videoInfo, GstBuffer *video);

    /// Sends the prepared matte, or a gap if the frame was dropped. Combines its flow with that of
    /// the outputs before it, so that the result is OK while any of them accepts data.
    GstFlowReturn finishFrame(GstFlowReturn video, GstClockTime timestamp, GstClockTime duration);

    /// Drops what belongs to the stream that has stopped.
    void reset();

private:
    GstFlowReturn push(GstClockTime timestamp, GstClockTime duration);
    void sendStickyEvents();
    void noteOrientation(GstEvent *event);
    void startStream(GstEvent *videoStart) const;
    void makePool(Size size);

    GstPtr<GstPad> pad_;
    GstPad *videoSink_;
    int subject_;
    bool needsStart_ = true;
    bool needsCaps_ = true;
    bool needsSegment_ = true;
    bool discontinuous_ = true;
    GstVideoInfo info_{};
    GstPtr<GstBufferPool> pool_;
    GstPtr<GstBuffer> prepared_;
    GstPtr<GstEvent> orientation_; // until it is sent
};

} // namespace mrf
