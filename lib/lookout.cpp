// SPDX-License-Identifier: MIT

#include "lookout.h"

#include "image/arithmetic.h"
#include "image/reduce.h"

namespace mrf {
namespace {

// After a loss, the method's own search has this long before the scout joins in; and this long
// before a face, a motion or a region that is not recognised becomes the subject.
constexpr float kOwnSearchSeconds = 0.2F;
constexpr float kLoyalSeconds = 1;
// The pause after a find that was turned down.
constexpr float kRetrySeconds = 0.2F;
// The log odds of a guide's opinion, when a subject is taken from it.
constexpr float kGuideOdds = 3;
constexpr size_t kFiguresTried = 2;

} // namespace

void Lookout::consult(const Scene &scene, BytePlane guide, Pursuit &pursuit)
{
    strangers_.pass(scene.seconds);
    retrySeconds_ -= scene.seconds;
    lostSeconds_ = pursuit.tracking() ? 0 : lostSeconds_ + scene.seconds;
    const bool wanted = !pursuit.tracking() && retrySeconds_ <= 0 &&
                        (!pursuit.begun() || lostSeconds_ > kOwnSearchSeconds);
    auto [sketch, opinion] =
        scout_.look(scouting_, scene.picture, scene.factor, scene.seconds, wanted);
    if (sketch)
        offer(scene, std::move(*sketch), lostSeconds_ > kLoyalSeconds, pursuit);
    if (guide.empty())
        guide = std::move(opinion);
    if (guide.empty() || pursuit.drafting())
        return;

    const Field belief = toField(resize(guide, scene.size())) / 255.0F;
    if (pursuit.tracking()) {
        const Field own = strangers_(belief, subjectOf(pursuit.segmentation(), scene.size()));
        if (!own.empty())
            pursuit.steer(scene, own);
        return;
    }
    for (const Field &figure : figuresOf(belief, kFiguresTried))
        if (auto found = sketchOpinion(figure, kGuideOdds);
            found && offer(scene, std::move(*found), false, pursuit))
            return;
}

bool Lookout::offer(const Scene &scene, Sketch sketch, bool strangerWillDo, Pursuit &pursuit)
{
    const bool adopted = pursuit.adopt(scene, std::move(sketch), strangerWillDo);
    if (!adopted)
        retrySeconds_ = kRetrySeconds;
    return adopted;
}

void Lookout::reset()
{
    scout_.interrupt();
    strangers_ = {};
    lostSeconds_ = retrySeconds_ = 0;
}

} // namespace mrf
