// SPDX-License-Identifier: MIT

#include "cues/texture_cue.h"

#include "image/arithmetic.h"
#include "image/filters.h"

namespace mrf {
namespace {

constexpr float kTextureSeconds = 1.5F;

Bins quantiseTexture(const Field &luma)
{
    const auto roughness = [&](int dx, int dy) {
        return squash(smooth(smooth(absDifference(luma, neighbour(luma, dx, dy)))), 5.0F) * 2.2F -
               1.0F;
    };
    return quantise((smooth(luma) - 126.0F) * (1 / 110.0F), roughness(1, 0), roughness(0, 1));
}

} // namespace

void TextureCue::seed(const Sight &sight, const Verdict &verdict)
{
    model_.blend({quantiseTexture(sight.picture[0]), verdict.subject, verdict.background}, 0.5F);
}

void TextureCue::weigh(const Observation &now, Evidence &evidence)
{
    bins_ = quantiseTexture(now.picture[0]);
    const Field odds = model_.logOdds(bins_);
    evidence.add("texture.learned", odds);
}

void TextureCue::learn(const Observation & /*now*/, const Verdict &verdict)
{
    model_.blend({bins_, verdict.subject, verdict.background},
                 learningRate(verdict.seconds, kTextureSeconds));
}

} // namespace mrf
