// SPDX-License-Identifier: MIT

#include "timeline/seed_timeline.h"

#include "image/downscale.h"

namespace mrf {
namespace {

using namespace std::chrono_literals;

// The time step is clamped to this range, outside which it does not predict motion.
constexpr SeedTimeline::Time kMinStep = 1ms;
constexpr SeedTimeline::Time kMaxStep = 2s;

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
    SeedInput seed;
    for (SeedInput &next : seeds)
        seed.add(alignToFrame(std::move(next), frame.size, settings));
    if (seed.reset) {
        history_.clear();
        started_ = false;
    }

    auto earlier = earlierSeed(position, jumped);
    const bool first = !started_ || (earlier && earlier->first);
    const bool replaces = !seed.mask.empty() || !seed.box.empty();
    // Later guides are not recorded: upstream resends them, and they would evict other seeds.
    const bool shouldRecord =
        replaces || seed.hasStrokes() || (!started_ && (seed.marksSubject() || autoSeeding));
    if (earlier && !replaces) {
        earlier->input.add(std::move(seed));
        seed = std::move(earlier->input);
    }
    if (shouldRecord && now)
        history_.record(*now, seed, first);
    started_ |= shouldRecord;
    seed.reset = first; // the reset makes a replay give the same output
    seed.discontinuity = jumped && !first;

    const float seconds = secondsSinceLast(position, jumped);
    last_ = now;
    return {std::move(seed), seconds};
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
std::optional<SeedHistory::Seed> SeedTimeline::earlierSeed(const Position &position,
                                                           bool jumped) const
{
    if (!position.stream)
        return std::nullopt;
    const Time now = *position.stream + kTimestampTolerance;
    // A seek into the middle of a frame clips its start.
    if (jumped)
        return history_.find(now - position.duration, now);
    return last_ ? history_.find(*last_ + kTimestampTolerance, now) : std::nullopt;
}

float SeedTimeline::secondsSinceLast(const Position &position, bool jumped) const
{
    Time step = position.duration / position.fields;
    if (!jumped && last_ && position.stream && *position.stream != *last_)
        step = std::chrono::abs(*position.stream - *last_);
    return std::chrono::duration<float>(std::clamp(step, kMinStep, kMaxStep)).count();
}

} // namespace mrf
