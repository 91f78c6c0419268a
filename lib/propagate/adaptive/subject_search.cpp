// SPDX-License-Identifier: MIT

// How the adaptive method finds a subject that it has lost.

#include "propagate/adaptive/subject_track.h"

#include "image/arithmetic.h"
#include "image/connected_components.h"
#include "propagate/adaptive/frame_alignment.h"
#include "propagate/adaptive/structure_match.h"

namespace mrf {
namespace {

// Below the first mean flow confidence the light may have changed. Below the second, either the
// light or the shot has.
constexpr float kSuspectConfidence = 0.3F;
constexpr float kBrokenConfidence = 0.18F;
// A match that other subjects cover more of than this is one of them.
constexpr float kMaxRivalFraction = 0.3F;

} // namespace

/// Drops the aligned frame at a shot change, and starts the models again at a change of light.
void SubjectTrack::checkContinuity()
{
    if (!frame_)
        return;
    const FrameContext &frame = *frame_;
    const bool changed = reidentifier_.sceneChanged(frame, continuityOf(frame));
    const float confidence = sum(frame.flowConfidence) / static_cast<float>(frame.view.size.area());
    if (!changed && confidence > kSuspectConfidence)
        return;
    const auto match = matchByStructure(frame.picture, frame.previousPicture, frame.previousMask);
    if (match && match->relit) {
        restartInNewLight(match->labels, frame.view);
    } else if (changed || (!match && confidence < kBrokenConfidence)) {
        reference_.keepPrevious(frame);
        setLost(LostReason::SceneChange);
    }
}

void SubjectTrack::restartInNewLight(const PlaneF &labels, Roi view)
{
    const bool estimated = reference_.seedDistrusted();
    ReferenceCue::Reference first = reference_.firstSeed();
    init(greater(resampleRoi(labels, view, Roi::covering(stream_.size(), 1), 0), 0.5F));
    reference_.setFirstSeed(std::move(first));
    if (estimated)
        distrustSeed();
}

/// Looks for the subject near where one of the reference frames has it.
bool SubjectTrack::searchByStructure(Rivals all)
{
    const ReferenceCue::Reference &reference = reference_.nextToSearchFor();
    const RoiFeatures features = stream_.features(reference.view);
    const auto match =
        matchByStructure(features.picture, applyColourMatrix(reference.picture, features.lighting),
                         reference.labels);
    if (!match || dot(match->labels, maskOfRivals(all, features.view)) >
                      kMaxRivalFraction * sum(match->labels))
        return false;
    if (match->relit)
        restartInNewLight(match->labels, features.view);
    else if (reidentifier_.reidentify(features, match->labels).result == ReidResult::Subject)
        addToTrack(match->labels, features.view);
    return !track_.empty();
}

/// Looks anywhere in the frame for a connected component that has the subject's colours.
bool SubjectTrack::searchByColour(Rivals all)
{
    const RoiFeatures features = stream_.features(Reidentifier::searchView(stream_.size()));
    const std::optional<PlaneF> found =
        reidentifier_.find(features, track_.maskIn(features.view), maskOfRivals(all, features.view),
                           result_.lostReason);
    if (found)
        addToTrack(*found, features.view);
    return found.has_value();
}

PlaneF SubjectTrack::maskOfRivals(Rivals all, const Roi &view) const
{
    PlaneF covered(view.size, 0);
    for (const SubjectTrack *rival : all)
        if (rival != this)
            covered = max(std::move(covered), rival->track_.maskIn(view));
    return covered;
}

void SubjectTrack::addToTrack(const PlaneF &found, const Roi &view)
{
    const SearchRegion region =
        searchRegionFor(view.toParent(boundingBox(found + track_.maskIn(view))));
    const PlaneF labels = max(resampleRoi(found, view, region.fine, 0), track_.maskIn(region.fine));
    setLost(result_.lostReason);
    track_ = TrackState::from(region, labels);
}

} // namespace mrf
