// SPDX-License-Identifier: MIT

#include "adaptive/identity.h"

#include "adaptive/parts.h"
#include "image/arithmetic.h"
#include "image/filters.h"
#include "image/regions.h"
#include "ramp.h"

namespace mrf {
namespace {

// Likeness is the Bhattacharyya coefficient of some pixels' colours and the subject's.
constexpr Ramp kConfidence{0.35F, 0.9F};
constexpr Ramp kLearning{0.5F, 0.7F};
// A figure must be this like the subject to be taken for it.
constexpr float kSameSubject = 0.78F;
// The subject has vanished if in one frame its likeness falls to this share, and its fine
// structure matches less than this.
constexpr float kSuddenFall = 0.8F;
constexpr float kBrokenStructure = 0.6F;
// Labels on this share of the scene are a flood, unless the subject usually has half as much.
constexpr float kFlood = 0.85F;
constexpr float kAreaSeconds = 5;
// The remains of a subject that is leaving would teach the cues only its last colours.
constexpr Ramp kWholeness{0.1F, 0.6F};

constexpr float kSearchPixels = 20000;
// A candidate pixel has at least these log odds by its colour; and no pixel has more say than this.
constexpr float kCandidateOdds = 0.7F;
constexpr float kMostSay = 2;
// The least share of its usual area at which the subject is recognised.
constexpr float kLeastShowing = 0.04F;
// Only the largest few figures are worth a histogram.
constexpr size_t kCandidates = 4;

/// 1 where somebody may be: by the plate where it is known, else by colour.
Field candidatePixels(const Sight &sight, const ClassModel &memory)
{
    Field odds = limit(memory.logOdds(sight.colours) - kCandidateOdds, kMostSay);
    if (!sight.room.empty())
        odds = odds * (1.0F - sight.room.trust) +
               (sight.room.occupied() * 2.0F - sight.room.trust) * kMostSay;
    return above(smooth(odds), 0.0F);
}

} // namespace

void Identity::seed(const Sight &sight, const Field &labels, Size scene)
{
    sceneArea_ = static_cast<float>(scene.area());
    area_ = sum(labels) * sight.view.step * sight.view.step / sceneArea_;
    judge(sight, labels);
    seededParts_ = parts_;
}

float Identity::likenessOf(const Sight &sight, const Field &pixels) const
{
    return similarity(densityOf(sight.colours, pixels), colours_.memory().subject);
}

bool Identity::vanished(const Observation &now, float continuity) const
{
    return continuity < kBrokenStructure && likenessOf(now, now.expected) < kSuddenFall * likeness_;
}

float Identity::judge(const Sight &sight, const Field &labels)
{
    lastArea_ = sum(labels) * sight.view.step * sight.view.step / sceneArea_;
    likeness_ = likenessOf(sight, labels);
    parts_ = countParts(labels);
    return lastArea_ > std::max(kFlood, 2 * area_) ? 0 : kConfidence(likeness_);
}

float Identity::fitnessToLearn() const
{
    return kLearning(likeness_) * kWholeness(lastArea_ / area_);
}

void Identity::learn(float seconds)
{
    area_ += learningRate(seconds * kLearning(likeness_), kAreaSeconds) * (lastArea_ - area_);
}

Viewport Identity::searchView(Size scene)
{
    return Viewport::covering(
        scene, std::ceil(std::sqrt(static_cast<float>(scene.area()) / kSearchPixels)));
}

std::optional<Field> Identity::find(const Sight &sight, const Field &taken) const
{
    const auto pixels = static_cast<float>(sight.view.size.area());
    std::vector<Region> figures = findRegions(candidatePixels(sight, colours_.memory()));
    std::erase_if(figures, [&](const Region &figure) {
        const float area = static_cast<float>(figure.area) / pixels;
        return area < kLeastShowing * area_ || area > std::max(kFlood, 2 * area_) ||
               figure.sumOf(taken) > 0;
    });
    std::ranges::stable_sort(figures, std::greater<>(), &Region::area);
    figures.resize(std::min(figures.size(), kCandidates));

    std::optional<Field> found;
    float best = kSameSubject;
    for (const Region &figure : figures) {
        Field mask(sight.view.size, 0);
        figure.paint(mask, 1);
        const float likeness = likenessOf(sight, mask);
        if (likeness > best) {
            best = likeness;
            found = std::move(mask);
        }
    }
    return found;
}

} // namespace mrf
