// SPDX-License-Identifier: MIT

#pragma once

#include "image/arithmetic.h"
#include "image/connected_components.h"
#include "image/warp.h"

namespace mrf {

/// The tracker's states. The first three are the values of the element's `state` property, which
/// shows Initializing, the few frames in which a rough seed is refined, as Tracking.
enum class TrackingState { Unseeded, Tracking, Lost, Initializing };

/// Why there are no labels.
enum class LostReason {
    EmptyMask,
    EmptySeed,
    Interrupted,
    SceneChange,
    AppearanceMismatch,
    AreaGrowth
};

/// A slow subject's labels may be the last frame's: warped by the flow, or wholly unchanged.
enum class LabelSource { Solved, Warped, Unchanged };

/// The usual intersection over union of labels that come from a box, strokes or a detection.
constexpr float kEstimateQuality = 0.75F;

/// One frame's labels, over the part of the working frame that holds the subject.
struct Segmentation {
    Roi view;
    Image3F picture;
    PlaneF labels;        // 1 foreground, 0 background; empty while the subject is lost
    float confidence = 0; // an estimate of their intersection over union with the truth

    // The clean plate and its confidence, 0 to 1. Empty if there is no usable plate.
    Image3F plate;
    PlaneF plateConfidence;

    PlaneF logits; // the unary term that the labels were cut from; empty if there was none

    LostReason lostReason = LostReason::EmptyMask;
    LabelSource source = LabelSource::Solved;
};

inline const Segmentation &noSegmentation()
{
    static const Segmentation kNone;
    return kNone;
}

/// Around the labels, in working pixels.
inline Box boxOf(const Segmentation &segmentation)
{
    return segmentation.labels.empty()
               ? Box()
               : segmentation.view.toParent(boundingBox(segmentation.labels));
}

/// The labels over the whole working frame, as 0 or 1.
inline PlaneF maskOf(const Segmentation &segmentation, Size working)
{
    if (segmentation.labels.empty())
        return {working, 0};
    return greater(
        resampleRoi(segmentation.labels, segmentation.view, Roi::covering(working, 1), 0), 0.5F);
}

} // namespace mrf
