// SPDX-License-Identifier: MIT

#include "timeline/late_mask_propagator.h"

#include "flow/flow_chain.h"
#include "image/arithmetic.h"
#include "image/downscale.h"
#include "tracker.h"

namespace mrf {
namespace {

using namespace std::chrono_literals;

constexpr auto kMaxAge = 1s;
// Bounds the memory at frame rates above 60.
constexpr size_t kMaxFrames = 64;
// With these, the history takes 5 MB at 30 fps, and propagating a mask about one frame period.
constexpr int kMaxPixels = 320 * 180;
constexpr ptrdiff_t kMaxSteps = 5;

FrameView viewOf(const Image3U8 &picture)
{
    const auto component = [&](size_t c) {
        return Component{picture[c].data(), picture[c].stride()};
    };
    return {picture[0].size(), {component(0), component(1), component(2)}, {}};
}

} // namespace

void LateMaskPropagator::remember(const FrameView &frame, Time time)
{
    int factor = 1;
    while (frame.size.area() > kMaxPixels * factor * factor)
        ++factor;
    Frame latest{time, downscale(frame, factor)};
    if (!frames_.empty() && time < frames_.back().time)
        frames_.clear();
    const Thumbnail thumbnail(latest.picture);
    if (frames_.empty())
        firstFrame_ = shotStart_ = time;
    else if (latest_ && thumbnail.isUnrelatedTo(*latest_))
        shotStart_ = time;
    latest_ = thumbnail;
    frames_.push_back(std::move(latest));
    while (frames_.size() > kMaxFrames || (frames_.size() > 1 && frames_[1].time < time - kMaxAge))
        frames_.pop_front();
}

bool LateMaskPropagator::shotChangedSince(Time madeFor) const
{
    return madeFor >= firstFrame_ && madeFor < shotStart_;
}

LabelMask LateMaskPropagator::carry(LabelMask mask, Time madeFor, const Settings &settings) const
{
    const std::vector<const Frame *> path = pathFrom(madeFor);
    if (path.empty())
        return mask;
    Tracker tracker;
    tracker.configure(settings);
    SeedInput seed{.mask = mask.alpha, .labels = mask.labels};
    const Matte *matte = nullptr;
    Time last = path.front()->time;
    for (const Frame *frame : path) {
        const std::chrono::duration<float> elapsed = frame->time - std::exchange(last, frame->time);
        matte = &tracker.process(viewOf(frame->picture), elapsed.count(), std::exchange(seed, {}));
    }
    // A mask that marks nothing is as true of any later frame.
    if (matte->alpha.empty())
        return sum(greater(toFloats(mask.alpha), 127.0F)) == 0 ? mask : LabelMask{};
    return {matte->alpha, mask.labels.empty() ? PlaneU8() : tracker.labels(matte->alpha.size())};
}

PlaneU8 LateMaskPropagator::shift(PlaneU8 picture, Time madeFor) const
{
    std::vector<const Image3U8 *> frames;
    for (const Frame *frame : pathFrom(madeFor))
        if (frame->picture[0].size() == frames_.back().picture[0].size())
            frames.push_back(&frame->picture);
    return frames.empty() ? std::move(picture) : warpAlongFlow(picture, frames);
}

std::vector<const LateMaskPropagator::Frame *> LateMaskPropagator::pathFrom(Time madeFor) const
{
    const auto next = std::find_if(frames_.begin(), frames_.end(),
                                   [&](const Frame &frame) { return frame.time > madeFor; });
    if (next == frames_.begin() || next == frames_.end())
        return {};
    const ptrdiff_t behind = frames_.end() - next;
    const ptrdiff_t steps = std::min(behind, kMaxSteps);
    std::vector<const Frame *> path;
    for (ptrdiff_t step = 0; step <= steps; ++step)
        path.push_back(&next[behind * step / steps - 1]);
    return path;
}

} // namespace mrf
