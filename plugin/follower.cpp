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
                              SeedInbox::Requests requests, const Settings &settings,
                              Scouting scouting)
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

    Marks marks = marksOf(std::move(requests), frame.size, settings);
    const bool replaces = !marks.mask.empty() || !marks.box.empty();
    // Later guides come again by themselves, and would crowd out what does not.
    const bool starts = !seeded_ && (!marks.empty() || scouting.kind != AutoSeed::None);
    const bool memorable = starts || replaces || marks.hasStrokes();
    if (earlier && !replaces) {
        earlier->marks.add(std::move(marks));
        marks = std::move(earlier->marks);
    }
    if (memorable && GST_CLOCK_TIME_IS_VALID(time.stream))
        history_.record(nanoseconds(time.stream), marks, first);
    seeded_ |= memorable;
    tracker_.mark(std::move(marks));

    const float seconds = secondsSinceLast(time, jumped);
    last_ = time.stream;
    tracker_.configure(settings);
    tracker_.scout(std::move(scouting));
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

Marks Follower::marksOf(SeedInbox::Requests requests, Size frame, const Settings &settings) const
{
    Marks marks = std::move(requests.marks);
    if (requests.seed)
        marks.add(Marks::ofMask(upToDate(std::move(*requests.seed), frame, settings)));
    if (requests.hint) {
        BytePlane &part = requests.hint->mode == MaskMode::Guide ? marks.guide : marks.painting;
        part = upToDate(std::move(*requests.hint), frame, settings);
    }
    return marks;
}

BytePlane Follower::upToDate(Seed seed, Size frame, const Settings &settings) const
{
    // Scaling down would fade thin strokes.
    if (seed.mode != MaskMode::Strokes && seed.mask.size().area() > frame.area())
        seed.mask = resize(seed.mask, frame);
    if (!catchUp_ || !GST_CLOCK_TIME_IS_VALID(seed.runningTime))
        return std::move(seed.mask);
    const auto madeFor = nanoseconds(seed.runningTime + kTimeTolerance);
    return seed.mode == MaskMode::Replace ? catchUp_->carry(std::move(seed.mask), madeFor, settings)
                                          : catchUp_->shift(std::move(seed.mask), madeFor);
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
    GstClockTime step = time.duration / time.fields;
    if (!jumped && areValid(last_, time.stream) && time.stream != last_)
        step = std::max(time.stream, last_) - std::min(time.stream, last_);
    return std::chrono::duration<float>(nanoseconds(std::clamp(step, kShortestStep, kLongestStep)))
        .count();
}

} // namespace mrf
