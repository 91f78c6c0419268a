// SPDX-License-Identifier: MIT

// The trained matting networks and the kept seed, on composites whose alpha is known.

#include "matte/soft_edge.h"

#include "image/samples.h"
#include "matte/seed_matte.h"
#include "matte/soften_seed.h"
#include "support.h"

namespace mrf::test {
namespace {

constexpr Size kSize{192, 128};
constexpr int kEdge = 96;

/// 1 to the left of `edge`, and falling to 0 over `width` pixels around it.
PixelFunction rampAt(double edge, double width)
{
    return [=](int x, int /*y*/) { return std::clamp((edge - x - 0.5) / width + 0.5, 0.0, 1.0); };
}

/// A dark red subject over a pale, rippled background, with noise.
struct Composite {
    Composite(const PixelFunction &alpha, Random &random, float noise = 2)
        : truth(floatsOf(kSize, alpha))
    {
        constexpr std::array kSubject{70.0, 110.0, 160.0};
        constexpr std::array kBackground{170.0, 135.0, 120.0};
        for (size_t c = 0; c < 3; ++c)
            picture[c] = toBytes(floatsOf(kSize, [&](int x, int y) {
                const double ripple = c == 0 ? 6 * std::sin(x * 0.7) * std::sin(y * 0.5) : 0;
                return std::lerp(kBackground[c] + ripple, kSubject[c], alpha(x, y)) +
                       random.real(-noise, noise);
            }));
    }

    FrameView view() const
    {
        return {kSize, {viewOf(picture[0]), viewOf(picture[1]), viewOf(picture[2])}, {}};
    }
    WorkingFrame working() const { return {picture, 1, 1.0F / 30}; }
    PlaneU8 hardMask() const { return toBytes(greater(truth, 0.5F) * 255.0F); }

    /// Labels at half the resolution, which lie `error` of their pixels too far to the right.
    Segmentation segmentation(int error = 0) const
    {
        Segmentation result;
        result.view = Roi::covering(kSize, 2);
        result.picture = cropResize(picture, result.view);
        result.labels = shifted(greater(cropResize(truth, result.view), 0.5F), -error, 0);
        result.logits = result.labels * 4.0F - 2.0F;
        return result;
    }

    /// In pixels for each row.
    double errorOf(const PlaneU8 &alpha) const
    {
        return sum(absDifference(toFloats(alpha) / 255.0F, truth)) / kSize.height;
    }

    PlaneF truth;
    Image3U8 picture;
};

/// In pixels for each row.
double softWidthOf(const PlaneU8 &alpha)
{
    return sumOver(kSize,
                   [&](int x, int y) { return alpha.at(x, y) > 12 && alpha.at(x, y) < 243; }) /
           kSize.height;
}

class Matting : public testing::Test {
protected:
    const PlaneU8 &step(const Composite &frame, int labelError = 0)
    {
        const Segmentation labels = frame.segmentation(labelError);
        matte = softEdge.matte(frame.view(), 1, labels, std::move(matte));
        seedMatte.apply(frame.view(), frame.working(), labels, matte);
        return matte.alpha;
    }

    const PlaneU8 &settle(const PixelFunction &alpha, int labelError = 0)
    {
        for (int frame = 0; frame < 15; ++frame)
            step({alpha, random}, labelError);
        return matte.alpha;
    }

    Random random;
    SoftEdge softEdge;
    SeedMatte seedMatte;
    TiledAlpha matte;
};

TEST_F(Matting, TheBandIsAsWideAsTheEdgeIsSoft)
{
    EXPECT_LT(softWidthOf(settle(rampAt(kEdge + 0.5, 1))), 2.5);
    EXPECT_GT(softWidthOf(settle(rampAt(kEdge, 9))), 5.5);
}

TEST_F(Matting, TheOutlineFollowsThePictureWhereTheLabelsAreOff)
{
    const Composite frame(rampAt(kEdge, 2), random);
    for (const int error : {-1, 1})
        EXPECT_LT(frame.errorOf(settle(rampAt(kEdge, 2), error)), 0.6)
            << "the labels are 2 pixels off";
}

TEST_F(Matting, NothingShowsAwayFromASharpEdge)
{
    const PlaneU8 &alpha = settle(rampAt(kEdge, 1));
    EXPECT_TRUE(matches(alpha, kSize, [&](int x, int y) {
        return x < kEdge - 3 ? 255 : x > kEdge + 2 ? 0 : alpha.at(x, y);
    }));
}

TEST_F(Matting, AGapThatTheLabelsOnlyTouchIsOpen)
{
    const auto fingers = [](int x, int /*y*/) { return x < 150 && x % 30 > 4 ? 1.0 : 0.0; };
    const PlaneU8 &alpha = settle(fingers);
    EXPECT_LT(alpha.at(62, 60), 25);
    EXPECT_EQ(alpha.at(75, 60), 255);
}

TEST_F(Matting, AStillEdgeIsSteadierThanSingleFramesAre)
{
    const auto changeOver = [&](bool smoothed) {
        double change = 0;
        for (int index = 0; index < 10; ++index) {
            const PlaneF last = toFloats(matte.alpha);
            if (!smoothed)
                matte = {};
            change += sum(absDifference(toFloats(step({rampAt(kEdge, 4), random, 8})), last));
        }
        return change;
    };
    settle(rampAt(kEdge, 4));
    const double smoothed = changeOver(true);
    EXPECT_LT(smoothed, 0.7 * changeOver(false));
}

TEST_F(Matting, AMovingEdgeDoesNotLag)
{
    for (const double speed : {0.5, 2.0, -5.0}) {
        settle(rampAt(kEdge, 2));
        for (int index = 1; index < 8; ++index) {
            const Composite frame(rampAt(kEdge + index * speed, 2), random);
            const double offset = sum(toFloats(step(frame)) / 255.0F - frame.truth) / kSize.height;
            EXPECT_NEAR(offset, 0, 0.35) << speed << " pixels a frame";
        }
    }
}

TEST_F(Matting, AHardSeedIsSoftenedAboutItsOwnOutline)
{
    for (const double width : {3.0, 10.0}) {
        const Composite frame(rampAt(kEdge, width), random);
        const PlaneU8 alpha =
            softenSeed(frame.picture, frame.hardMask(), MattingNetwork(seedEdgeWeights()));
        EXPECT_LT(frame.errorOf(alpha), 0.4 * frame.errorOf(frame.hardMask())) << width;
        EXPECT_TRUE(toBytes(greater(toFloats(alpha), 127.0F) * 255.0F) == frame.hardMask());
    }
}

TEST_F(Matting, ASoftSeedIsKeptWhereItStillFits)
{
    const Composite first(rampAt(kEdge, 2), random);
    // The seed is softer than the picture, and lies beside its edge.
    const PlaneU8 seed = toBytes(floatsOf(kSize, rampAt(kEdge + 1, 12)) * 255.0F);
    seedMatte.keep(seed, first.working());
    EXPECT_TRUE(settle(rampAt(kEdge, 2)) == seed);

    const auto lowerHalfMoved = [](int x, int y) {
        return rampAt(y < 64 ? kEdge : kEdge - 6, 2)(x, y);
    };
    const PlaneU8 &alpha = step({lowerHalfMoved, random});
    EXPECT_TRUE(crop(alpha, {0, 0, kSize.width, 48}) == crop(seed, {0, 0, kSize.width, 48}));
    EXPECT_LT(alpha.at(kEdge - 2, 100), 25);
}

TEST_F(Matting, AHardSeedsOutlineStaysWhileTheSubjectIsStill)
{
    const Composite first(rampAt(kEdge, 3), random);
    PlaneU8 seed = first.hardMask();
    paste(PlaneU8({9, 2}, 255), kEdge, 70, seed);
    seedMatte.keep(seed, first.working());
    const PlaneU8 &alpha = settle(rampAt(kEdge, 3), 1);
    EXPECT_TRUE(toBytes(greater(toFloats(alpha), 127.0F) * 255.0F) == seed);
    EXPECT_GT(softWidthOf(alpha), 1.5);
}

TEST_F(Matting, ASeedIsDroppedWhereItLiesFarFromTheLabels)
{
    const Composite first(rampAt(kEdge, 2), random);
    seedMatte.keep(toBytes(floatsOf(kSize, rampAt(kEdge + 8, 2)) * 255.0F), first.working());
    EXPECT_LT(first.errorOf(settle(rampAt(kEdge, 2))), 0.6);
}

TEST_F(Matting, ASeedIsDroppedWhenAllOfThePictureMoves)
{
    seedMatte.keep(toBytes(floatsOf(kSize, rampAt(kEdge, 2)) * 255.0F),
                   Composite(rampAt(kEdge, 2), random).working());
    Composite moved(rampAt(kEdge, 2), random);
    moved.picture =
        eachChannel(moved.picture, [](const PlaneU8 &plane) { return shifted(plane, 2, 0); });
    moved.truth = shifted(moved.truth, 2, 0);
    EXPECT_LT(moved.errorOf(step(moved)), 0.6);
}

TEST(SoftEdge, AnUnchangedSegmentationStillFollowsASmallMovement)
{
    Random random;
    const Composite first(rampAt(kEdge, 4), random);
    const Composite moved(rampAt(kEdge + 0.8, 4), random);
    Segmentation segmentation = first.segmentation();
    SoftEdge edge;
    TiledAlpha matte = edge.matte(first.view(), 1, segmentation, {});
    const double held = moved.errorOf(matte.alpha);
    segmentation.source = LabelSource::Unchanged;
    EXPECT_LT(moved.errorOf(edge.matte(moved.view(), 1, segmentation, std::move(matte)).alpha),
              0.8 * held);
}

} // namespace
} // namespace mrf::test
