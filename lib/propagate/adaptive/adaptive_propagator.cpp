// SPDX-License-Identifier: MIT

#include "propagate/adaptive/adaptive_propagator.h"

#include "base/thread_pool.h"

namespace mrf {
namespace {

// The pixels in each subject's search region, relative to the preset's, for one to four subjects in
// view. Up to a crowd, more cost more time instead. A crowd's small subjects share a total.
constexpr std::array kBudgetShares{1.0F, 0.6F, 0.48F, 0.4F};
constexpr float kCrowd = 8;
// A working frame with fewer pixels than this has no detail to spare, and its shares are larger.
constexpr float kSmallFramePixels = 640 * 360;

/// Either every subject in view is predicted, or none is.
bool predictAll(std::span<SubjectTrack *const> subjects, const Image3U8 &working)
{
    std::vector<std::pair<SubjectTrack *, Prediction>> predictions;
    for (SubjectTrack *subject : subjects) {
        if (subject->track().empty())
            continue;
        std::optional<Prediction> prediction = predict(subject->segmentation(), working);
        if (!prediction)
            return false;
        predictions.emplace_back(subject, std::move(*prediction));
    }
    for (auto &[subject, prediction] : predictions)
        subject->setPrediction(std::move(prediction));
    return !predictions.empty();
}

} // namespace

void AdaptivePropagator::configure(const PresetParams &preset)
{
    preset_ = preset;
    shareBudget();
}

void AdaptivePropagator::shareBudget()
{
    const ptrdiff_t inView = std::ranges::count_if(
        subjects_, [](const auto &subject) { return subject && !subject->track().empty(); });
    const float scale =
        std::max(kSmallFramePixels / static_cast<float>(stream_.size().area() + 1), 1.0F);
    const float each = kBudgetShares[std::clamp<ptrdiff_t>(inView, 1, kBudgetShares.size()) - 1] *
                       kCrowd / std::max(static_cast<float>(inView), kCrowd);
    const float share = std::min(scale * each, 1.0F);
    perSubject_ = preset_;
    perSubject_.region = {preset_.region.fine * share, preset_.region.singleScale * share};
}

void AdaptivePropagator::setGarbage(std::shared_ptr<const PlaneF> garbage)
{
    if (garbage.get() != stream_.garbage())
        finishFrame();
    stream_.setGarbage(std::move(garbage));
}

void AdaptivePropagator::setPlate(const AlignedPlate &plate)
{
    finishFrame();
    if (plate.logits.size() == stream_.size())
        stream_.setPlate(plate, withOthers(PlaneF(stream_.size(), 0), subjects_.size()));
}

PlaneF AdaptivePropagator::withOthers(PlaneF mask, size_t except) const
{
    const Size size = mask.size();
    for (size_t other = 0; other < subjects_.size(); ++other)
        if (other != except && !segmentation(other).labels.empty())
            mask = max(std::move(mask), maskOf(segmentation(other), size));
    return mask;
}

SubjectTrack &AdaptivePropagator::restart(size_t subject, const Image3U8 &working,
                                          const PlaneF &mask)
{
    solvePredicted(working, subject);
    finishFrame();
    scheduler_.noteSolved(0);
    stream_.init(working, withOthers(mask, subject));
    if (!subjects_[subject])
        subjects_[subject] = std::make_unique<SubjectTrack>(stream_, perSubject_, network_);
    return *subjects_[subject];
}

/// The stream's frame is shared, so no track may stay behind on an earlier one when it moves on.
void AdaptivePropagator::solvePredicted(const Image3U8 &working, size_t except)
{
    SubjectSet others = std::exchange(predicted_, {});
    others.reset(except);
    if (others.none())
        return;
    finishFrame();
    propagate(others, working, 0);
    addUnaries();
    solve();
    update();
}

void AdaptivePropagator::init(size_t subject, const Image3U8 &working, const PlaneF &mask)
{
    restart(subject, working, mask).init(withoutGarbage(mask, stream_.garbage()));
}

void AdaptivePropagator::initFromEstimate(size_t subject, const Image3U8 &working,
                                          const PlaneF &mask)
{
    init(subject, working, mask);
    subjects_[subject]->distrustSeed();
}

void AdaptivePropagator::correct(size_t subject, const Image3U8 &working, const PlaneF &mask,
                                 const PlaneF &strokes)
{
    restart(subject, working, mask).correct(withoutGarbage(mask, stream_.garbage()), strokes);
}

bool AdaptivePropagator::guide(size_t subject, const PlaneF &probability, GuideSource source)
{
    subjects_[subject]->guide(probability, source);
    return true;
}

void AdaptivePropagator::addEvidence(size_t subject, PlaneF &&logits)
{
    if (!subjects_[subject] || !subjects_[subject]->hasModel())
        return;
    finishFrame();
    subjects_[subject]->addEvidence(std::move(logits));
}

std::optional<Reidentification> AdaptivePropagator::reidentify(size_t subject,
                                                               const Segmentation &candidate) const
{
    if (!subjects_[subject] || !subjects_[subject]->hasModel())
        return std::nullopt;
    return subjects_[subject]->reidentify(candidate);
}

void AdaptivePropagator::propagate(SubjectSet subjects, const Image3U8 &working, float seconds)
{
    std::vector<SubjectTrack *> next;
    for (size_t i = 0; i < subjects_.size(); ++i)
        if (subjects[i] && subjects_[i] && subjects_[i]->hasModel())
            next.push_back(subjects_[i].get());
    // An update touches only the models, and a prediction only the results.
    const bool mayPredict = scheduler_.mayPredict(seconds);
    bool isPredicted = false;
    parallelInvoke([&] { isPredicted = mayPredict && predictAll(next, working); },
                   [&] { runPendingUpdate(); });
    active_ = std::move(next);
    predicted_.reset();
    if (active_.empty())
        return scheduler_.stopPredicting();
    if (isPredicted) {
        const bool isWarped = std::ranges::any_of(active_, [](const SubjectTrack *subject) {
            return subject->segmentation().source == LabelSource::Warped;
        });
        active_.clear();
        for (size_t i = 0; i < subjects_.size(); ++i)
            predicted_[i] = subjects[i] && !segmentation(i).labels.empty();
        return scheduler_.notePredicted(seconds, isWarped);
    }
    seconds = scheduler_.noteSolved(seconds);
    shareBudget();
    const auto isCovered = [&](Point point) {
        return std::ranges::any_of(
            active_, [&](const SubjectTrack *subject) { return subject->track().covers(point); });
    };
    stream_.advance(working, isCovered, seconds);
    for (SubjectTrack *subject : active_)
        subject->propagate(seconds, active_);
}

void AdaptivePropagator::addUnaries()
{
    for (SubjectTrack *subject : active_)
        subject->computeLogits();
    for (SubjectTrack *subject : active_)
        subject->addUnaries(active_);
}

void AdaptivePropagator::solve()
{
    parallelFor(static_cast<int>(active_.size()), [&](int index) { active_[index]->solve(); });
}

void AdaptivePropagator::update()
{
    if (active_.empty())
        return;
    const auto lost = [](const SubjectTrack *subject) { return subject->track().empty(); };
    const auto slow = [&](const SubjectTrack *subject) {
        return lost(subject) || subject->isSlow();
    };
    if (!std::ranges::all_of(active_, lost) && std::ranges::all_of(active_, slow))
        return scheduler_.startPredicting(preset_.warpedFrames);
    const std::vector<StreamState::Foreground> subjects = foreground();
    parallelInvoke(
        [&] { stream_.updateBackground(subjects, preset_.plateBandPixels, stream_.seconds()); },
        [&] { updateSubjects(stream_.seconds()); });
}

void AdaptivePropagator::runPendingUpdate()
{
    const FrameScheduler::Update due = scheduler_.takePendingUpdate();
    const float bothTurns = 2 * stream_.seconds();
    if (due == FrameScheduler::Update::Background)
        stream_.updateBackground(foreground(), preset_.plateBandPixels, bothTurns);
    else if (due == FrameScheduler::Update::Subjects)
        updateSubjects(bothTurns);
}

void AdaptivePropagator::finishFrame()
{
    scheduler_.stopPredicting();
    runPendingUpdate();
}

void AdaptivePropagator::updateSubjects(float seconds)
{
    for (SubjectTrack *subject : active_)
        subject->update(seconds);
}

std::vector<StreamState::Foreground> AdaptivePropagator::foreground() const
{
    std::vector<StreamState::Foreground> all;
    all.reserve(active_.size());
    for (const SubjectTrack *subject : active_)
        all.push_back({subject->track(), subject->colours()});
    return all;
}

void AdaptivePropagator::interrupt(size_t subject)
{
    finishFrame();
    predicted_.reset(subject);
    if (subjects_[subject])
        subjects_[subject]->setLost(LostReason::Interrupted);
}

void AdaptivePropagator::returnToSeed(size_t subject)
{
    interrupt(subject);
    if (subjects_[subject])
        subjects_[subject]->returnToSeed();
}

void AdaptivePropagator::forget(size_t subject)
{
    finishFrame();
    active_.clear();
    predicted_.reset(subject);
    subjects_[subject].reset();
    if (std::ranges::all_of(subjects_, std::logical_not<>()))
        stream_.forget();
}

const Segmentation &AdaptivePropagator::segmentation(size_t subject) const
{
    return subjects_[subject] ? subjects_[subject]->segmentation() : noSegmentation();
}

} // namespace mrf
