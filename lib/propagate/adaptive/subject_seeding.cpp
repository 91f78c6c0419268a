// SPDX-License-Identifier: MIT

// How the adaptive method takes outside word: seeds, corrections and guides.

#include "propagate/adaptive/subject_track.h"

#include "image/arithmetic.h"
#include "image/connected_components.h"
#include "image/downscale.h"
#include "image/filters.h"

namespace mrf {
namespace {

// A seed's outline keeps this much say, for parts that have no inside.
constexpr float kOutlineWeight = 0.05F;
// A correction that keeps less than this of the old and new labels together is a new subject.
constexpr float kSameSubject = 0.5F;
// One that keeps less than this shows that the cues have the subject's looks wrong.
constexpr float kSameLooks = 0.85F;
// The share of the subject that must have been shunned for the memory of strangers to be wrong.
constexpr float kMinBefriended = 0.01F;

UpdateLabels labelsOfSeed(const PlaneF &softMask)
{
    const PlaneF blurred = blur3x3(softMask);
    return {softMask, greater(blurred, kWellInside) + softMask * kOutlineWeight,
            greater(kWellOutside, blurred), 0};
}

} // namespace

void SubjectTrack::init(const PlaneF &subject)
{
    setLost(LostReason::EmptySeed);
    const Box box = boundingBox(subject);
    if (box.empty())
        return;

    const RoiFeatures features = startFrom(subject, searchRegionFor(box));
    result_.labels = greater(result_.labels, 0.0F);
    const UpdateLabels targets = labelsOfSeed(track_.softMask);
    for (Cue *cue : cues_)
        cue->init(features, targets);
    reidentifier_.init(features, track_.softMask, subject.size());
}

void SubjectTrack::correct(const PlaneF &subject, const PlaneF &strokes)
{
    const Roi whole = Roi::covering(subject.size(), 1);
    const PlaneF before = result_.labels.empty()
                              ? PlaneF(whole.size, 0)
                              : greater(resampleRoi(result_.labels, result_.view, whole, 0), 0.5F);
    ExternalUnary external = std::move(externalUnary_);
    const float kept = weightedMean(before * subject, max(before, subject));
    // A seed's frame has taught nothing yet but the mistake.
    if (!frame_ || kept <= kSameSubject) {
        init(subject);
    } else {
        resetDistractorModel(cropResize(max(subject - before, 0.0F), frame_->view));
        const TrackState last = std::move(track_);
        const RoiFeatures features =
            startFrom(subject, searchRegionFor(boundingBox(subject), region_));
        result_.labels = greater(result_.labels, 0.5F);
        track_.subjectShift = last.subjectShift;
        track_.cameraShift = last.cameraShift;
        if (kept < kSameLooks)
            for (Cue *cue : std::array<Cue *, 3>{&colour_, &localColour_, &texture_})
                cue->init(features, labelsOfSeed(track_.softMask));
        reidentifier_.init(features, track_.softMask, whole.size);
    }
    externalUnary_ = std::move(external);
    if (track_.empty())
        return;
    // What was taken away may lie outside the new window.
    const Roi view = searchRegionFor(boundingBox(before + subject)).coarse;
    externalUnary_.addCorrection(view,
                                 cropResize(clampAbs(subject - before + strokes, 1.0F), view));
}

void SubjectTrack::guide(const PlaneF &probability)
{
    if (track_.empty())
        return;
    const Roi &view = track_.region.coarse;
    externalUnary_.addGuide(view, cropResize(probability, view), track_.softMask);
    if (frame_)
        resetDistractorModel(externalUnary_.guideForeground(frame_->view));
}

ReidResult SubjectTrack::reidentify(const Segmentation &candidate) const
{
    return reidentifier_.known()
               ? reidentifier_.reidentify(stream_.features(candidate.view), candidate.labels)
               : ReidResult::Subject;
}

/// Makes `subject` the trail and the result, whose labels are left soft. Returns the coarse sight.
RoiFeatures SubjectTrack::startFrom(const PlaneF &subject, const SearchRegion &region)
{
    PlaneF labels = cropResize(subject, region.fine);
    track_ = TrackState::from(region, labels);
    result_ = {region.fine, stream_.picture(region.fine), std::move(labels), 1, {}, {}, {}};
    RoiFeatures features = stream_.features(region.coarse);
    refiner_.init(features, track_.softMask);
    return features;
}

/// A part that a seed missed may have been taken for a stranger, which only outside word can undo.
void SubjectTrack::resetDistractorModel(const PlaneF &vouched)
{
    const PlaneF subject = max(frame_->warpedMask, vouched);
    if (dot(vouched, distractor_.distractorScore()) <= kMinBefriended * sum(subject))
        return;
    const UpdateLabels targets{subject, subject, greater(kWellOutside, blur3x3(subject)), 0};
    distractor_.init(*frame_, targets);
    colour_.init(*frame_, targets);
}

} // namespace mrf
