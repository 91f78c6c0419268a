// SPDX-License-Identifier: MIT

#include "detect/motion_history.h"

#include "flow/camera_motion.h"
#include "flow/dis_flow.h"
#include "image/arithmetic.h"
#include "image/connected_components.h"
#include "image/downscale.h"
#include "image/filters.h"

namespace mrf {
namespace {

constexpr float kIntervalSeconds = 0.199F;
constexpr float kSpanSeconds = 1.3F;
// The scene is active if this fraction of its cells, of this side, changes by this many levels.
constexpr float kMinChangedFraction = 0.002F;
constexpr float kCellPixels = 8;
constexpr float kMinChange = 12;
// A region is compared with its surroundings, to this fraction of its size, on this many pixels.
constexpr float kMargin = 0.4F;
constexpr float kRegionPixels = 128 * 128;
// With less background than this fraction of the crop, the camera is taken to be fixed.
constexpr float kMinBackground = 0.15F;
// A pixel has moved if the camera's motion leaves this many times the error that its own flow does,
// plus this colour distance. It has been covered if that error is this many times the background's,
// plus the last distance.
constexpr float kFlowGain = 2;
constexpr float kMinFlowError = 4;
constexpr float kCoveredGain = 4;
constexpr float kMinCoveredError = 25;
// The fractions of a region that must have moved, or else have been covered.
constexpr float kMinMoved = 0.04F;
constexpr float kMinCovered = 0.4F;

PlaneF dilated(const PlaneF &mask)
{
    return greater(blur3x3(blur3x3(mask)), 0.0F);
}

float meanOf(const PlaneF &plane)
{
    return sum(plane) / static_cast<float>(plane.size().area());
}

/// Gives each channel the mean, and luma the contrast, that `target` has under `weights`.
Image3F relit(Image3F image, const Image3F &target, const PlaneF &weights)
{
    const float gain = std::max(weightedMean(target[0], weights) - kBlack, 1.0F) /
                       std::max(weightedMean(image[0], weights) - kBlack, 1.0F);
    for (size_t c = 0; c < 3; ++c)
        image[c] =
            (image[c] - weightedMean(image[c], weights)) * gain + weightedMean(target[c], weights);
    return image;
}

/// `wasKnown` is where a subject was before, so that what shows there now has only been uncovered.
bool hasMovedSince(Image3F before, const Image3F &now, const PlaneF &mask, const PlaneF &wasKnown)
{
    const PlaneF background = 1.0F - dilated(mask);
    const bool surrounded = meanOf(background) > kMinBackground;
    before = relit(std::move(before), now, surrounded ? background : PlaneF(mask.size(), 1));
    const std::array hints{Point{}};
    const Flow flow = estimateFlow(buildPyramid(now), buildPyramid(before), hints);
    const auto errorOf = [&](const Image3F &aligned) {
        return blur3x3(blur3x3(colourDistance(now, aligned)));
    };
    PlaneF still = errorOf(before);
    if (surrounded)
        still = min(std::move(still), errorOf(Warp(fitCameraFlow(flow, background))(before)));
    const PlaneF moved = greater(still, errorOf(Warp(flow)(before)) * kFlowGain + kMinFlowError);
    const PlaneF covered =
        greater(still, kCoveredGain * weightedMean(still, background) + kMinCoveredError);
    return weightedMean(moved, mask) > kMinMoved + weightedMean(moved, background) ||
           weightedMean(covered * (1.0F - wasKnown), mask) > kMinCovered;
}

} // namespace

bool MotionHistory::advance(float seconds)
{
    sinceChange_ += seconds;
    for (Frame &frame : frames_)
        frame.age += seconds;
    while (!frames_.empty() && frames_.front().age > kSpanSeconds)
        frames_.pop_front();
    return frames_.empty() || frames_.back().age > kIntervalSeconds;
}

void MotionHistory::add(const Image3U8 &image, const PlaneF &known)
{
    if (!frames_.empty() && frames_.back().image[0].size() != image[0].size())
        clear();
    const Roi cells = Roi::covering(image[0].size(), kCellPixels);
    Frame frame{image, cropResize(image[0], cells),
                known.empty() ? PlaneF(cells.size, 0) : dilated(cropResize(known, cells)), 0};
    if (!frames_.empty()) {
        const Frame &last = frames_.back();
        const PlaneF changed = greater(absDifference(frame.coarse, last.coarse), kMinChange);
        if (meanOf(changed * (1.0F - max(frame.coarseKnown, last.coarseKnown))) >
            kMinChangedFraction)
            sinceChange_ = 0;
    }
    frames_.push_back(std::move(frame));
}

bool MotionHistory::isActive() const
{
    return sinceChange_ < kSpanSeconds;
}

bool MotionHistory::hasMoved(const Image3U8 &image, const PlaneF &mask) const
{
    const Size size = mask.size();
    const Box box = boundingBox(mask);
    if (box.empty())
        return false;
    const int margin = static_cast<int>(kMargin * std::sqrt(static_cast<float>(box.size().area())));
    const Box around = box.grown(margin + 1).within(Box::of(size));
    Roi view = Roi::covering(
        around.size(),
        std::ceil(std::sqrt(static_cast<float>(around.size().area()) / kRegionPixels)));
    view.left = around.left;
    view.top = around.top;
    const Image3F now = cropResize(image, view);
    const PlaneF region = greater(cropResize(mask, view), 0.5F);

    // The flow follows fast motion only from the latest frame, and slow motion shows in the oldest.
    const auto latest = std::ranges::find_if(frames_.rbegin(), frames_.rend(),
                                             [](const Frame &frame) { return frame.age > 0; });
    const auto movedSince = [&](const Frame &frame) {
        return frame.image[0].size() == size &&
               hasMovedSince(
                   cropResize(frame.image, view), now, region,
                   resampleRoi(frame.coarseKnown, Roi::covering(size, kCellPixels), view, 0));
    };
    return latest != frames_.rend() &&
           (movedSince(*latest) || (&*latest != &frames_.front() && movedSince(frames_.front())));
}

} // namespace mrf
