// SPDX-License-Identifier: MIT

#include "mask_queue.h"

namespace mrf {
namespace {

// How far masks may run ahead of the video.
constexpr size_t kMaxSeeds = 128;
constexpr size_t kMaxBytes = size_t{16} << 20;

} // namespace

GstFlowReturn MaskQueue::push(Seed seed, GstClockTime next)
{
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [this] { return flushing_ || videoEnded_ || !open_ || !isFull(); });
    if (flushing_ || isFull()) {
        droppedMask_ |= !seed.mask.empty();
        return videoEnded_ && !flushing_ ? GST_FLOW_EOS : GST_FLOW_FLUSHING;
    }
    seeds_.push_back(std::move(seed));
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
        for (const Seed &seed : seeds_)
            droppedMask_ |= !seed.mask.empty();
        seeds_.clear();
        next_ = GST_CLOCK_TIME_NONE;
    });
}

bool MaskQueue::stopFlush()
{
    bool dropped = false;
    update([&] {
        flushing_ = false;
        open_ = true;
        // Only a seek promises that masks will follow.
        flushedBySeek_ = seeks_ > 0;
        next_ = flushedBySeek_ ? 0 : GST_CLOCK_TIME_NONE;
        dropped = std::exchange(droppedMask_, false);
    });
    return dropped;
}

std::optional<Seed> MaskQueue::take(GstClockTime end, bool wait)
{
    std::unique_lock lock(mutex_);
    std::optional<Seed> latest;
    while (!videoFlushing_) {
        if (!wait || seeks_ == 0) {
            for (; !seeds_.empty() && seeds_.front().runningTime < end; seeds_.pop_front())
                if (!seeds_.front().mask.empty())
                    latest = std::move(seeds_.front());
            changed_.notify_all();
            if (!wait || next_ >= end || !seeds_.empty()) // no time is the greatest of all
                break;
        }
        changed_.wait(lock);
    }
    if (videoFlushing_ && latest) {
        seeds_.push_front(std::move(*latest));
        return std::nullopt;
    }
    return latest;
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
    return open_ || !seeds_.empty();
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

bool MaskQueue::isFull() const
{
    size_t bytes = 0;
    for (const Seed &seed : seeds_)
        bytes += seed.mask.paddedCount();
    return bytes >= kMaxBytes || seeds_.size() >= kMaxSeeds;
}

} // namespace mrf
