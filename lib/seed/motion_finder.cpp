// SPDX-License-Identifier: MIT

#include "seed/motion_finder.h"

#include "image/arithmetic.h"
#include "image/filters.h"
#include "image/reduce.h"
#include "image/regions.h"
#include "motion/camera.h"

namespace mrf {
namespace {

// Flow over the whole scene is found in at most this many pixels, to fit into a frame's time.
constexpr float kSearchPixels = 110'000;
// One pair of frames is too easily fooled by noise.
constexpr int kLeastFrames = 2;
// The newest frame's share in the running mean.
constexpr float kNewShare = 0.4F;
// A figure has at least this mean, which is more than one frame's motion can give.
constexpr float kKeptMoving = 0.6F;
// A pixel moves if its flow differs from the camera's by this many pixels, plus a multiple of
// what is usual in the frame.
constexpr float kLeastSpeed = 0.25F;
constexpr float kUsualSpeeds = 3.5F;
// Flow is arbitrary on a blank wall, so it must also explain the picture better than the camera's
// does, by this much colour distance within this many pixels.
constexpr float kLeastGain = 0.5F;
constexpr float kGainRadius = 3;
// Scenery at other depths moves too, but a subject is framed: a figure's claim falls by 1/e at this
// squared distance from the centre, in half frames.
constexpr float kCentreKernel = 0.5F;
// The least share of the scene that a subject covers.
constexpr float kLeastArea = 0.002F;
// The log odds that moving and keeping still are worth.
constexpr float kMovingOdds = 0.6F;

Field centrality(Size size)
{
    const Field x = columnIndices(size) * (2.0F / size.width) - 1.0F;
    const Field y = rowIndices(size) * (2.0F / size.height) - 1.0F;
    return decay(x * x + y * y, kCentreKernel);
}

} // namespace

std::optional<Sketch> MotionFinder::look(const BytePicture &scene)
{
    const Size size = scene[0].size();
    const Viewport view =
        Viewport::covering(size, std::ceil(std::sqrt(size.area() / kSearchPixels)));
    const Pyramid before = std::exchange(last_, buildPyramid(sample(scene, view)));
    if (before.empty() || before[0][0].size() != view.size) {
        moving_ = Field(view.size, 0);
        frames_ = 0;
        return std::nullopt;
    }

    const std::array hints{Point{}};
    const Flow flow = estimateFlow(last_, before, hints, 0);
    const Warp warp(flow);
    moving_ = warp(moving_);
    const Field central = centrality(view.size);
    const Field scenery = (1.0F - central) * (1.0F - moving_);
    const Flow camera = fitCameraFlow(flow, scenery);
    const Field speed = length(flow.x - camera.x, flow.y - camera.y);
    const float usual = weightedMean(speed, scenery / (speed + kLeastSpeed));
    const Field gain = spread(colourDistance(last_[0], Warp(camera)(before[0])) -
                                  colourDistance(last_[0], warp(before[0])),
                              kGainRadius);
    const Field moves = above(speed, kLeastSpeed + kUsualSpeeds * usual) * above(gain, kLeastGain);
    ++frames_;
    addScaled(moving_, moves - moving_, std::max(kNewShare, 1.0F / frames_));
    if (frames_ < kLeastFrames)
        return std::nullopt;

    const std::vector<Region> figures = findRegions(above(smooth(moving_), kKeptMoving));
    const Field claim = central * moving_;
    const auto best = std::ranges::max_element(
        figures, {}, [&](const Region &figure) { return figure.sumOf(claim); });
    if (best == figures.end() || best->area < kLeastArea * view.size.area())
        return std::nullopt;
    Field figure(view.size, 0);
    best->paint(figure, 1);
    return sketchOpinion(reframe(figure, view, Viewport::covering(size, 1), 0), kMovingOdds);
}

} // namespace mrf
