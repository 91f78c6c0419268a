// SPDX-License-Identifier: MIT

// The adaptive method's steps, from one frame to the next.

#include "adaptive/adaptive.h"

#include "adaptive/carry.h"
#include "adaptive/energy.h"
#include "adaptive/parts.h"
#include "image/arithmetic.h"
#include "image/filters.h"
#include "image/regions.h"
#include "parallel/team.h"

namespace mrf {
namespace {

// The log odds from which a label is certain enough to learn from.
constexpr float kSure = 0.5F;
// A pixel that looks more like a stranger's than this is not learned, even if it is labelled.
constexpr float kStrange = 0.6F;

} // namespace

void Adaptive::carry(const BytePicture &scene, float seconds)
{
    if (!identity_.known())
        return;
    viewer_.advance(scene, trail_, seconds);
    if (!trail_.empty()) {
        if (identity_.incomplete() && viewer_.knowsRoom())
            search();
        window_ = trail_.nextWindow(viewer_.size(), seconds, effort_.window);
        std::tie(now_, detail_) = viewer_.follow(trail_, window_);
        if (identity_.vanished(*now_, continuityOf(*now_)))
            lose(Loss::Vanished);
    }
    if (trail_.empty() && search()) {
        window_ = trail_.nextWindow(viewer_.size(), seconds, effort_.window);
        std::tie(now_, detail_) = viewer_.pickUp(trail_, window_);
    }
}

void Adaptive::weigh()
{
    if (!now_)
        return;
    const EnergyModel energy{cues_, weighing_};
    odds_ = energy.coarseOdds(*now_, trail_);
    if (effort_.review)
        odds_ = review_.weigh(*now_, std::move(odds_), weighing_);
    advice_.weigh(*now_, stranger_.strangeness(), odds_);
    graph_ = energy.fineGraph(*now_, detail_, odds_, trail_);
}

void Adaptive::cut()
{
    if (!now_)
        return;
    const auto &[fine, coarse] = window_;
    Plate::View &room = detail_.room;
    Field labels = cut_.solve(graph_);
    dropStrayParts(labels, reframe(max(now_->expected, now_->silhouette), coarse, fine, 0),
                   room.occupied);
    Field coverage = reframe(labels, fine, coarse, 0);
    if (const auto loss = identity_.judge(*now_, coverage, viewer_.size()))
        return lose(*loss);
    trail_ = Trail::after(*now_, window_, std::move(graph_), std::move(coverage));
    result_ = {.view = fine,
               .picture = std::move(detail_.picture),
               .labels = std::move(labels),
               .confidence = identity_.confidence(),
               .plate = std::move(room.colours),
               .plateTrust = std::move(room.trust),
               .beforePlate = std::move(room.occupied)};
}

void Adaptive::learn()
{
    if (!identity_.known())
        return;
    const ClassModel colours = colour_.memory();
    together([&] { viewer_.learnRoom(trail_, colours, effort_.plateBandPixels); },
             [&] { learnSubject(); });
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
                          now_->seconds * identity_.fitnessToLearn()};
    inParallel(static_cast<int>(cues_.size()), [&](int cue) { cues_[cue]->learn(*now_, verdict); });
    identity_.learn(now_->seconds);
}

/// Adds a figure that looks like the subject to the trail, if there is one.
bool Adaptive::search()
{
    const Sight sight = viewer_.look(Identity::searchView(viewer_.size()));
    const Field taken = trail_.coverageIn(sight.view);
    const std::optional<Field> found = identity_.find(sight, taken);
    if (!found)
        return false;
    const Window window = windowRound(sight.view.toScene(boundingBox(*found + taken)));
    const Field labels =
        max(reframe(*found, sight.view, window.fine, 0), trail_.coverageIn(window.fine));
    lose(result_.loss);
    trail_ = Trail::from(window, labels);
    return true;
}

/// Drops all that belongs to a place, and keeps what the subject and the room look like.
void Adaptive::lose(Loss cause)
{
    trail_ = {};
    advice_ = {};
    now_.reset();
    graph_ = {};
    result_ = {};
    result_.loss = cause;
    for (Cue *cue : cues_)
        cue->interrupt();
}

Window Adaptive::windowRound(const Box &subject, const Window &last) const
{
    return chooseWindow(subject, 0, viewer_.size(), effort_.window, last);
}

} // namespace mrf
