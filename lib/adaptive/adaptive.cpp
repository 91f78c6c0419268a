// SPDX-License-Identifier: MIT

#include "adaptive/adaptive.h"

#include "adaptive/carry.h"
#include "adaptive/energy.h"
#include "adaptive/parts.h"
#include "image/arithmetic.h"
#include "image/filters.h"
#include "image/reduce.h"
#include "image/regions.h"
#include "parallel/team.h"

namespace mrf {
namespace {

// Blurred labels beyond these are clear of the outline, where colours mix and seeds are off.
constexpr float kWellInside = 0.8F;
constexpr float kWellOutside = 0.1F;
// A seed's outline keeps this much say, for parts that have no inside.
constexpr float kOutlineSay = 0.05F;
// The log odds from which a label is certain enough to learn from.
constexpr float kSure = 0.5F;
// A pixel that looks more like a stranger's than this is not learned, even if it is labelled.
constexpr float kStrange = 0.6F;
// A camera slower than this, in scene pixels a second, may have come to rest.
constexpr float kRestingCamera = 8;
// A pixel whose colour has these log odds may be a missed part of the subject, so the plate never
// gains more than this confidence in it.
constexpr float kSubjectColoured = 2.5F;
constexpr float kSuspectConfidence = 0.15F;
// A correction that keeps less than this of the old and new labels together is a new subject.
constexpr float kSameSubject = 0.5F;
// One that keeps less than this shows that the cues have the subject's looks wrong.
constexpr float kSameLooks = 0.85F;
// The share of the subject that must have been shunned for the memory of strangers to be wrong.
constexpr float kLeastBefriended = 0.01F;
// The likeness of colours from which a figure that somebody else found is the subject, and the
// share of it that must stand before the plate, where that is known.
constexpr float kRecognised = 0.6F;
constexpr float kLeastOccupied = 0.4F;

Verdict verdictOfSeed(const Field &coverage)
{
    const Field blurred = smooth(coverage);
    return {coverage, above(blurred, kWellInside) + coverage * kOutlineSay,
            above(kWellOutside, blurred), 0};
}

} // namespace

void Adaptive::seed(const BytePicture &scene, const Field &subject)
{
    interrupt();
    scene_ = scene;
    plate_.seed(scene, subject);
    const Box box = boundingBox(subject);
    if (box.empty())
        return;

    const Window window = chooseWindow(box, 0, subject.size());
    const Field labels = sample(subject, window.fine);
    trail_ = Trail::from(window, labels);
    const Sight sight = look(window.coarse);
    const Verdict verdict = verdictOfSeed(trail_.coverage);
    for (Cue *cue : cues_)
        cue->seed(sight, verdict);
    identity_.seed(sight, trail_.coverage, subject.size());
    result_ = {window.fine, sample(scene, window.fine), above(labels, 0.0F), 1, {}, {}, {}};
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
        const Window window = chooseWindow(boundingBox(subject), 0, whole.size, window_);
        const Field labels = sample(subject, window.fine);
        const Trail last = std::exchange(trail_, Trail::from(window, labels));
        trail_.subjectShift = last.subjectShift;
        trail_.cameraShift = last.cameraShift;
        plate_.seed(scene, subject);
        const Sight sight = look(window.coarse);
        if (kept < kSameLooks)
            for (Cue *cue : std::array<Cue *, 3>{&colour_, &localColour_, &texture_})
                cue->seed(sight, verdictOfSeed(trail_.coverage));
        identity_.seed(sight, trail_.coverage, whole.size);
        result_ = {window.fine, sample(scene, window.fine), above(labels, 0.5F), 1, {}, {}, {}};
    }
    advice_ = std::move(advice);
    if (trail_.empty())
        return;
    // What was taken away may lie outside the new window.
    const Viewport view = chooseWindow(boundingBox(before + subject), 0, whole.size).coarse;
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
    if (!identity_.known())
        return Resemblance::Subject;
    const Sight sight = look(figure.view);
    if (!sight.room.empty() && dot(sight.room.occupied, figure.labels) <
                                   kLeastOccupied * dot(sight.room.trust, figure.labels))
        return Resemblance::Room;
    const Field colours = densityOf(sight.colours, figure.labels);
    return similarity(colours, colour_.memory().subject) > kRecognised ? Resemblance::Subject
                                                                       : Resemblance::Stranger;
}

void Adaptive::carry(const BytePicture &scene, float seconds)
{
    if (!identity_.known())
        return;
    const BytePicture lastScene = std::exchange(scene_, scene);
    const ColourMatrix lastLight = plate_.light();
    seconds_ = seconds;
    plate_.align(
        scene, [this](Point point) { return trail_.covers(point); }, seconds);

    if (!trail_.empty()) {
        if (identity_.incomplete() && plate_.usable())
            search();
        follow(lastScene, lastLight);
        if (const auto step = plate_.usable() ? std::nullopt : exposureStepOf(*now_)) {
            plate_.relight(*step);
            follow(lastScene, lastLight);
        }
        if (identity_.vanished(*now_, continuityOf(*now_)))
            interrupt();
    }
    if (trail_.empty() && search())
        follow(scene_, plate_.light());
}

void Adaptive::weigh()
{
    if (!now_)
        return;
    const EnergyModel energy{cues_, weighing_};
    odds_ = energy.coarseOdds(*now_, trail_);
    advice_.weigh(*now_, stranger_.strangeness(), odds_);
    graph_ = energy.fineGraph(*now_, detail_, odds_, trail_);
}

void Adaptive::cut()
{
    if (!now_)
        return;
    Field labels = cut_.solve(graph_);
    dropStrayParts(labels,
                   reframe(max(now_->expected, now_->silhouette), window_.coarse, window_.fine, 0),
detail_.room.occupied);
    Field coverage = reframe(labels, window_.fine, window_.coarse, 0);
    const float confidence = identity_.judge(*now_, coverage, scene_[0].size());
    if (confidence == 0) {
        interrupt();
        return;
    }
    trail_ = Trail::after(*now_, window_, std::move(graph_), std::move(coverage));
    result_ = {window_.fine,       std::move(detail_.picture),      std::move(labels),
               confidence,         std::move(detail_.room.colours), std::move(detail_.room.trust),
               std::move(detail_.room.occupied)};
}

void Adaptive::learn()
{
    if (!identity_.known())
        return;
    const ClassModel colours = colour_.memory();
    together([&] { learnRoom(colours); }, [&] { learnSubject(); });
}

void Adaptive::learnSubject()
{
    if (!now_)
        return;
    const Field &labels = trail_.coverage;
    // What the subject covered a moment ago may be a part that was missed.
    Field background =
        above(kWellOutside, smooth(labels)) * above(-kSure, odds_) * (1.0F - now_->silhouette);
    Field subject = labels * above(odds_, kSure) * above(kStrange, stranger_.strangeness());
    const Verdict verdict{labels, std::move(subject), std::move(background),
                          seconds_ * identity_.fitnessToLearn()};
    inParallel(static_cast<int>(cues_.size()), [&](int cue) { cues_[cue]->learn(*now_, verdict); });
    identity_.learn(seconds_);
}

void Adaptive::interrupt()
{
    trail_ = {};
    advice_ = {};
    now_.reset();
    graph_ = {};
    result_ = {};
    for (Cue *cue : cues_)
        cue->interrupt();
}

Sight Adaptive::look(const Viewport &view) const
{
    return sightOf(view, sample(scene_, view), plate_.under(view));
}

Sight Adaptive::sightOf(const Viewport &view, Picture picture, Plate::Patch behind) const
{
    Bins colours = coloursOf(picture);
    Plate::View room = plate_.compare(std::move(behind), picture, view.step);
    return {view, std::move(picture), std::move(colours), std::move(room)};
}

Bins Adaptive::coloursOf(const Picture &picture) const
{
    return quantiseColours(picture, invert(plate_.light()));
}

void Adaptive::follow(const BytePicture &lastScene, const ColourMatrix &lastLight)
{
    window_ = trail_.nextWindow(scene_[0].size(), seconds_);
    const auto &[fine, coarse] = window_;
    const Viewport coarsely{0, 0, coarse.step / fine.step, coarse.size};
    Picture picture;
    Picture last;
    Plate::Patch behind;
    Picture small;
    Plate::Patch smallBehind;
    together(
        [&] {
            behind = plate_.under(fine);
            if (!behind.empty())
                smallBehind = {sample(behind.colours, coarsely), sample(behind.trust, coarsely)};
        },
        [&] {
            picture = sample(scene_, fine);
            small = sample(picture, coarsely);
        },
        [&] {
            last = sample(lastScene, coarse);
            if (lastLight != plate_.light())
                last = recolour(std::move(last), compose(plate_.light(), invert(lastLight)));
        });
    together(
        [&] {
            now_ = observe(sightOf(coarse, std::move(small), std::move(smallBehind)),
                           std::move(last), trail_, seconds_);
        },
        [&] { detail_ = sightOf(fine, std::move(picture), std::move(behind)); });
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

/// Adds a figure that looks like the subject to the trail, if there is one.
bool Adaptive::search()
{
    const Size scene = scene_[0].size();
    const Sight sight = look(Identity::searchView(scene));
    const auto known = [this](const Viewport &view) {
        return trail_.empty() ? Field(view.size, 0)
                              : reframe(trail_.coverage, trail_.window.coarse, view, 0);
    };
    const Field taken = known(sight.view);
    const std::optional<Field> found = identity_.find(sight, taken);
    if (!found)
        return false;
    const Window window = chooseWindow(sight.view.toScene(boundingBox(*found + taken)), 0, scene);
    const Field labels = max(reframe(*found, sight.view, window.fine, 0), known(window.fine));
    interrupt();
    trail_ = Trail::from(window, labels);
    return true;
}

void Adaptive::learnRoom(const ClassModel &colours)
{
    // A cut-away or a covered lens must not replace the room.
    const bool atRest = !trail_.empty() && trail_.cameraShift.length() < kRestingCamera;
    if (!plate_.usable() && !atRest)
        return;
    const Viewport view = plate_.nextBand();
    const Picture band = sample(scene_, view);
    Field clear(view.size, 1);
    if (!trail_.empty())
        clear =
            above(kWellOutside, reframe(smooth(trail_.coverage), trail_.window.coarse, view, 0));
    const Field suspect = above(colours.logOdds(coloursOf(band)), kSubjectColoured);
    plate_.learn(band, clear, 1.0F - suspect * (1 - kSuspectConfidence), seconds_);
}

} // namespace mrf
