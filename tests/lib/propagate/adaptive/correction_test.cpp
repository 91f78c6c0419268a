// SPDX-License-Identifier: MIT

// What a seed or a correction leaves alone.

#include "image/arithmetic.h"
#include "image/downscale.h"
#include "propagate/adaptive/adaptive_propagator.h"
#include "support.h"
#include "synthetic_scene.h"

namespace mrf::test {
namespace {

PlaneF truthOf(const SyntheticScene &scene)
{
    return greater(toFloats(scene.truth()), 127.0F);
}

RoiFeatures featuresOf(const SyntheticScene &scene)
{
    const Roi view = Roi::covering(scene.truth().size(), 1);
    return {view, cropResize(scene.frame(), view), {}, {}};
}

TEST(ReferenceCue, KeepsItsSeedThroughACorrectionAndCorrectsItToo)
{
    SyntheticScene scene;
    scene.render({{{{60, 68}}}});
    const RoiFeatures first = featuresOf(scene);
    const PlaneF seed = truthOf(scene);
    ReferenceCue cue;
    cue.init(first, {seed, seed, 1.0F - seed, 0});

    scene.render({{{{160, 68}}}});
    PlaneF corrected = truthOf(scene);
    paste(PlaneF({60, 30}, 0), 130, 20, corrected);
    cue.correct(featuresOf(scene), corrected, truthOf(scene));
    const ReferenceCue::Reference &kept = cue.firstSeed();
    EXPECT_TRUE(kept.picture[0] == first.picture[0]);
    EXPECT_LT(kept.labels.at(60, 42), 0.1F);
    EXPECT_GT(kept.labels.at(60, 60), 0.9F);
}

TEST(AdaptiveSeeding, OnAPredictedFrameSolvesTheOtherSubjectsThere)
{
    SyntheticScene scene({640, 360});
    const FrameSpec spec{{{{220, 200}, {150, 150}}, {{540, 100}, {30, 40}, kBlue, false}}};
    scene.render(spec);
    AdaptivePropagator propagator;
    propagator.init(0, scene.frame(), truthOf(scene));
    for (int frame = 0; frame < 60 && propagator.segmentation(0).source == LabelSource::Solved;
         ++frame) {
        scene.render(spec);
        propagator.propagate(1, scene.frame(), SyntheticScene::kPeriod);
        propagator.addUnaries();
        propagator.solve();
        propagator.update();
    }
    ASSERT_NE(propagator.segmentation(0).source, LabelSource::Solved);
    PlaneF other({640, 360}, 0);
    paste(PlaneF({30, 40}, 1), 525, 80, other);
    propagator.init(1, scene.frame(), other);
    EXPECT_EQ(propagator.segmentation(0).source, LabelSource::Solved);
    EXPECT_GT(weightedMean(maskOf(propagator.segmentation(0), other.size()), truthOf(scene)),
              0.97F);
}

} // namespace
} // namespace mrf::test
