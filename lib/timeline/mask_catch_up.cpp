// SPDX-License-Identifier: MIT

#include "timeline/mask_catch_up.h"

#include "image/reduce.h"
#include "seed/along_flow.h"
#include "tracker.h"

namespace mrf {
namespace {

using namespace std::chrono_literals;

constexpr auto kMemory = 1s;
// Bounds the memory at frame rates above 60.
constexpr size_t kMaxFrames = 64;
// With these two, a second costs 5 MB at 30 frames a second, and catching up about a frame period.
constexpr int kMaxPixels = 320 * 180;
constexpr ptrdiff_t kMaxSteps = 5;

FrameView viewOf(const BytePicture &picture)
{
    const auto component = [&](size_t c) {
        return Component{picture[c].data(), picture[c].stride()};
    };
    return {picture[0].size(), {component(0), component(1), component(2)}, {}};
}

} // namespace

void MaskCatchUp::remember(const FrameView &frame, Time time)
{
    int factor = 1;
    while (frame.size.area() > kMaxPixels * factor * factor)
        ++factor;
    Frame latest{time, reduce(frame, factor)};
    if (!frames_.empty() && time < frames_.back().time)
        frames_.clear();
    frames_.push_back(std::move(latest));
    while (frames_.size() > kMaxFrames || (frames_.size() > 1 && frames_[1].time < time - kMemory))
        frames_.pop_front();
}

BytePlane MaskCatchUp::carry(BytePlane mask, Time madeFor, const Settings &settings) const
{
    const std::vector<const Frame *> path = pathFrom(madeFor);
    if (path.empty())
        return mask;
    Tracker tracker;
    tracker.configure(settings);
    tracker.seed(mask);
    const Matte *matte = nullptr;
    Time last = path.front()->time;
    for (const Frame *frame : path) {
        const std::chrono::duration<float> elapsed = frame->time - std::exchange(last, frame->time);
        matte = &tracker.process(viewOf(frame->picture), elapsed.count());
    }
    return matte->alpha.empty() ? mask : matte->alpha;
}

BytePlane MaskCatchUp::shift(BytePlane picture, Time madeFor) const
{
    std::vector<const BytePicture *> scenes;
    for (const Frame *frame : pathFrom(madeFor))
        if (frame->picture[0].size() == frames_.back().picture[0].size())
            scenes.push_back(&frame->picture);
    return scenes.empty() ? std::move(picture) : carryAlongFlow(picture, scenes);
}

std::vector<const MaskCatchUp::Frame *> MaskCatchUp::pathFrom(Time madeFor) const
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
