// SPDX-License-Identifier: MIT

#include "adaptive/adaptive.h"

#include "adaptive/energy.h"
#include "adaptive/search.h"
#include "adaptive/window.h"
#include "image/arithmetic.h"
#include "image/filters.h"
#include "image/reduce.h"
#include "image/regions.h"

namespace mrf {
namespace {

constexpr float kNearKernel = 20;
constexpr float kNearReach = 5;
constexpr float kSeedOdds = 8;
constexpr float kLean = 0;
constexpr float kStillCamera = 8;
constexpr float kSure = 0.5F;
constexpr float kLostLikeness = 0.3F;
constexpr float kPartSupport = 0.1F;

} // namespace

Adaptive::Adaptive(const Weights &weights, TermObserver observer)
    : weights_(weights), observer_(std::move(observer))
{
}

Sight Adaptive::look(const Viewport &view) const
{
    Picture picture = sample(scene_, view);
    Bins colours = quantiseColours(plate_.inFirstLight(picture));
    Plate::View room = plate_.compare(picture, view);
    return {view, std::move(picture), std::move(colours), std::move(room)};
}

void Adaptive::seed(const BytePicture &scene, const Field &subject)
{
    scene_ = scene;
    interrupt();
    plate_.reset(scene, subject);
    const Box box = boundingBox(subject);
    if (box.empty())
        return;
    const Window window = chooseWindow(box, 0, subject.size());
    const Sight sight = look(window.coarse);
    const Field labels = sample(subject, sight.view);
    const Field blurred = smooth(labels);
    const Verdict verdict{labels, above(blurred, 0.8F) + labels * 0.05F, above(0.1F, blurred), 0};
    for (Cue *cue : cues())
        cue->seed(sight, verdict);
    usualArea_ = sum(subject);
    seededParts_ = parts_ = std::ranges::count_if(
        findRegions(subject), [&](const Region &r) { return r.area > 0.1F * usualArea_; });
    start(window, sample(subject, window.fine));
    result_ = {window.fine, sample(scene, window.fine), above(trail_.labels, 0.0F), 1, {}, {}};
}

void Adaptive::start(const Window &window, const Field &labels)
{
    trail_ = {window,
              labels,
              {(labels * 2.0F - 1.0F) * kSeedOdds, {}, {}, {}, {}},
              reframe(labels, window.fine, window.coarse, 0),
              {},
              {}};
}

void Adaptive::interrupt()
{
    trail_ = {};
    result_ = {};
    for (Cue *cue : cues())
        cue->interrupt();
}

void Adaptive::search()
{
    if (usualArea_ == 0)
        return;
    const Sight sight = look(searchView(scene_[0].size()));
    const Field taken = lost() ? Field(sight.view.size, 0)
                               : reframe(trail_.labels, trail_.window.fine, sight.view, 0);
    const auto found = findSubject(sight, sight.room, colour_.memory(), taken, usualArea_ * 0.04F);
    if (!found)
        return;
    Box box = sight.view.toScene(boundingBox(*found));
    if (!lost())
        box = box.joined(trail_.window.fine.toScene(boundingBox(trail_.labels)));
    const Window window = chooseWindow(box, 0, scene_[0].size());
    const Viewport view = window.fine;
    Field labels = reframe(*found, sight.view, view, 0);
    if (!lost())
        labels = max(labels, reframe(trail_.labels, trail_.window.fine, view, 0));
    interrupt();
    start(window, labels);
}

void Adaptive::carry(const BytePicture &scene, float seconds)
{
    BytePicture lastScene = std::exchange(scene_, scene);
    seconds_ = seconds;
    now_.reset();
    plate_.align(scene, seconds, lastScene);
    if (lost()) {
        search();
        if (lost())
            return;
        lastScene = scene;
    } else if (parts_ < seededParts_ && plate_.usable()) {
        search();
    }
    Box box = trail_.window.fine.toScene(boundingBox(trail_.labels));
    if (box.empty())
        box = trail_.window.fine.toScene(Box::of(trail_.window.fine.size));
    window_ =
        chooseWindow(box, trail_.subjectShift.length() * seconds, scene[0].size(), trail_.window);
    now_ = observe(look(window_.coarse), lastScene, trail_, seconds);
    result_.view = window_.fine;
}

void Adaptive::weigh()
{
    if (!now_)
        return;
    const Observation &now = *now_;
    const PermeabilityFilter filter(now.contrast, kNearKernel, kNearReach);
    Evidence evidence(now.view.size, weights_, observer_);
    carryEnergy(now, filter,
                reframe(trail_.graph.unary, trail_.window.fine, trail_.window.coarse, 0), evidence);
    for (Cue *cue : cues())
        cue->weigh(now, evidence);
    Evidence shared(now.view.size, weights_, observer_);
    shareEvidence(now, filter, evidence.logOdds(), shared);
    odds_ = shared.logOdds();

    detail_ = look(window_.fine);
    Evidence fine(window_.fine.size, weights_, observer_);
    GridGraph graph = refineGraph(now, detail_, odds_, trail_, fine);
    for (Cue *cue : cues())
        cue->refine(detail_, fine);
    graph.unary = fine.logOdds() + kLean;
    trail_.graph = std::move(graph);
}

void Adaptive::cut()
{
    if (!now_)
        return;
    const Observation &now = *now_;
    Field labels = cut_.solve(trail_.graph);
    const Field expected = reframe(now.expected, window_.coarse, window_.fine, 0);
    parts_ = 0;
    const float total = sum(labels);
    for (const Region &region : findRegions(labels)) {
        if (region.sumOf(expected) < kPartSupport * region.area)
            region.paint(labels, 0);
        else if (region.area > 0.05F * total)
            ++parts_;
    }
    Field fineLabels = std::move(labels);
    labels = reframe(fineLabels, window_.fine, window_.coarse, 0);
    const float area = sum(labels);
    const ClassModel memory = colour_.memory();
    const float likeness = similarity(densityOf(now.colours, labels), memory.subject());
    const float continuity = dot(now.trust, labels) / (area + 1);
    if (area == 0 || likeness < kLostLikeness) {
        interrupt();
        now_.reset();
        return;
    }
    const Field outside = 1.0F - labels;
    const auto meanShift = [&](const Flow &flow, const Field &where) {
        return Point{dot(flow.x, where), dot(flow.y, where)} *
               (now.view.step / (sum(where) + 1) / std::max(seconds_, 1e-3F));
    };
    trail_.subjectShift = meanShift(now.motion.measured, labels);
    trail_.cameraShift = meanShift(now.motion.background, outside);
    trail_.window = window_;
    trail_.coverage = labels;
    trail_.labels = fineLabels;
    result_ = {window_.fine, std::move(detail_.picture),      std::move(fineLabels),
               likeness,     std::move(detail_.room.colours), std::move(detail_.room.trust)};
}

void Adaptive::learn()
{
    learnRoom();
    if (!now_)
        return;
    const Field &labels = trail_.coverage;
    const Field &odds = odds_;
    const Verdict verdict{labels, labels * above(odds, kSure),
                          above(0.1F, smooth(labels)) * above(-kSure, odds), seconds_};
    for (Cue *cue : cues())
        cue->learn(*now_, verdict);
    usualArea_ +=
        learningRate(seconds_, 5) * (sum(labels) * now_->view.step * now_->view.step - usualArea_);
}

void Adaptive::learnRoom()
{
    if (usualArea_ == 0 || (!plate_.usable() && trail_.cameraShift.length() > kStillCamera))
        return;
    const Sight band = look(plate_.nextBand());
    Field clear(band.view.size, 1);
    if (!lost())
        clear = above(0.05F, reframe(smooth(trail_.coverage), trail_.window.coarse, band.view, 0));
    const Field ceiling = 1.0F - above(colour_.memory().logOdds(band.colours), 2.5F) * 0.85F;
    plate_.learn(band.picture, clear, ceiling, seconds_);
}

} // namespace mrf
