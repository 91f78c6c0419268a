// SPDX-License-Identifier: MIT

// The per-frame steps of the adaptive method.

#include "propagate/adaptive/subject_track.h"

#include "base/thread_pool.h"
#include "image/arithmetic.h"
#include "image/connected_components.h"
#include "image/downscale.h"
#include "image/filters.h"
#include "mrf/pairwise.h"
#include "propagate/adaptive/energy.h"

namespace mrf {
namespace {

// The network's logits are bounded, so that a stroke always outweighs them.
constexpr float kMaxLogit = 9;
// What touches a subject tends to stay in it, while a part that was missed comes back.
constexpr float kBias = -0.43F;
// The weights of the detail that only the fine ROI shows.
constexpr float kColourDetailWeight = 0.3F;
constexpr float kPlateDetailWeight = 1.2F;
// Only labels whose logit has at least this magnitude update the models.
constexpr float kConfidentLogit = 0.5F;
// A connected component is new if the recent masks and the guide cover less of it than this.
constexpr float kMinSupport = 0.1F;
// A pixel that two subjects claim is surely one of theirs, so a small lead must decide the cut.
constexpr float kLeadGain = 2;
constexpr float kNearRivalSeconds = 0.7F;
// A subject is slow if less of its area than this changes in a second.
constexpr float kSlowChangeRate = 1.05F;
// It drifts little and the plate knows its background, so it needs fewer matches and less margin.
constexpr int kSlowFramesPerMatch = 4;
constexpr float kSlowContext = 8;

/// In working pixels, and never 0.
float areaOf(const FrameContext &frame)
{
    return (sum(frame.warpedMask) + 10) * frame.view.step * frame.view.step;
}

/// Whether resampling one to the other can give anything.
bool areNear(const Roi &a, const Roi &b)
{
    const auto reach = [](const Roi &view) { return view.toParent(Box::of(view.size).grown(1)); };
    return !reach(a).within(reach(b)).empty();
}

/// Unless the subject is occluded, a new part of it can only come into view at the frame's border.
/// Anywhere else, a component that appears apart from it is a look-alike.
void dropNewComponents(PlaneF &labels, const PlaneF &recent, const Roi &view, Size working)
{
    const Box interior = Box::of(working).grown(-1);
    for (const Blob &blob : connectedComponents(labels)) {
        const Box box = view.toParent(blob.box);
        if (box.within(interior) == box &&
            blob.sumOf(recent) < kMinSupport * static_cast<float>(blob.area))
            blob.paint(labels, 0);
    }
}

/// A slow subject's boundary is known well, and the bias would only erode it.
PlaneF biased(PlaneF logits, const PlaneF &mask, bool isSlow)
{
    if (!isSlow)
        return std::move(logits) + kBias;
    const PlaneF side = blur3x3(mask) * 2.0F - 1.0F;
    addScaled(logits, side * side, kBias);
    return logits;
}

} // namespace

SubjectTrack::SubjectTrack(const StreamState &stream, const PresetParams &preset,
                           const UnaryNetwork &network)
    : stream_(stream), preset_(preset), network_(network)
{
}

std::vector<std::string> SubjectTrack::terms()
{
    std::vector<std::string> names;
    const auto add = [&](const auto &...declared) {
        (names.insert(names.end(), declared.begin(), declared.end()), ...);
    };
    add(kFrameTerms, ReferenceCue::kTerms, ColourCue::kTerms, LocalColourCue::kTerms,
        LocalBackgroundCue::kTerms, MotionCue::kTerms, LongTermMotionCue::kTerms, PlateCue::kTerms,
        DistractorCue::kTerms, GuideCue::kTerms, HistoryCue::kTerms);
    return names;
}

void SubjectTrack::propagate(float seconds, Rivals all)
{
    SearchBudget budget = preset_.region;
    if (isSlow())
        budget.context = kSlowContext;
    budget.hidden = loss_.hiddenLength(stream_.size());
    // A loss clears the evidence with all else.
    ExternalEvidence evidence = evidence_;
    const Box evident = evidence.isFresh() ? evidence.box() : Box();
    if (!track_.empty()) {
        if (reidentifier_.incomplete() && stream_.hasPlate())
            search(all);
        region_ = track_.nextSearchRegion(stream_.size(), seconds, budget, evident);
        std::tie(frame_, detail_) = stream_.align(track_, region_);
        checkContinuity();
    }
    if (track_.empty() && !evident.empty()) {
        const Roi whole = Roi::covering(stream_.size(), 1);
        resume({whole, evidence.subjectIn(whole)});
    } else if (track_.empty()) {
        search(all);
    }
    if (!frame_ && !track_.empty()) {
        region_ = track_.nextSearchRegion(stream_.size(), seconds, budget, evident);
        std::tie(frame_, detail_) = stream_.alignInPlace(track_, region_);
    }
    if (frame_ && evidence.isFresh())
        evidence_ = std::move(evidence);
    else if (!frame_)
        evidence_ = {};
}

/// Drops the aligned frame at a shot change, and starts the models again at a change of light.
void SubjectTrack::checkContinuity()
{
    if (!frame_)
        return;
    auto [broken, relit] = loss_.checkContinuity(*frame_);
    if (broken) {
        reference_.keepPrevious(*frame_);
        setLost(LostReason::SceneChange);
    } else if (!relit.empty()) {
        resume({frame_->view, std::move(relit), true});
    }
}

/// For the whole subject if it is lost, and otherwise for a missing part.
void SubjectTrack::search(Rivals all)
{
    std::vector<const TrackState *> rivals;
    for (const SubjectTrack *rival : all)
        if (rival != this)
            rivals.push_back(&rival->track_);
    std::optional<SearchResult> found;
    if (track_.empty())
        found = searchByStructure(stream_, reidentifier_, reference_, rivals);
    if (!found)
        found = searchByColour(stream_, reidentifier_, track_, result_.lostReason, rivals);
    if (found)
        resume(*found);
}

void SubjectTrack::computeLogits()
{
    if (!frame_)
        return;
    NetworkInputs inputs = network_.newInputs();
    reference_.setPeriod(isSlow() ? kSlowFramesPerMatch : preset_.framesPerMatch);
    PlaneF fineTerms;
    const std::array<std::function<void()>, 3> otherTasks{
        [&] { addFrameTerms(*frame_, track_, stream_.size(), inputs); },
        [&] { fineTerms = detailLogits(); },
        [&] {
            EdgeWeights pairwise = pairwiseWeights(detail_.picture);
            graph_ = {{},
                      std::move(pairwise.right),
                      std::move(pairwise.down),
                      warpEdgeFlows(*frame_, track_, detail_.view)};
        }};
    parallelFor(static_cast<int>(cues_.size() + otherTasks.size()), [&](size_t task) {
        if (task < cues_.size())
            cues_[task]->addTerms(*frame_, inputs);
        else
            otherTasks[task - cues_.size()]();
    });
    termMeans_.clear();
    if (quality_.advance(frame_->seconds, isSlow()))
        termMeans_ = inputs.meansUnder(frame_->warpedMask);
    const bool isCaller = guide_.isFromPersonModel();
    auto [subject, distractors] =
        network_(std::move(inputs), frame_->view, isCaller, preset_.alsoMirrored);
    if (!isCaller)
        subject = biased(std::move(subject), frame_->warpedMask, isSlow());
    ownLogits_ = clampAbs(std::move(subject), kMaxLogit);
    if (evidence_.isFresh())
        distractors =
            evidence_.correctDistractors(frame_->view, ownLogits_, std::move(distractors));
    distractor_.setProbability(std::move(distractors));
    if (!guide_.empty())
        ownLogits_ = std::move(ownLogits_) + guide_.persistentLogits();
    evidence_.addUnaries(*frame_, ownLogits_);
    corrections_.addUnaries(*frame_, ownLogits_);
    graph_.unary = std::move(fineTerms);
}

PlaneF SubjectTrack::detailLogits() const
{
    // At a single scale the network has seen this detail, and it would count twice.
    const bool isFiner = region_.fine.step < region_.coarse.step;
    PlaneF logits =
        isFiner ? colour_.detailLogits(stream_.coloursOf(detail_.picture)) * kColourDetailWeight
                : PlaneF(detail_.view.size, 0);
    if (isFiner && !detail_.plate.empty())
        addScaled(logits, PlateCue::detail(detail_.plate), kPlateDetailWeight);
    if (evidence_.isFresh())
        logits = std::move(logits) + evidence_.detail(region_);
    return logits;
}

bool SubjectTrack::isSlow() const
{
    return preset_.warpedFrames > 0 && frame_ && stream_.hasPlate() && region_.fine.step > 1 &&
           track_.changeRate < kSlowChangeRate;
}

/// Where another subject claims a pixel too, this one's logit is its lead over that subject.
void SubjectTrack::addUnaries(Rivals all)
{
    if (!frame_)
        return;
    logits_ = ownLogits_;
    sinceTouch_ += frame_->seconds;
    for (const SubjectTrack *rival : all) {
        if (rival == this || !rival->frame_ || !areNear(frame_->view, rival->frame_->view))
            continue;
        const PlaneF claim = resampleRoi(rival->ownLogits_, rival->frame_->view, frame_->view, 0);
        const PlaneF contested = greater(claim, 0.0F);
        // As a distractor too, a rival would count twice, and wear away what it carries.
        distractor_.setProbability(distractor_.probability() * (1.0F - contested));
        if (dot(contested, blur3x3(frame_->maskHistory)) > 1)
            sinceTouch_ = 0;
        // A small subject has fewer places to be, so its claim to any one of them counts for more.
        const float prior = std::log(areaOf(*rival->frame_) / areaOf(*frame_));
        const PlaneF lead = (ownLogits_ - claim + prior) * kLeadGain;
        logits_ = min(std::move(logits_), ownLogits_ + (lead - ownLogits_) * contested);
    }
    if (nearRival())
        guide_.interrupt();
    graph_.unary = resampleRoi(logits_, frame_->view, detail_.view, 0) + graph_.unary;
    if (const PlaneF *garbage = stream_.garbage()) {
        const PlaneF inside = greater(cropResize(*garbage, detail_.view), 0.5F);
        addProduct(graph_.unary, max(graph_.unary + kMaxLogit, 0.0F), inside, -1);
    }
}

/// A guide cannot tell two people apart, and would give this one whoever comes out from behind it.
bool SubjectTrack::nearRival() const
{
    return sinceTouch_ < kNearRivalSeconds;
}

void SubjectTrack::solve()
{
    if (!frame_)
        return;
    const auto &[fine, coarse] = region_;
    BackgroundModel::View &plate = detail_.plate;
    PlaneF labels = cut_.solve(graph_);
    PlaneF support = max(max(frame_->warpedMask, frame_->maskHistory), guide_.foreground(coarse));
    const bool isVerified = evidence_.isFresh();
    if (isVerified)
        support = max(std::move(support), evidence_.subjectIn(coarse));
    evidence_.endFrame();
    if (!loss_.isOccluded())
        dropNewComponents(labels, resampleRoi(support, coarse, fine, 0), fine, stream_.size());
    PlaneF softMask = resampleRoi(labels, fine, coarse, 0);
    loss_.measure(*frame_, softMask, stream_.size());
    if (isVerified && sum(softMask) > 0)
        learnFromEvidence(softMask);
    reidentifier_.measure(softMask);
    // A stroke can leave scraps of what it removes. When they go, no part is missing.
    if (corrections_.isRecent())
        reidentifier_.forgetMissing();
    if (const auto lostReason = loss_.lostReason())
        return setLost(*lostReason);
    if (!termMeans_.empty())
        quality_.update(
            {*frame_, std::move(termMeans_), logits_, softMask, distractor_.probability(), loss_});
    track_ = track_.after(*frame_, region_, std::move(graph_), std::move(softMask));
    result_ = {.view = fine,
               .picture = stream_.withoutGain(std::move(detail_.picture)),
               .labels = std::move(labels),
               .confidence = quality_.estimate(),
               .plate = stream_.withoutGain(std::move(plate.colours)),
               .plateConfidence = std::move(plate.weight),
               .logits = track_.graph.unary};
}

void SubjectTrack::update(float seconds)
{
    if (!frame_)
        return;
    const PlaneF &labels = track_.softMask;
    // Pixels that were recently foreground may be a missed part, so they are not background.
    PlaneF background = greater(kWellOutside, blur3x3(labels)) *
                        greater(-kConfidentLogit, logits_) * (1.0F - frame_->maskHistory);
    PlaneF subject = labels * greater(logits_, kConfidentLogit);
    const UpdateLabels targets{labels, std::move(subject), std::move(background),
                               seconds * loss_.learningRateScale()};
    parallelFor(static_cast<int>(cues_.size()),
                [&](int cue) { cues_[cue]->update(*frame_, targets); });
    reidentifier_.update(*frame_, labels);
    loss_.update(seconds);
}

void SubjectTrack::setPrediction(Prediction prediction)
{
    result_.source = prediction.labels.empty() ? LabelSource::Unchanged : LabelSource::Warped;
    if (result_.source == LabelSource::Unchanged)
        return;
    result_.picture = std::move(prediction.picture);
    result_.logits = std::move(prediction.logits);
    result_.labels = std::move(prediction.labels);
}

void SubjectTrack::setLost(LostReason cause)
{
    track_ = {};
    corrections_ = {};
    evidence_ = {};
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
