// SPDX-License-Identifier: MIT

#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <optional>

#include "frame_time.h"
#include "mask_frame.h"

namespace mrf {

struct TimedMask {
    PlaneU8 mask; // empty if it only marks time
    GstClockTime runningTime;
    MaskMode mode;
};

/// Where the mask thread and the video thread meet. It holds the rules for which of them waits.
/// All times are running times, and any thread may call anything.
class MaskQueue {
public:
    MaskMode mode() const { return mode_; }
    void setMode(MaskMode mode) { mode_ = mode; }

    // The mask's side.

    /// Queues a mask, and waits while the queue is
    /// full. `next` is when another is to follow, if that is known.
    GstFlowReturn push(TimedMask seed, GstClockTime next);
    /// Says that nothing comes before `next`, or with no time, that nothing need be waited for.
    void announce(GstClockTime next);
    /// A new stream, whose first mask is waited for.
    void open();
    /// The stream has ended or been cut off. What is queued stays.
    void close();
    void startFlush();
    /// Returns whether the flush cost a mask.
    bool stopFlush();
    void startMaskSegment(SegmentStart start);
    bool masksAreWaiting() const;

    // The video's side.

    /// The last seed before `end`. With `wait`, only once none can follow, or the video flushes.
    std::optional<SeedInput> take(GstClockTime end, bool wait);
    void setVideoFlushing(bool flushing);
    bool videoIsFlushing() const;
    void setVideoEnded(bool ended);
    bool mayDeliver() const;
    void startVideoSegment(SegmentStart start);
    bool videoIsWaiting() const;

    /// Between these, video is held back, so that it meets no mask from the other side of a seek.
    void beginSeek();
    void endSeek();
    bool flushedBySeek() const;

    /// A seek that does not flush reaches each branch at another running time. From the segment
    /// that it starts, masks and frames are matched by their time within that segment.
    void expectSegment(guint32 seqnum);
    /// The masks will not follow that seek after all.
    void cancelSegment(guint32 seqnum);

private:
    struct Segment {
        guint32 seqnum = GST_SEQNUM_INVALID;
        GstClockTimeDiff videoBase = 0;
        GstClockTimeDiff maskBase = 0;
        std::deque<TimedMask> seeds = {};
    };

    /// The index of the segment that a branch enters from `current`.
    ptrdiff_t indexOf(guint32 seqnum, ptrdiff_t current) const;
    /// Moves the masks that are due to `latest`, and returns whether no more can come.
    bool takeDue(GstClockTime end, std::optional<TimedMask> &latest);
    void skip(TimedMask seed);
    bool isFull() const;

    template <typename Change>
    void update(Change change)
    {
        const std::lock_guard lock(mutex_);
        change();
        changed_.notify_all();
    }

    std::atomic<MaskMode> mode_ = MaskMode::Replace;
    mutable std::mutex mutex_; // guards all below, and is never held across a call out
    std::condition_variable changed_;
    std::deque<Segment> segments_{1}; // the video's, and those that seeks have promised
    ptrdiff_t maskSegment_ = 0;       // negative if the video has left it
    guint32 videoSeqnum_ = GST_SEQNUM_INVALID;
    guint32 maskSeqnum_ = GST_SEQNUM_INVALID;
    PlaneU8 skipped_; // the last mask that a seek passed over, which the next may repeat
    GstClockTime next_ = GST_CLOCK_TIME_NONE;
    bool open_ = false;
    bool flushing_ = false;
    bool droppedMask_ = false;
    bool videoFlushing_ = false;
    bool videoEnded_ = false;
    bool videoWaiting_ = false;
    bool masksWaiting_ = false;
    int seeks_ = 0;
    bool flushedBySeek_ = false;
};

} // namespace mrf
