// SPDX-License-Identifier: MIT

// The per-frame steps of the adaptive method.

#include "propagate/adaptive/subject_track.h"

#include "base/thread_pool.h"
#include "image/arithmetic.h"
#include "image/connected_components.h"
#include "image/filters.h"
#include "propagate/adaptive/component_filter.h"
#include "propagate/adaptive/energy.h"
#include "propagate/adaptive/frame_alignment.h"

namespace mrf {
namespace {

// Only labels whose logit has at least this magnitude update the models.
constexpr float kConfidentLogit = 0.5F;
// A pixel with a higher distractor score does not update the foreground models.
constexpr float kMaxDistractorScore = 0.6F;

} // namespace

SubjectTrack::SubjectTrack(StreamState &stream, const PresetParams &preset, UnaryWeights weights)
    : stream_(stream), preset_(preset), unaryWeights_(std::move(weights))
{
    unaryWeights_.check(terms());
}

std::vector<std::string> SubjectTrack::terms()
{
    std::vector<std::string> names;
    const auto add = [&](const auto &...declared) {
        (names.insert(names.end(), declared.begin(), declared.end()), ...);
    };
    add(EnergyModel::kTerms, ShapeCue::kTerms, ColourCue::kTerms, LocalColourCue::kTerms,
        TextureCue::kTerms, LocalBackgroundCue::kTerms, MotionCue::kTerms,
        LongTermMotionCue::kTerms, PlateCue::kTerms, DistractorCue::kTerms,
        ReferenceFrameRefiner::kTerms);
    return names;
}

void SubjectTrack::propagate(float seconds)
{
    if (!track_.empty()) {
        if (reidentifier_.incomplete() && stream_.hasPlate())
            search();
        region_ = track_.nextSearchRegion(stream_.size(), seconds, preset_.region);
        std::tie(frame_, detail_) = stream_.align(track_, region_);
        if (reidentifier_.sceneChanged(*frame_, continuityOf(*frame_)))
            setLost(LostReason::SceneChange);
    }
    if (track_.empty() && search()) {
        region_ = track_.nextSearchRegion(stream_.size(), seconds, preset_.region);
        std::tie(frame_, detail_) = stream_.alignInPlace(track_, region_);
    }
}

void SubjectTrack::addUnaries()
{
    if (!frame_)
        return;
    const EnergyModel energy{cues_, unaryWeights_};
    logits_ = energy.coarseLogits(*frame_, track_);
    if (preset_.refine)
        logits_ = refiner_.addUnaries(*frame_, std::move(logits_), unaryWeights_);
    externalUnary_.addUnaries(*frame_, distractor_.distractorScore(), logits_);
    graph_ = energy.fineGraph(*frame_, detail_, logits_, track_);
}

void SubjectTrack::solve()
{
    if (!frame_)
        return;
    const auto &[fine, coarse] = region_;
    BackgroundModel::View &plate = detail_.plate;
    PlaneF labels = cut_.solve(graph_);
    dropStrayComponents(labels,
                        resampleRoi(max(frame_->warpedMask, frame_->maskHistory), coarse, fine, 0),
                        plate.foreground);
    PlaneF softMask = resampleRoi(labels, fine, coarse, 0);
    if (const auto lostReason = reidentifier_.checkLoss(*frame_, softMask, stream_.size()))
        return setLost(*lostReason);
    track_ = TrackState::after(*frame_, region_, std::move(graph_), std::move(softMask));
    result_ = {.view = fine,
               .picture = std::move(detail_.picture),
               .labels = std::move(labels),
               .confidence = reidentifier_.confidence(),
               .plate = std::move(plate.colours),
               .plateConfidence = std::move(plate.weight),
               .plateForeground = std::move(plate.foreground)};
}

void SubjectTrack::update()
{
    if (!frame_)
        return;
    const PlaneF &labels = track_.softMask;
    // Pixels that were recently foreground may be a missed part, so they are not background.
    PlaneF background = greater(kWellOutside, blur3x3(labels)) *
                        greater(-kConfidentLogit, logits_) * (1.0F - frame_->maskHistory);
    PlaneF subject = labels * greater(logits_, kConfidentLogit) *
                     greater(kMaxDistractorScore, distractor_.distractorScore());
    const UpdateLabels targets{labels, std::move(subject), std::move(background),
                               frame_->seconds * reidentifier_.learningRateScale()};
    parallelFor(static_cast<int>(cues_.size()),
                [&](int cue) { cues_[cue]->update(*frame_, targets); });
    reidentifier_.update(frame_->seconds);
}

/// Adds a connected component that resembles the subject to the track. Returns false if none does.
bool SubjectTrack::search()
{
    const RoiFeatures features = stream_.features(Reidentifier::searchView(stream_.size()));
    const PlaneF tracked = track_.maskIn(features.view);
    const std::optional<PlaneF> found = reidentifier_.find(features, tracked);
    if (!found)
        return false;
    const SearchRegion region =
        searchRegionFor(features.view.toParent(boundingBox(*found + tracked)));
    const PlaneF labels =
        max(resampleRoi(*found, features.view, region.fine, 0), track_.maskIn(region.fine));
    setLost(result_.lostReason);
    track_ = TrackState::from(region, labels);
    return true;
}

void SubjectTrack::setLost(LostReason cause)
{
    track_ = {};
    externalUnary_ = {};
    frame_.reset();
    graph_ = {};
    result_ = {};
    result_.lostReason = cause;
    for (Cue *cue : cues_)
        cue->interrupt();
}

SearchRegion SubjectTrack::searchRegionFor(const Box &subject, const SearchRegion &last) const
{
    return chooseSearchRegion(subject, 0, stream_.size(), preset_.region, last);
}

} // namespace mrf
