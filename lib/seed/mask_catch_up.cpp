// SPDX-License-Identifier: MIT

#include "seed/mask_catch_up.h"

#include "image/reduce.h"
#include "tracker.h"

namespace mrf {
namespace {

using namespace std::chrono_literals;

constexpr auto kMemory = 1s;
constexpr size_t kMaxFrames = 64;
// With these two, a second costs 12 MB at 30 frames a second, and catching up about a frame period.
constexpr int kMaxPixels = 480 * 270;
constexpr ptrdiff_t kMaxSteps = 10;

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

BytePlane MaskCatchUp::carry(BytePlane mask, Time madeFor) const
{
    const auto next = std::find_if(frames_.begin(), frames_.end(),
                                   [&](const Frame &frame) { return frame.time > madeFor; });
    if (next == frames_.begin() || next == frames_.end())
        return mask;

    const auto own = std::prev(next);
    const ptrdiff_t behind = frames_.end() - next;
    const ptrdiff_t steps = std::min(behind, kMaxSteps);
    Tracker tracker;
    tracker.seed(mask);
    const Matte *matte = &tracker.process(viewOf(own->picture), 0);
    Time last = own->time;
    for (ptrdiff_t step = 1; step <= steps; ++step) {
        const Frame &frame = own[behind * step / steps];
        const std::chrono::duration<float> elapsed = frame.time - std::exchange(last, frame.time);
        matte = &tracker.process(viewOf(frame.picture), elapsed.count());
    }
    return matte->alpha.empty() ? mask : matte->alpha;
}

} // namespace mrf
