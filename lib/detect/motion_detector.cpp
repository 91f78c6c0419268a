// SPDX-License-Identifier: MIT

#include "detect/motion_detector.h"

#include "flow/camera_motion.h"
#include "image/arithmetic.h"
#include "image/connected_components.h"
#include "image/downscale.h"
#include "image/filters.h"

namespace mrf {
namespace {

// The whole frame's flow is estimated on at most this many pixels, to fit in one frame period.
constexpr float kSearchPixels = 110'000;
// One pair of frames is too sensitive to noise.
constexpr int kMinFrames = 2;
// The newest frame's weight in the running mean.
constexpr float kNewFraction = 0.4F;
// The threshold on the running mean. It is more than one frame's motion can give.
constexpr float kMinMotion = 0.6F;
// A pixel moves if its flow differs from the camera's by this many pixels, plus a multiple of the
// background's typical difference.
constexpr float kMinSpeed = 0.25F;
constexpr float kTypicalSpeeds = 3.5F;
// Flow is arbitrary in flat areas, so its photometric error must also be lower than that of the
// camera's motion, by this much colour distance averaged over this radius.
constexpr float kMinGain = 0.5F;
constexpr float kGainRadius = 3;
// Parallax moves the background too, but a subject is usually central. A pixel's score falls to 1/e
// at this squared distance from the centre, in half frames.
constexpr float kCentreKernel = 0.5F;
// The least fraction of the frame that a subject covers.
constexpr float kMinArea = 0.002F;

PlaneF centrality(Size size)
{
    const PlaneF x = columnIndices(size) * (2.0F / size.width) - 1.0F;
    const PlaneF y = rowIndices(size) * (2.0F / size.height) - 1.0F;
    return expNeg(x * x + y * y, kCentreKernel);
}

} // namespace

DetectionResult MotionDetector::detect(const DetectionRequest &request,
                                       const std::stop_token & /*stop*/)
{
    const PlaneF mover = findMover(request.image, request.known);
    if (mover.empty())
        return {};
    return {{{Candidate::Kind::Mover, boundingBox(mover), toBytes(mover * 255.0F)}}};
}

PlaneF MotionDetector::findMover(const Image3U8 &working, const PlaneF &ignored)
{
    const Size size = working[0].size();
    const Roi view = Roi::covering(size, std::ceil(std::sqrt(size.area() / kSearchPixels)));
    const Pyramid before = std::exchange(last_, buildPyramid(cropResize(working, view)));
    if (before.empty() || before[0][0].size() != view.size) {
        moving_ = PlaneF(view.size, 0);
        frames_ = 0;
        return {};
    }

    const std::array hints{Point{}};
    const Flow flow = estimateFlow(last_, before, hints);
    const Warp warp(flow);
    moving_ = warp(moving_);
    const PlaneF central = centrality(view.size);
    const PlaneF background = (1.0F - central) * (1.0F - moving_);
    const Flow camera = fitCameraFlow(flow, background);
    const PlaneF speed = length(flow.x - camera.x, flow.y - camera.y);
    const float typical = weightedMean(speed, background / (speed + kMinSpeed));
    const PlaneF gain = exponentialBlur(colourDistance(last_[0], Warp(camera)(before[0])) -
                                            colourDistance(last_[0], warp(before[0])),
                                        kGainRadius);
    const PlaneF moves =
        greater(speed, kMinSpeed + kTypicalSpeeds * typical) * greater(gain, kMinGain);
    ++frames_;
    addScaled(moving_, moves - moving_, std::max(kNewFraction, 1.0F / frames_));
    if (frames_ < kMinFrames)
        return {};

    std::vector<Blob> blobs = connectedComponents(greater(blur3x3(moving_), kMinMotion));
    if (!ignored.empty())
        std::erase_if(blobs, [mask = cropResize(ignored, view)](const Blob &blob) {
            return blob.sumOf(mask) > 0;
        });
    const PlaneF score = central * moving_;
    const auto best =
        std::ranges::max_element(blobs, {}, [&](const Blob &blob) { return blob.sumOf(score); });
    if (best == blobs.end() || best->area < kMinArea * view.size.area())
        return {};
    PlaneF blob(view.size, 0);
    best->paint(blob, 1);
    return resampleRoi(blob, view, Roi::covering(size, 1), 0);
}

} // namespace mrf
