// SPDX-License-Identifier: MIT

#include "propagate/adaptive/adaptive_propagator.h"

#include "base/thread_pool.h"

namespace mrf {
namespace {

// The pixels in each subject's search region, relative to the preset's, for one to four subjects in
// view. More subjects than that cost more time instead, since each would get too few.
constexpr std::array kBudgetShares{1.0F, 0.6F, 0.48F, 0.4F};
// A working frame with fewer pixels than this has no detail to spare, and its shares are larger.
constexpr float kSmallFramePixels = 640 * 360;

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
    const float share = std::min(
        scale * kBudgetShares[std::clamp<ptrdiff_t>(inView, 1, kBudgetShares.size()) - 1], 1.0F);
    perSubject_ = preset_;
    perSubject_.region = {preset_.region.fine * share, preset_.region.singleScale * share};
}

SubjectTrack &AdaptivePropagator::restart(size_t subject, const Image3U8 &working,
                                          const PlaneF &mask)
{
    PlaneF covered = mask;
    for (size_t other = 0; other < subjects_.size(); ++other)
        if (other != subject && !segmentation(other).labels.empty())
            covered = max(std::move(covered), maskOf(segmentation(other), mask.size()));
    stream_.init(working, covered);
    if (!subjects_[subject])
        subjects_[subject] = std::make_unique<SubjectTrack>(stream_, perSubject_, network_);
    return *subjects_[subject];
}

void AdaptivePropagator::init(size_t subject, const Image3U8 &working, const PlaneF &mask)
{
    restart(subject, working, mask).init(mask);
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
    restart(subject, working, mask).correct(mask, strokes);
}

bool AdaptivePropagator::guide(size_t subject, const PlaneF &probability)
{
    subjects_[subject]->guide(probability);
    return true;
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
    active_.clear();
    for (size_t i = 0; i < subjects_.size(); ++i)
        if (subjects[i] && subjects_[i] && subjects_[i]->hasModel())
            active_.push_back(subjects_[i].get());
    if (active_.empty())
        return;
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
    std::vector<StreamState::Foreground> foreground;
    foreground.reserve(active_.size());
    for (const SubjectTrack *subject : active_)
        foreground.push_back({subject->track(), subject->colours()});
    parallelInvoke([&] { stream_.updateBackground(foreground, preset_.plateBandPixels); },
                   [&] {
                       for (SubjectTrack *subject : active_)
                           subject->update();
                   });
}

void AdaptivePropagator::interrupt(size_t subject)
{
    if (subjects_[subject])
        subjects_[subject]->setLost(LostReason::Interrupted);
}

void AdaptivePropagator::forget(size_t subject)
{
    active_.clear();
    subjects_[subject].reset();
    if (std::ranges::all_of(subjects_, std::logical_not<>()))
        stream_ = {};
}

const Segmentation &AdaptivePropagator::segmentation(size_t subject) const
{
    return subjects_[subject] ? subjects_[subject]->segmentation() : noSegmentation();
}

} // namespace mrf
