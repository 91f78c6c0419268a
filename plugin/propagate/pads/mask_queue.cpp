// SPDX-License-Identifier: MIT

#include "propagate/pads/mask_queue.h"

#include <algorithm>
#include <utility>

namespace mrf {
namespace {

// How far masks may run ahead of the video.
constexpr size_t kMaxSeeds = 128;
constexpr size_t kMaxBytes = size_t{16} << 20;

SeedInput seedOf(TimedMask timed)
{
    SeedInput seed{.subject = timed.subject,
                   .time = SeedTimeline::Time(timed.runningTime),
                   .maskOrigin = "on mask_sink"};
    seed.labels = std::move(timed.mask.labels);
    if (timed.mode == MaskMode::Replace)
        seed.mask = std::move(timed.mask.alpha);
    else
        (timed.mode == MaskMode::Guide ? seed.guide : seed.strokeMask) =
            std::move(timed.mask.alpha);
    return seed;
}

void addLatest(std::vector<TimedMask> &due, TimedMask next)
{
    const auto earlier = std::ranges::find_if(due, [&](const TimedMask &other) {
        return other.mode == next.mode && other.subject == next.subject;
    });
    if (earlier != due.end()) {
        if (next.mode == MaskMode::Strokes)
            next.mask.alpha = overlayStrokes(earlier->mask.alpha, std::move(next.mask.alpha));
        due.erase(earlier);
    }
    due.push_back(std::move(next));
}

} // namespace

GstFlowReturn MaskQueue::push(TimedMask seed, GstClockTime next)
{
    std::unique_lock lock(mutex_);
    masksWaiting_ = true;
    changed_.wait(lock, [this] { return flushing_ || videoEnded_ || !open_ || !isFull(); });
    masksWaiting_ = false;
    if (flushing_ || isFull()) {
        droppedMask_ |= !seed.mask.empty();
        return videoEnded_ && !flushing_ ? GST_FLOW_EOS : GST_FLOW_FLUSHING;
    }
    if (maskSegment_ < 0)
        skip(std::move(seed));
    else
        segments_[maskSegment_].seeds.push_back(std::move(seed));
    next_ = open_ ? next : GST_CLOCK_TIME_NONE;
    changed_.notify_all();
    return GST_FLOW_OK;
}

void MaskQueue::announce(GstClockTime next)
{
    update([&] { next_ = open_ ? next : GST_CLOCK_TIME_NONE; });
}

void MaskQueue::open()
{
    update([this] {
        open_ = true;
        next_ = 0;
    });
}

void MaskQueue::close()
{
    update([this] {
        open_ = false;
        next_ = GST_CLOCK_TIME_NONE;
    });
}

void MaskQueue::startFlush()
{
    update([this] {
        flushing_ = true;
        for (Segment &segment : segments_)
            for (TimedMask &seed : segment.seeds)
                skip(std::move(seed));
        droppedMask_ |= !std::exchange(skipped_, {}).empty();
        segments_.assign(1, {});
        maskSegment_ = 0;
        next_ = GST_CLOCK_TIME_NONE;
    });
}

bool MaskQueue::stopFlush()
{
    bool dropped = false;
    update([&] {
        flushing_ = false;
        open_ = true;
        // Only after a seek are more masks certain to follow.
        flushedBySeek_ = seeks_ > 0;
        next_ = flushedBySeek_ ? 0 : GST_CLOCK_TIME_NONE;
        dropped = std::exchange(droppedMask_, false);
    });
    return dropped;
}

void MaskQueue::startMaskSegment(SegmentStart start)
{
    update([&] {
        if (std::exchange(maskSeqnum_, start.seqnum) == start.seqnum)
            return;
        const ptrdiff_t index = indexOf(start.seqnum, maskSegment_);
        if (std::exchange(maskSegment_, index) == index)
            return;
        if (index >= 0)
            segments_[index].maskBase = start.base;
        next_ = open_ ? 0 : GST_CLOCK_TIME_NONE;
    });
}

bool MaskQueue::masksAreWaiting() const
{
    const std::lock_guard lock(mutex_);
    return masksWaiting_;
}

std::vector<SeedInput> MaskQueue::take(GstClockTime end, bool wait)
{
    std::unique_lock lock(mutex_);
    std::vector<TimedMask> due;
    while (!videoFlushing_) {
        if (!wait || seeks_ == 0) {
            const bool complete = takeDue(end, due);
            changed_.notify_all();
            if (!wait || complete)
                break;
        }
        videoWaiting_ = true;
        changed_.wait(lock);
        videoWaiting_ = false;
    }
    std::vector<SeedInput> seeds;
    if (videoFlushing_)
        std::move(due.rbegin(), due.rend(), std::front_inserter(segments_.front().seeds));
    else
        for (TimedMask &mask : due)
            seeds.push_back(seedOf(std::move(mask)));
    return seeds;
}

bool MaskQueue::takeDue(GstClockTime end, std::vector<TimedMask> &due)
{
    if (maskSegment_ < 0)
        return !open_;
    Segment &segment = segments_.front();
    const auto inVideoTime = [&](GstClockTime time) -> GstClockTime {
        const auto moved = static_cast<GstClockTimeDiff>(time) + segment.videoBase;
        return std::max<GstClockTimeDiff>(moved - segment.maskBase, 0);
    };
    std::deque<TimedMask> &seeds = segment.seeds;
    for (; !seeds.empty() && inVideoTime(seeds.front().runningTime) < end; seeds.pop_front()) {
        TimedMask &seed = seeds.front();
        if (LabelMask skipped = std::exchange(skipped_, {}); seed.mask.empty())
            seed.mask = std::move(skipped);
        seed.runningTime = inVideoTime(seed.runningTime);
        if (!seed.mask.empty())
            addLatest(due, std::move(seed));
    }
    return !seeds.empty() || maskSegment_ > 0 || !GST_CLOCK_TIME_IS_VALID(next_) ||
           (next_ > 0 && inVideoTime(next_) >= end);
}

void MaskQueue::startVideoSegment(SegmentStart start)
{
    update([&] {
        if (std::exchange(videoSeqnum_, start.seqnum) == start.seqnum)
            return;
        for (ptrdiff_t left = indexOf(start.seqnum, 0); left > 0; --left) {
            for (TimedMask &seed : segments_.front().seeds)
                skip(std::move(seed));
            segments_.pop_front();
            segments_.front().videoBase = start.base;
            --maskSegment_;
        }
    });
}

bool MaskQueue::videoIsWaiting() const
{
    const std::lock_guard lock(mutex_);
    return videoWaiting_;
}

void MaskQueue::setVideoFlushing(bool flushing)
{
    update([&] {
        videoFlushing_ = flushing;
        videoEnded_ = false;
    });
}

bool MaskQueue::videoIsFlushing() const
{
    const std::lock_guard lock(mutex_);
    return videoFlushing_;
}

void MaskQueue::setVideoEnded(bool ended)
{
    update([&] { videoEnded_ = ended; });
}

bool MaskQueue::mayDeliver() const
{
    const std::lock_guard lock(mutex_);
    return open_ || !segments_.front().seeds.empty();
}

void MaskQueue::beginSeek()
{
    update([this] {
        ++seeks_;
        flushedBySeek_ = false;
    });
}

void MaskQueue::endSeek()
{
    update([this] { --seeks_; });
}

bool MaskQueue::flushedBySeek() const
{
    const std::lock_guard lock(mutex_);
    return flushedBySeek_;
}

void MaskQueue::expectSegment(guint32 seqnum)
{
    update([&] { segments_.push_back({seqnum}); });
}

void MaskQueue::cancelSegment(guint32 seqnum)
{
    update([&] {
        const auto found = std::ranges::find(segments_, seqnum, &Segment::seqnum);
        if (found == segments_.end() || found - segments_.begin() <= maskSegment_)
            return;
        if (found != segments_.begin()) {
            segments_.erase(found);
            return;
        }
        *found = {};
        maskSegment_ = 0;
    });
}

ptrdiff_t MaskQueue::indexOf(guint32 seqnum, ptrdiff_t current) const
{
    const auto found = std::ranges::find(segments_, seqnum, &Segment::seqnum);
    if (found != segments_.end())
        return std::max(current, found - segments_.begin());
    // Not every source gives a segment the seqnum of its seek.
    return std::min(current + 1, std::ssize(segments_) - 1);
}

void MaskQueue::skip(TimedMask seed)
{
    if (!seed.mask.empty())
        skipped_ = std::move(seed.mask);
}

bool MaskQueue::isFull() const
{
    size_t count = 0;
    size_t bytes = 0;
    for (const Segment &segment : segments_) {
        count += segment.seeds.size();
        for (const TimedMask &seed : segment.seeds)
            bytes += seed.mask.alpha.paddedCount() + seed.mask.labels.paddedCount();
    }
    return bytes >= kMaxBytes || count >= kMaxSeeds;
}

} // namespace mrf
