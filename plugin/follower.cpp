// SPDX-License-Identifier: MIT

#include "follower.h"

#include "image/reduce.h"

namespace mrf {
namespace {

// Timestamps that say otherwise tell nothing about how far things have moved.
constexpr GstClockTime kShortestStep = GST_MSECOND;
constexpr GstClockTime kLongestStep = 2 * GST_SECOND;

std::chrono::nanoseconds nanoseconds(GstClockTime time)
{
    return std::chrono::nanoseconds(static_cast<int64_t>(time));
}

bool areValid(GstClockTime a, GstClockTime b)
{
    return GST_CLOCK_TIME_IS_VALID(a) && GST_CLOCK_TIME_IS_VALID(b);
}

} // namespace

const Matte &Follower::follow(const FrameView &frame, const FrameTime &time,
                              std::optional<Seed> seed, const Settings &settings)
{
    const bool continues = areValid(last_, time.stream) && time.stream > last_ &&
                           time.stream < last_ + 2 * time.duration;
    const bool jumped = std::exchange(newSegment_, false) && !continues;
    if (catchUp_)
        catchUp_->remember(frame, nanoseconds(time.running));

    auto earlier = earlierSeed(time, jumped);
    // Starting afresh is what makes the output repeat.
    const bool first = !seeded_ || (earlier && earlier->first);
    if (first)
        tracker_.reset();
    else if (jumped)
        tracker_.interrupt();

    if (seed) {
        BytePlane mask = upToDate(std::move(*seed), frame.size);
        if (GST_CLOCK_TIME_IS_VALID(time.stream))
            history_.record(nanoseconds(time.stream), mask, first);
        tracker_.seed(std::move(mask));
        seeded_ = true;
    } else if (earlier) {
        tracker_.seed(std::move(earlier->mask));
    }

    const float seconds = secondsSinceLast(time, jumped);
    last_ = time.stream;
    tracker_.configure(settings);
    return tracker_.process(frame, seconds);
}

void Follower::expectLateMasks(bool expected)
{
    if (!expected)
        catchUp_.reset();
    else if (!catchUp_)
        catchUp_.emplace();
}

void Follower::startStream()
{
    history_.clear();
    last_ = GST_CLOCK_TIME_NONE;
    newSegment_ = true;
}

void Follower::forgetSubject()
{
    tracker_.reset();
    history_.clear();
    seeded_ = false;
}

BytePlane Follower::upToDate(Seed seed, Size frame) const
{
    if (seed.mask.size().area() > frame.area())
        seed.mask = resize(seed.mask, frame);
    if (!catchUp_ || !GST_CLOCK_TIME_IS_VALID(seed.runningTime))
        return std::move(seed.mask);
    return catchUp_->carry(std::move(seed.mask), nanoseconds(seed.runningTime + kTimeTolerance));
}

/// The seed that this frame, or one dropped just before it, had on an earlier pass.
std::optional<MaskHistory::Seed> Follower::earlierSeed(const FrameTime &time, bool jumped) const
{
    if (!GST_CLOCK_TIME_IS_VALID(time.stream))
        return std::nullopt;
    const auto now = nanoseconds(time.stream + kTimeTolerance);
    // A seek into the middle of a frame clips its start.
    if (jumped)
        return history_.find(now - nanoseconds(time.duration), now);
    if (!GST_CLOCK_TIME_IS_VALID(last_))
        return std::nullopt;
    return history_.find(nanoseconds(last_ + kTimeTolerance), now);
}

float Follower::secondsSinceLast(const FrameTime &time, bool jumped) const
{
    GstClockTime step = time.duration;
    if (!jumped && areValid(last_, time.stream) && time.stream != last_)
        step = std::max(time.stream, last_) - std::min(time.stream, last_);
    return std::chrono::duration<float>(nanoseconds(std::clamp(step, kShortestStep, kLongestStep)))
        .count();
}

} // namespace mrf
