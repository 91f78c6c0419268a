// SPDX-License-Identifier: MIT

#pragma once

#include <condition_variable>
#include <optional>

#include <gst/video/video.h>

#include "image/orientation.h"
#include "support.h"

namespace mrf {

struct BackdropFrame {
    GstPtr<GstBuffer> buffer;
    GstVideoInfo info;
    Orientation orientation;
};

/// Passes frames from the backdrop's thread to the video's, matched by running time. All methods
/// are thread-safe.
class BackdropQueue {
public:
    using Frame = std::shared_ptr<const BackdropFrame>;

    // For the backdrop's thread.

    /// Blocks while the previous frame is still ahead of the video. The times are running times.
    GstFlowReturn push(Frame frame, GstClockTime start, GstClockTime end);
    /// No frame will come for this time, so the last one stands for it.
    void pushGap(GstClockTime start, GstClockTime end);
    /// Whether more frames may come. The last one stays in use when they cannot.
    void setOpen(bool open);
    void setFlushing(bool flushing);
    /// Drops the frames, when the pad is released or the element stops.
    void clear();

    // For the video's thread.

    /// The frame for the running time `time`, or null if there has been none. With `wait`, this
    /// blocks until that frame has come, but for five seconds at most.
    Frame take(GstClockTime time, bool wait);
    /// Returns true once after a wait has timed out. There are no more waits until the next flush.
    bool takeTimeout();
    void setVideoFlushing(bool flushing);
    void setVideoEnded(bool ended);

private:
    struct Slot {
        Frame frame; // null for a gap before the first
        GstClockTimeDiff start;
        GstClockTimeDiff end;
    };

    void advance();

    template <typename Change>
    void update(Change change)
    {
        const std::lock_guard lock(mutex_);
        change();
        changed_.notify_all();
    }

    std::mutex mutex_; // guards all below
    std::condition_variable changed_;
    std::optional<Slot> current_;
    std::optional<Slot> next_;
    std::optional<GstClockTimeDiff> videoTime_;
    GstClockTimeDiff offset_ = 0; // the backdrop's running time minus the video's
    bool realign_ = false;        // a flush has restarted one of the two
    bool open_ = false;
    bool flushing_ = false;
    bool videoFlushing_ = false;
    bool videoEnded_ = false;
    bool stalled_ = false;
    bool timedOut_ = false;
};

} // namespace mrf
