// SPDX-License-Identifier: MIT

#include "timeline/seed_timeline.h"

#include "image/downscale.h"

namespace mrf {
namespace {

using namespace std::chrono_literals;

// The time step is clamped to this range, outside which it does not predict motion.
constexpr SeedTimeline::Time kMinStep = 1ms;
constexpr SeedTimeline::Time kMaxStep = 2s;

/// A new mask or box also discards the strokes that corrected the one that it replaces. One that
/// names no subject replaces everything.
void dropReplaced(SeedQueue &stored, const SeedQueue &fresh)
{
    for (const SeedInput &mark : fresh.marks) {
        if (!mark.restarts())
            continue;
        const auto isReplaced = [&](int number) {
            return mark.subject == 0 || number == mark.subject;
        };
        std::erase_if(stored.marks, [&](const SeedInput &old) { return isReplaced(old.subject); });
        std::erase_if(stored.strokes, [&](const Stroke &old) { return isReplaced(old.number); });
        stored.guide = {};
    }
}

} // namespace

SeedTimeline::Step SeedTimeline::step(const FrameView &frame, const Position &position,
                                      std::span<SeedInput> seeds, const Settings &settings,
                                      bool autoSeeding)
{
    const std::optional<Time> &now = position.stream;
    const bool continues = last_ && now && *now > *last_ && *now < *last_ + 2 * position.duration;
    const bool jumped = std::exchange(newSegment_, false) && !continues;
    if (lateMasks_)
        lateMasks_->remember(frame, position.running);
    SeedQueue queue;
    for (SeedInput &next : seeds)
        queue.push(alignToFrame(std::move(next), frame.size, settings));
    if (queue.reset) {
        history_.clear();
        started_ = false;
    }

    auto earlier = earlierSeed(frame, position, jumped);
    const bool first = !started_ || (earlier && earlier->first);
    // Later guides are not recorded: upstream resends them, and they would evict other seeds.
    const bool shouldRecord =
        queue.hasMarks() || (!started_ && (queue.marksSubject() || autoSeeding));
    if (earlier) {
        dropReplaced(earlier->input, queue);
        for (SeedInput &next : std::exchange(queue, std::move(earlier->input)).take())
            queue.push(std::move(next));
    }
    if (shouldRecord && now)
        history_.record(*now, frame, queue, first);
    started_ |= shouldRecord;
    queue.reset = first; // the reset makes a replay give the same output
    queue.discontinuity = jumped && !first;

    const float seconds = secondsSinceLast(position, jumped);
    last_ = now;
    return {std::move(queue), seconds};
}

void SeedTimeline::expectLateMasks(bool expected)
{
    if (!expected)
        lateMasks_.reset();
    else if (!lateMasks_)
        lateMasks_.emplace();
}

void SeedTimeline::startStream()
{
    history_.clear();
    last_.reset();
    newSegment_ = true;
}

SeedInput SeedTimeline::alignToFrame(SeedInput seed, Size frame, const Settings &settings) const
{
    // The stroke mask is not downscaled, since that would fade thin strokes.
    for (PlaneU8 *image : {&seed.mask, &seed.guide})
        if (image->size().area() > frame.area())
            *image = resize(*image, frame);
    if (!lateMasks_ || !seed.time)
        return seed;
    const Time madeFor = *seed.time + kTimestampTolerance;
    if (lateMasks_->shotChangedSince(madeFor))
        return {};
    if (!seed.mask.empty()) {
        LabelMask carried =
            lateMasks_->carry({std::move(seed.mask), std::move(seed.labels)}, madeFor, settings);
        seed.mask = std::move(carried.alpha);
        seed.labels = std::move(carried.labels);
    }
    for (PlaneU8 *image : {&seed.guide, &seed.strokeMask})
        if (!image->empty())
            *image = lateMasks_->shift(std::move(*image), madeFor);
    return seed;
}

/// The seed that this frame, or one dropped just before it, had when it was played before.
std::optional<SeedHistory::Seed>
SeedTimeline::earlierSeed(const FrameView &frame, const Position &position, bool jumped) const
{
    if (!position.stream)
        return std::nullopt;
    const Time now = *position.stream + kTimestampTolerance;
    // A seek into the middle of a frame clips its start.
    if (jumped)
        return history_.find(now - position.duration, now, frame);
    return last_ ? history_.find(*last_ + kTimestampTolerance, now, frame) : std::nullopt;
}

float SeedTimeline::secondsSinceLast(const Position &position, bool jumped) const
{
    Time step = position.duration / position.fields;
    if (!jumped && last_ && position.stream && *position.stream != *last_)
        step = std::chrono::abs(*position.stream - *last_);
    return std::chrono::duration<float>(std::clamp(step, kMinStep, kMaxStep)).count();
}

} // namespace mrf
