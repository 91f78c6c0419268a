// SPDX-License-Identifier: MIT

#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <optional>

#include "frame_time.h"
#include "propagate/mask_frame.h"

namespace mrf {

struct TimedMask {
    LabelMask mask; // empty if it only marks time
    GstClockTime runningTime;
    MaskMode mode;
    int subject;
};

/// Passes masks from the mask thread to the video thread, and decides which of them waits. All
/// times are running times, and all methods are thread-safe.
class MaskQueue {
public:
    MaskMode mode() const { return mode_; }
    void setMode(MaskMode mode) { mode_ = mode; }
    int subject() const { return subject_; }
    void setSubject(int number) { subject_ = number; }
    bool wantsLabels() const { return wantsLabels_; }
    void setWantsLabels(bool wanted) { wantsLabels_ = wanted; }

    // For the mask thread.

    /// Queues a mask, blocking while the queue is full. `next` is the next mask's time, if known.
    GstFlowReturn push(TimedMask seed, GstClockTime next);
    /// Declares that no mask comes before `next`. With no time, the video does not wait at all.
    void announce(GstClockTime next);
    /// Starts a new stream. The video waits for its first mask.
    void open();
    /// The stream has ended or been unlinked. Queued masks are kept.
    void close();
    void startFlush();
    /// Returns whether the flush dropped a mask.
    bool stopFlush();
    void startMaskSegment(SegmentStart start);
    bool masksAreWaiting() const;

    // For the video thread.

    /// Each subject's last seed before `end`, with all its strokes. With `wait`, blocks until no
    /// more can come or the video flushes.
    std::vector<SeedInput> take(GstClockTime end, bool wait);
    void setVideoFlushing(bool flushing);
    bool videoIsFlushing() const;
    void setVideoEnded(bool ended);
    bool mayDeliver() const;
    void startVideoSegment(SegmentStart start);
    bool videoIsWaiting() const;

    /// Between these calls video is blocked, so that no frame gets a mask from across a seek.
    void beginSeek();
    void endSeek();
    bool flushedBySeek() const;

    /// A non-flushing seek reaches each branch at a different running time. From the segment that
    /// it starts, masks and frames are matched by their time within that segment.
    void expectSegment(guint32 seqnum);
    /// Undoes `expectSegment` when the mask branch has not accepted the seek.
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
    /// Moves the masks that are due to `due`, and returns whether no more can come.
    bool takeDue(GstClockTime end, std::vector<TimedMask> &due);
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
    std::atomic<int> subject_ = 0;
    std::atomic<bool> wantsLabels_ = false;
    mutable std::mutex mutex_; // guards all below, and is never held while calling other code
    std::condition_variable changed_;
    std::deque<Segment> segments_{1}; // the video's, and those expected from seeks
    ptrdiff_t maskSegment_ = 0;       // negative if the video has left it
    guint32 videoSeqnum_ = GST_SEQNUM_INVALID;
    guint32 maskSeqnum_ = GST_SEQNUM_INVALID;
    LabelMask skipped_; // the last mask that a seek skipped, which the next may repeat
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
