// SPDX-License-Identifier: MIT

#include "background/backdrop_queue.h"

#include <utility>

namespace mrf {
namespace {

constexpr std::chrono::seconds kPatience{5};
// Containers round timestamps.
constexpr GstClockTimeDiff kSlack = 2 * GST_MSECOND;

} // namespace

GstFlowReturn BackdropQueue::push(Frame frame, GstClockTime start, GstClockTime end)
{
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [this] { return !next_ || flushing_ || videoEnded_; });
    if (flushing_)
        return GST_FLOW_FLUSHING;
    if (next_)
        return GST_FLOW_EOS;
    next_ = {std::move(frame), GST_CLOCK_DIFF(0, start), GST_CLOCK_DIFF(0, end)};
    advance();
    changed_.notify_all();
    return GST_FLOW_OK;
}

void BackdropQueue::pushGap(GstClockTime start, GstClockTime end)
{
    update([&] {
        if (!next_)
            next_ = {current_ ? current_->frame : nullptr, GST_CLOCK_DIFF(0, start), 0};
        next_->end = std::max(next_->end, GST_CLOCK_DIFF(0, end));
        advance();
    });
}

void BackdropQueue::setOpen(bool open)
{
    update([&] { open_ = open; });
}

void BackdropQueue::setFlushing(bool flushing)
{
    update([&] {
        flushing_ = flushing;
        if (flushing) {
            next_.reset();
            videoTime_.reset();
            realign_ = true;
        }
        stalled_ = false;
    });
}

void BackdropQueue::clear()
{
    update([this] {
        current_ = next_ = std::nullopt;
        videoTime_.reset();
        offset_ = 0;
        realign_ = false;
    });
}

BackdropQueue::Frame BackdropQueue::take(GstClockTime time, bool wait)
{
    std::unique_lock lock(mutex_);
    videoTime_ = static_cast<GstClockTimeDiff>(time);
    advance();
    changed_.notify_all();
    const auto ready = [this] {
        return next_ || !open_ || !videoTime_ || videoFlushing_ ||
               (current_ && !realign_ && current_->end > *videoTime_ + offset_ + kSlack);
    };
    if (wait && !stalled_ && !changed_.wait_for(lock, kPatience, ready))
        stalled_ = timedOut_ = true;
    return current_ ? current_->frame : nullptr;
}

/// Makes the next frame the current one, if it is due.
void BackdropQueue::advance()
{
    if (!next_ || !videoTime_)
        return;
    if (std::exchange(realign_, false))
        offset_ = next_->start - *videoTime_;
    if (!current_ || next_->start <= *videoTime_ + offset_ + kSlack)
        current_ = std::exchange(next_, std::nullopt);
}

bool BackdropQueue::takeTimeout()
{
    const std::lock_guard lock(mutex_);
    return std::exchange(timedOut_, false);
}

void BackdropQueue::setVideoFlushing(bool flushing)
{
    update([&] {
        videoFlushing_ = flushing;
        if (flushing && videoTime_) {
            videoTime_.reset();
            realign_ = true;
        }
        videoEnded_ = stalled_ = false;
    });
}

void BackdropQueue::setVideoEnded(bool ended)
{
    update([&] { videoEnded_ = ended; });
}

} // namespace mrf
