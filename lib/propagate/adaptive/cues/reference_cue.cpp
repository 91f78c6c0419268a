// SPDX-License-Identifier: MIT

#include "propagate/adaptive/cues/reference_cue.h"

#include "flow/dis_flow.h"
#include "image/arithmetic.h"
#include "image/connected_components.h"
#include "image/downscale.h"
#include "image/filters.h"

namespace mrf {
namespace {

constexpr size_t kMaxKeyframes = 6;
constexpr float kKeyframeSeconds = 0.4F;
// A frame whose descriptor is this close to a stored one, in levels of luma, adds nothing.
constexpr float kMinNovelty = 5;
constexpr int kDescriptorSide = 12;
// A smaller change of size is likelier an error of the mask, and a larger one an occlusion.
constexpr float kMinZoom = 1.15F;
constexpr float kMaxZoom = 2.5F;
// A match loses 1/e of its confidence for this much colour distance.
constexpr float kMatchKernel = 20;
// A correction reaches a reference only where the match is this confident.
constexpr float kMinCorrectionConfidence = 0.3F;

Point centroidOf(const PlaneF &weights, const Roi &view)
{
    return view.toParent(Point{weightedMean(columnIndices(view.size), weights),
                               weightedMean(rowIndices(view.size), weights)});
}

/// A thumbnail of the subject's luma, over its bounding box.
PlaneF descriptorOf(const PlaneF &luma, const PlaneF &labels)
{
    const Box box = boundingBox(labels);
    const Size size{kDescriptorSide, kDescriptorSide};
    return box.empty() ? PlaneF(size, 0)
                       : toFloats(resize(toBytes(crop(luma * labels, box)), size));
}

float distanceBetween(const PlaneF &a, const PlaneF &b)
{
    return sum(absDifference(a, b)) / static_cast<float>(a.size().area());
}

} // namespace

void ReferenceCue::init(const RoiFeatures &features, const UpdateLabels &targets)
{
    seed_ = referenceOf(features, targets.labels);
    estimated_ = false;
    keyframes_.clear();
    firstSeed_ = lastSeen_ = {};
    matches_ = {};
    frames_ = nextSlot_ = 0;
    sinceKeyframe_ = 0;
}

void ReferenceCue::correct(const RoiFeatures &features, const PlaneF &labels, const PlaneF &before)
{
    const Reference uncorrected = referenceOf(features, before);
    const auto apply = [&](Reference &reference) {
        const RoiFeatures there{reference.view, reference.picture, {}, {}};
        const Match change = match(uncorrected, there, reference.labels, labels - before);
        const PlaneF sure = greater(change.confidence, kMinCorrectionConfidence);
        const PlaneF corrected = min(max(reference.labels + change.labels * sure, 0.0F), 1.0F);
        reference = referenceOf(there, corrected);
    };
    std::ranges::for_each(keyframes_, apply);
    if (std::exchange(estimated_, false)) {
        seed_ = referenceOf(features, labels);
    } else {
        apply(seed_);
        addKeyframe(referenceOf(features, labels));
    }
    firstSeed_ = lastSeen_ = {};
    matches_ = {};
}

void ReferenceCue::replaceAll(const RoiFeatures &features, const PlaneF &labels)
{
    Reference first = firstSeed();
    init(features, {labels, {}, {}, 0});
    firstSeed_ = std::move(first);
}

void ReferenceCue::addTerms(const FrameContext &frame, NetworkInputs &inputs)
{
    if (estimated_)
        inputs.set("reference.seedEstimated", PlaneF(frame.view.size, 1));
    // The two references take turns, which keeps the cost of each frame even.
    frames_ %= period_;
    const int due = frames_++ == 0 ? std::exchange(nextSlot_, 1 - nextSlot_) : -1;
    for (int slot = 0; slot < 2; ++slot) {
        Match &found = matches_[slot];
        if (slot == due || (slot == 0 && found.labels.empty())) {
            const Reference &reference = slot == 0 ? seed_ : nearestKeyframe(frame);
            found = match(reference, frame, frame.warpedMask, reference.labels);
        } else if (found.labels.empty()) {
            continue;
        } else {
            found = {frame.carry(found.labels, 0),
                     min(frame.carry(found.confidence, 0), frame.flowConfidence * 2.0F)};
        }
        const PlaneF labels = found.labels * 2.0F - 1.0F;
        inputs.set(kTerms[2 * static_cast<size_t>(slot)], labels);
        inputs.set(kTerms[2 * static_cast<size_t>(slot) + 1], labels * found.confidence * 2.0F);
    }
}

void ReferenceCue::update(const FrameContext &frame, const UpdateLabels &targets)
{
    sinceKeyframe_ += targets.seconds;
    if (sinceKeyframe_ < kKeyframeSeconds)
        return;
    sinceKeyframe_ = 0;
    Reference next = referenceOf(frame, targets.labels);
    const auto isAlike = [&](const Reference &other) {
        return distanceBetween(next.descriptor, other.descriptor) < kMinNovelty;
    };
    if (!isAlike(seed_) && std::ranges::none_of(keyframes_, isAlike))
        addKeyframe(std::move(next));
}

/// It replaces the nearest one if there is no room, or if it adds nothing to that.
void ReferenceCue::addKeyframe(Reference next)
{
    const auto distanceTo = [&](const Reference &other) {
        return distanceBetween(next.descriptor, other.descriptor);
    };
    const auto nearest = std::ranges::min_element(keyframes_, {}, distanceTo);
    if (keyframes_.empty() ||
        (keyframes_.size() < kMaxKeyframes && distanceTo(*nearest) >= kMinNovelty))
        keyframes_.push_back(std::move(next));
    else
        *nearest = std::move(next);
}

void ReferenceCue::returnToFirstSeed()
{
    seed_ = firstSeed();
    keyframes_.clear();
    firstSeed_ = lastSeen_ = {};
}

void ReferenceCue::keepPrevious(const FrameContext &frame)
{
    lastSeen_ = referenceOf({frame.view, frame.previousPicture, {}, {}, frame.lighting},
                            frame.previousMask);
}

const ReferenceCue::Reference &ReferenceCue::nextToSearchFor()
{
    if (++searches_ % 2 == 0 && !lastSeen_.labels.empty())
        return lastSeen_;
    const size_t index = searches_ / 2 % (keyframes_.size() + (firstSeed_.labels.empty() ? 1 : 2));
    if (index > keyframes_.size())
        return firstSeed_;
    return index == 0 ? seed_ : keyframes_[index - 1];
}

ReferenceCue::Reference ReferenceCue::referenceOf(const RoiFeatures &features, const PlaneF &labels)
{
    Image3F picture = applyColourMatrix(features.picture, invert(features.lighting));
    PlaneF descriptor = descriptorOf(picture[0], labels);
    return {features.view, std::move(picture), labels, std::move(descriptor)};
}

const ReferenceCue::Reference &ReferenceCue::nearestKeyframe(const FrameContext &frame) const
{
    if (keyframes_.empty())
        return seed_;
    const PlaneF now = referenceOf(frame, frame.warpedMask).descriptor;
    return *std::ranges::min_element(keyframes_, {}, [&](const Reference &keyframe) {
        return distanceBetween(now, keyframe.descriptor);
    });
}

ReferenceCue::Match ReferenceCue::match(const Reference &reference, const RoiFeatures &frame,
                                        const PlaneF &mask, const PlaneF &labels)
{
    const float area = sum(mask);
    if (area == 0)
        return {PlaneF(frame.view.size, 0), PlaneF(frame.view.size, 0)};
    // The reference is first moved and scaled so that its subject lies on the warped mask.
    const Roi &from = reference.view;
    float zoom = std::sqrt(area / (sum(reference.labels) + 1)) * frame.view.step / from.step;
    zoom = std::max(zoom, 1 / zoom) < kMinZoom ? 1 : std::clamp(zoom, 1 / kMaxZoom, kMaxZoom);
    const Point corner =
        centroidOf(mask, frame.view) - (centroidOf(reference.labels, from) - from.origin()) * zoom;
    // Whole pixels of the frame's ROI keep a still reference sharp.
    const auto snapped = [&](float place, int origin) {
        const float step = frame.view.step;
        return origin +
               static_cast<int>(std::round((place - static_cast<float>(origin)) / step) * step);
    };
    const Roi moved{snapped(corner.x, from.left), snapped(corner.y, from.top), from.step * zoom,
                    from.size};
    const auto here = [&](const PlaneF &plane, float outside) {
        return resampleRoi(plane, moved, frame.view, outside);
    };
    const Image3F &picture = reference.picture;
    const Pyramid pyramid = buildPyramid(applyColourMatrix(
        {here(picture[0], 0), here(picture[1], kGrey), here(picture[2], kGrey)}, frame.lighting));
    // The second hint undoes that move, for whatever has stayed in its place.
    const std::array hints{Point{}, (moved.origin() - from.origin()) / frame.view.step};
    const Warp warp(estimateFlow(buildPyramid(frame.picture), pyramid, hints));
    return {warp(here(labels, 0)),
            expNeg(blur3x3(colourDistance(frame.picture, warp(pyramid[0]))), kMatchKernel)};
}

} // namespace mrf
