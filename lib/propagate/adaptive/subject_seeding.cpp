// SPDX-License-Identifier: MIT

// What starts or changes a track from outside: seeds, corrections, guides and search results.

#include "propagate/adaptive/subject_track.h"

#include "image/arithmetic.h"
#include "image/connected_components.h"
#include "image/downscale.h"
#include "image/filters.h"

namespace mrf {
namespace {

// The weight of a seed's boundary pixels, so that parts too thin to have an interior still count.
constexpr float kBoundaryWeight = 0.05F;
// A correction whose IoU with the old labels is below this marks a new subject.
constexpr float kSameSubjectIou = 0.5F;
// Below this IoU, the appearance models are assumed to be wrong and are initialized again.
constexpr float kSameAppearanceIou = 0.85F;
// The distractor model is reset if it has suppressed more than this fraction of the subject.
constexpr float kMinSuppressedFraction = 0.01F;

UpdateLabels labelsOfSeed(const PlaneF &softMask)
{
    const PlaneF blurred = blur3x3(softMask);
    return {softMask, greater(blurred, kWellInside) + softMask * kBoundaryWeight,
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
    loss_.init(features, track_.softMask, subject.size());
    reidentifier_.init(features, track_.softMask);
    quality_ = {};
}

void SubjectTrack::distrustSeed()
{
    reference_.distrustSeed();
    result_.confidence = std::min(result_.confidence, kEstimateQuality);
}

void SubjectTrack::correct(const PlaneF &subject, const PlaneF &strokes)
{
    const Roi whole = Roi::covering(subject.size(), 1);
    const PlaneF before = result_.labels.empty()
                              ? PlaneF(whole.size, 0)
                              : greater(resampleRoi(result_.labels, result_.view, whole, 0), 0.5F);
    Corrections earlier = std::move(corrections_);
    const float iou = weightedMean(before * subject, max(before, subject));
    // On a seed's frame, the models hold nothing but the uncorrected seed.
    if (!frame_ || iou <= kSameSubjectIou) {
        init(subject);
    } else {
        resetDistractorModel(cropResize(max(subject - before, 0.0F), frame_->view));
        const TrackState last = std::move(track_);
        const RoiFeatures features =
            startFrom(subject, searchRegionFor(boundingBox(subject), region_));
        result_.labels = greater(result_.labels, 0.5F);
        track_.subjectShift = last.subjectShift;
        track_.cameraShift = last.cameraShift;
        reference_.correct(features, track_.softMask, cropResize(before, features.view));
        // What the user has removed is another object.
        distractor_.setProbability(cropResize(max(before - subject, 0.0F), features.view));
        history_.init(features, labelsOfSeed(track_.softMask));
        if (iou < kSameAppearanceIou)
            for (Cue *cue : std::array<Cue *, 2>{&colour_, &localColour_})
                cue->init(features, labelsOfSeed(track_.softMask));
        loss_.init(features, track_.softMask, whole.size);
        reidentifier_.init(features, track_.softMask);
        quality_ = {};
    }
    corrections_ = std::move(earlier);
    if (track_.empty())
        return;
    // The removed pixels may lie outside the new search region.
    const Roi view = searchRegionFor(boundingBox(before + subject)).coarse;
    corrections_.add(view, cropResize(clampAbs(subject - before + strokes, 1.0F), view));
}

void SubjectTrack::returnToSeed()
{
    if (!hasModel())
        return;
    reference_.returnToFirstSeed();
    const ReferenceCue::Reference &seed = reference_.firstSeed();
    colour_.init({seed.view, seed.picture, quantiseColours(seed.picture), {}},
                 labelsOfSeed(seed.labels));
    setLost(LostReason::SceneChange);
}

/// Adds what was found to the track. In a new light, the models start again from it.
void SubjectTrack::resume(const SearchResult &found)
{
    const auto &[view, labels, relit] = found;
    if (relit) {
        const bool estimated = reference_.seedDistrusted();
        ReferenceCue::Reference first = reference_.firstSeed();
        init(greater(resampleRoi(labels, view, Roi::covering(stream_.size(), 1), 0), 0.5F));
        reference_.setFirstSeed(std::move(first));
        if (estimated)
            distrustSeed();
        return;
    }
    const SearchRegion region =
        searchRegionFor(view.toParent(boundingBox(labels + track_.maskIn(view))));
    const PlaneF both = max(resampleRoi(labels, view, region.fine, 0), track_.maskIn(region.fine));
    setLost(result_.lostReason);
    track_ = TrackState::from(region, both);
}

/// Labels that outside evidence has checked are right, whatever the models say of them.
void SubjectTrack::learnFromEvidence(const PlaneF &labels)
{
    if (loss_.confidence() == 0)
        colour_.init(*frame_, labelsOfSeed(labels));
    else if (loss_.isOccluded())
        return;
    reference_.replaceAll(*frame_, labels);
    loss_.init(*frame_, labels, stream_.size());
}

void SubjectTrack::guide(const PlaneF &probability, GuideSource source)
{
    if (!track_.empty() && !nearRival())
        guide_.add(probability, track_.region.coarse, source);
}

Reidentification SubjectTrack::reidentify(const Segmentation &candidate) const
{
    return reidentifier_.reidentify(stream_.features(candidate.view), candidate.labels);
}

/// Sets the track and the result, with soft labels, from `subject`. Returns the coarse features.
RoiFeatures SubjectTrack::startFrom(const PlaneF &subject, const SearchRegion &region)
{
    PlaneF labels = cropResize(subject, region.fine);
    track_ = TrackState::from(region, labels);
    result_ = {region.fine,
               stream_.withoutGain(stream_.picture(region.fine)),
               std::move(labels),
               1,
               {},
               {},
               {}};
    return stream_.features(region.coarse);
}

/// A part that a seed missed may have been learned as a distractor. A correction undoes that.
void SubjectTrack::resetDistractorModel(const PlaneF &confirmed)
{
    const PlaneF subject = max(frame_->warpedMask, confirmed);
    const PlaneF &probability = distractor_.probability();
    if (probability.empty() || dot(confirmed, probability) <= kMinSuppressedFraction * sum(subject))
        return;
    const UpdateLabels targets{subject, subject, greater(kWellOutside, blur3x3(subject)), 0};
    distractor_.init(*frame_, targets);
    colour_.init(*frame_, targets);
}

} // namespace mrf
