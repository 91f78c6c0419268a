// SPDX-License-Identifier: MIT

#include "seed/mask_catch_up.h"

#include "image/arithmetic.h"
#include "image/reduce.h"
#include "motion/flow.h"
#include "tracker.h"

namespace mrf {
namespace {

using namespace std::chrono_literals;

constexpr auto kMemory = 1s;
constexpr size_t kMaxFrames = 64;
// With these two, a second costs 5 MB at 30 frames a second, and catching up about a frame period.
constexpr int kMaxPixels = 320 * 180;
constexpr ptrdiff_t kMaxSteps = 5;
constexpr float kFlowPixels = 60'000;

FrameView viewOf(const BytePicture &picture)
{
    const auto component = [&](size_t c) {
        return Component{picture[c].data(), picture[c].stride()};
    };
    return {picture[0].size(), {component(0), component(1), component(2)}, {}};
}

} // namespace

BytePlane carryAlongFlow(const BytePlane &picture, std::span<const BytePicture *const> scenes)
{
    const Size size = scenes.front()->front().size();
    const Viewport view = Viewport::covering(size, std::ceil(std::sqrt(size.area() / kFlowPixels)));
    // Moving the coordinates, and the picture only once, keeps it sharp.
    const Flow still{columnIndices(view.size), rowIndices(view.size)};
    Flow origin = still;
    Pyramid last = buildPyramid(sample(*scenes.front(), view));
    for (const BytePicture *scene : scenes.subspan(1)) {
        const Pyramid before = std::exchange(last, buildPyramid(sample(*scene, view)));
        const Warp warp(estimateFlow(last, before, std::array{Point{}}, 0));
        origin = {warp(origin.x), warp(origin.y)};
    }
    const auto enlarged = [&](const Field &flow) {
        return enlarge(flow * view.step, size, {}, 1 / view.step);
    };
    const Warp warp({enlarged(origin.x - still.x), enlarged(origin.y - still.y)});
    return toBytes(warp(toField(resize(picture, size))));
}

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
    const std::vector<const Frame *> path = pathFrom(madeFor);
    if (path.empty())
        return mask;
    Tracker tracker;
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
