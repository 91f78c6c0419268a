// SPDX-License-Identifier: MIT

#include "propagate/adaptive/cues/texture_cue.h"

#include "image/arithmetic.h"
#include "image/filters.h"

namespace mrf {
namespace {

constexpr float kTextureSeconds = 1.5F;
// The mean luma gradient that falls near the middle bin, and the gain that fills the last bin.
constexpr float kTypicalGradient = 5;
constexpr float kGradientGain = 2.2F;

Bins quantiseTexture(const PlaneF &luma)
{
    const auto gradient = [&](int dx, int dy) {
        const PlaneF steps = blur3x3(blur3x3(absDifference(luma, shifted(luma, dx, dy))));
        return softsign(steps, kTypicalGradient) * kGradientGain - 1.0F;
    };
    return quantise((blur3x3(luma) - kBlack) * (2 / (kWhite - kBlack)) - 1.0F, gradient(1, 0),
                    gradient(0, 1));
}

} // namespace

void TextureCue::init(const RoiFeatures &features, const UpdateLabels &targets)
{
    model_ = FgBgHistogram::of(quantiseTexture(features.picture[0]), targets.subject,
                               targets.background);
}

void TextureCue::addUnaries(const FrameContext &frame, UnaryAccumulator &unary)
{
    bins_ = quantiseTexture(frame.picture[0]);
    unary.add("texture.learned", model_.logits(bins_));
}

void TextureCue::update(const FrameContext & /*frame*/, const UpdateLabels &targets)
{
    model_.blend(FgBgHistogram::of(bins_, targets.subject, targets.background),
                 learningRate(targets.seconds, kTextureSeconds));
}

} // namespace mrf
