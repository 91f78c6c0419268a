// SPDX-License-Identifier: MIT

#pragma once

#include <functional>

#include "frames.h"

namespace mrf {

/// A key pad or `preview_src`: another stream that mirrors the video's events and
/// timestamps. It replays the video's sticky events before it sends anything, so it may be added at
/// any time. Only non-serialized events may come from a thread other than the video's.
class RequestSrcPad {
public:
    /// Stands in place of a subject's number.
    static constexpr int kPreview = -1;

    /// `subject` is its subject's number, 0 for all, or kPreview.
    RequestSrcPad(GstPad *pad, GstPad *videoSink, int subject)
        : pad_(addRef(pad)), videoSink_(videoSink), subject_(subject)
    {
    }

    GstPad *pad() const { return pad_.get(); }
    int subject() const { return subject_; }

    /// Called for each event that reaches the video sink pad.
    void mirror(GstEvent *event);

    /// Makes the buffer that the next `finishFrame` sends, unless the pad is not linked.
    void prepare(GstBuffer *video, const std::function<void(const MappedFrame &)> &paint);

    /// Sends the prepared buffer, or a gap if the frame was dropped. Combines its flow with that of
    /// the outputs before it, so that the result is OK while any of them accepts data.
    GstFlowReturn finishFrame(GstFlowReturn video, GstClockTime timestamp, GstClockTime duration);

    /// Drops what belongs to the stream that has stopped.
    void reset();

private:
    GstFlowReturn push(GstClockTime timestamp, GstClockTime duration);
    void sendStickyEvents();
    void noteOrientation(GstEvent *event);
    void startStream(GstEvent *videoStart) const;
    void negotiate();
    void makePool();

    GstPtr<GstPad> pad_;
    GstPad *videoSink_;
    int subject_;
    bool needsStart_ = true;
    bool needsCaps_ = true;
    bool needsSegment_ = true;
    bool discontinuous_ = true;
    GstPtr<GstCaps> caps_; // chosen, and perhaps not sent yet
    GstVideoInfo info_{};
    GstPtr<GstBufferPool> pool_;
    GstPtr<GstBuffer> prepared_;
    GstPtr<GstEvent> orientation_; // until it is sent
};

} // namespace mrf
