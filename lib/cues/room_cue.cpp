// SPDX-License-Identifier: MIT

#include "cues/room_cue.h"

#include "image/arithmetic.h"
#include "image/filters.h"

namespace mrf {
namespace {

constexpr float kStrangerSeconds = 0.3F;

} // namespace

void RoomCue::weigh(const Observation &now, Evidence &evidence)
{
    const Field &trust = now.room.trust;
    if (trust.empty()) {
        interrupt();
        return;
    }
    const Field differs = squash(logRatio(now.room.mismatch + 0.2F, 1.7F), 0.7F);
    evidence.add("room.known", trust);
    evidence.add("room.differs", differs * trust);
    evidence.add("room.around", spread(differs, 2) * trust);
    evidence.add("room.expected", squash(now.depth, 2.0F) * trust);
    evidence.add("room.far", min(now.depth, 0.0F) * trust * 0.1F);
    stranger_ = now.carry(stranger_, 0);
    evidence.add("room.stranger", spread(stranger_, 4) * max(differs, 0.0F));
}

void RoomCue::refine(const Sight &detail, Evidence &evidence)
{
    const Field &trust = detail.room.trust;
    if (trust.empty())
        return;
    const Field differs = squash(logRatio(detail.room.mismatch + 0.2F, 1.7F), 0.7F);
    evidence.add("fine.roomKnown", trust);
    evidence.add("fine.room", differs * trust);
}

void RoomCue::learn(const Observation &now, const Verdict &verdict)
{
    if (stranger_.empty())
        return;
    const Field present = above(now.room.mismatch, 2.0F) * now.room.trust * verdict.background;
    addScaled(stranger_, present - stranger_, learningRate(now.seconds, kStrangerSeconds));
}

} // namespace mrf
