// SPDX-License-Identifier: MIT

// How the adaptive method takes outside word: seeds, corrections and guides.

#include "adaptive/adaptive.h"

#include "image/arithmetic.h"
#include "image/filters.h"
#include "image/reduce.h"
#include "image/regions.h"

namespace mrf {
namespace {

// A seed's outline keeps this much say, for parts that have no inside.
constexpr float kOutlineSay = 0.05F;
// A correction that keeps less than this of the old and new labels together is a new subject.
constexpr float kSameSubject = 0.5F;
// One that keeps less than this shows that the cues have the subject's looks wrong.
constexpr float kSameLooks = 0.85F;
// The share of the subject that must have been shunned for the memory of strangers to be wrong.
constexpr float kLeastBefriended = 0.01F;

Verdict verdictOfSeed(const Field &coverage)
{
    const Field blurred = smooth(coverage);
    return {coverage, above(blurred, kWellInside) + coverage * kOutlineSay,
            above(kWellOutside, blurred), 0};
}

} // namespace

void Adaptive::seed(const BytePicture &scene, const Field &subject)
{
    lose(Loss::EmptySeed);
    viewer_.seed(scene, subject);
    const Box box = boundingBox(subject);
    if (box.empty())
        return;

    const Sight sight = startFrom(subject, windowRound(box));
    result_.labels = above(result_.labels, 0.0F);
    const Verdict verdict = verdictOfSeed(trail_.coverage);
    for (Cue *cue : cues_)
        cue->seed(sight, verdict);
    identity_.seed(sight, trail_.coverage, subject.size());
}

void Adaptive::correct(const BytePicture &scene, const Field &subject, const Field &strokes)
{
    const Viewport whole = Viewport::covering(subject.size(), 1);
    const Field before = result_.labels.empty()
                             ? Field(whole.size, 0)
                             : above(reframe(result_.labels, result_.view, whole, 0), 0.5F);
    Advice advice = std::move(advice_);
    const float kept = weightedMean(before * subject, max(before, subject));
    // A seed's frame has taught nothing yet but the mistake.
    if (!now_ || kept <= kSameSubject) {
        seed(scene, subject);
    } else {
        befriend(sample(max(subject - before, 0.0F), now_->view));
        viewer_.seed(scene, subject);
        const Trail last = std::move(trail_);
        const Sight sight = startFrom(subject, windowRound(boundingBox(subject), window_));
        result_.labels = above(result_.labels, 0.5F);
        trail_.subjectShift = last.subjectShift;
        trail_.cameraShift = last.cameraShift;
        if (kept < kSameLooks)
            for (Cue *cue : std::array<Cue *, 3>{&colour_, &localColour_, &texture_})
                cue->seed(sight, verdictOfSeed(trail_.coverage));
        identity_.seed(sight, trail_.coverage, whole.size);
    }
    advice_ = std::move(advice);
    if (trail_.empty())
        return;
    // What was taken away may lie outside the new window.
    const Viewport view = windowRound(boundingBox(before + subject)).coarse;
    advice_.pin(view, sample(limit(subject - before + strokes, 1.0F), view));
}

bool Adaptive::guide(const Field &opinion)
{
    if (trail_.empty())
        return true;
    const Viewport &view = trail_.window.coarse;
    advice_.hear(view, sample(opinion, view), trail_.coverage);
    if (now_)
        befriend(advice_.insisted(now_->view));
    return true;
}

Resemblance Adaptive::recognise(const Segmentation &figure) const
{
    return identity_.known() ? identity_.recognise(viewer_.look(figure.view), figure.labels)
                             : Resemblance::Subject;
}

/// Makes `subject` the trail and the result, whose labels are left soft. Returns the coarse sight.
Sight Adaptive::startFrom(const Field &subject, const Window &window)
{
    Field labels = sample(subject, window.fine);
    trail_ = Trail::from(window, labels);
    result_ = {window.fine, viewer_.picture(window.fine), std::move(labels), 1, {}, {}, {}};
    Sight sight = viewer_.look(window.coarse);
    review_.seed(sight, trail_.coverage);
    return sight;
}

/// A part that a seed missed may have been taken for a stranger, which only outside word can undo.
void Adaptive::befriend(const Field &vouched)
{
    const Field subject = max(now_->expected, vouched);
    if (dot(vouched, stranger_.strangeness()) <= kLeastBefriended * sum(subject))
        return;
    const Verdict verdict{subject, subject, above(kWellOutside, smooth(subject)), 0};
    stranger_.seed(*now_, verdict);
    colour_.seed(*now_, verdict);
}

} // namespace mrf
