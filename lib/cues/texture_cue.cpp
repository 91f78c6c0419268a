// SPDX-License-Identifier: MIT

#include "cues/texture_cue.h"

#include "image/arithmetic.h"
#include "image/filters.h"

namespace mrf {
namespace {

constexpr float kTextureSeconds = 1.5F;
// The mean step in luma that falls near the middle bin, and the stretch that fills the last.
constexpr float kUsualRoughness = 5;
constexpr float kRoughnessStretch = 2.2F;

Bins quantiseTexture(const Field &luma)
{
    const auto roughness = [&](int dx, int dy) {
        const Field steps = smooth(smooth(absDifference(luma, neighbour(luma, dx, dy))));
        return squash(steps, kUsualRoughness) * kRoughnessStretch - 1.0F;
    };
    return quantise((smooth(luma) - kBlack) * (2 / (kWhite - kBlack)) - 1.0F, roughness(1, 0),
                    roughness(0, 1));
}

} // namespace

void TextureCue::seed(const Sight &sight, const Verdict &verdict)
{
    model_ = ClassModel::of(quantiseTexture(sight.picture[0]), verdict.subject, verdict.background);
}

void TextureCue::weigh(const Observation &now, Evidence &evidence)
{
    bins_ = quantiseTexture(now.picture[0]);
    evidence.add("texture.learned", model_.logOdds(bins_));
}

void TextureCue::learn(const Observation & /*now*/, const Verdict &verdict)
{
    model_.blend(ClassModel::of(bins_, verdict.subject, verdict.background),
                 learningRate(verdict.seconds, kTextureSeconds));
}

} // namespace mrf
