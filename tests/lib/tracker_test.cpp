// SPDX-License-Identifier: MIT

// The tracker's states, and how it handles changes of camera mode, exceptions and tiny frames.

#include "flow/registration.h"
#include "image/arithmetic.h"
#include "image/downscale.h"
#include "image/samples.h"
#include "support.h"
#include "synthetic_scene.h"

namespace mrf::test {
namespace {

using Transform = std::function<PlaneU8(const PlaneU8 &)>;

float iou(const PlaneU8 &a, const PlaneU8 &b)
{
    if (a.size() != b.size())
        return 0;
    const PlaneF first = greater(toFloats(a), 127.0F);
    const PlaneF second = greater(toFloats(b), 127.0F);
    return dot(first, second) / sum(max(first, second));
}

FrameSpec swaying(float frame)
{
    return {{{Point{100 + 10 * std::sin(frame / 8), 68}}}};
}

/// The least IoU of the frames after the view changes from `before` to `after`.
float acrossChange(const Transform &before, const Transform &after)
{
    SyntheticScene scene;
    Tracker tracker;
    float least = 1;
    for (int frame = 0; frame < 16; ++frame) {
        const Transform &view = frame < 8 ? before : after;
        scene.render(swaying(static_cast<float>(frame)));
        const Image3U8 image = eachChannel(scene.frame(), view);
        const Matte &matte =
            tracker.process(frameOf(image), SyntheticScene::kPeriod,
                            {.mask = frame == 0 ? view(scene.truth()) : PlaneU8()});
        if (frame >= 8)
            least = std::min(least, iou(matte.alpha, view(scene.truth())));
    }
    return least;
}

Transform cropTo(Box box, Size size)
{
    return [=](const PlaneU8 &plane) { return resize(crop(plane, box), size); };
}

TEST(GivenEvidence, StartsMovesAndEndsASubject)
{
    SyntheticScene scene;
    Tracker tracker;
    for (int frame = 0; frame < 16; ++frame) {
        // The other of two look-alikes becomes the subject, and then neither is.
        scene.render({{{{60.0F + frame, 68}, {26, 38}, kRed, frame < 6},
                       {{180.0F - frame, 68}, {26, 38}, kRed, frame >= 6 && frame < 12}}});
        const Matte &matte = tracker.process(frameOf(scene.frame()), SyntheticScene::kPeriod,
                                             {.evidence = resize(scene.truth(), {120, 68})});
        if (frame < 12)
            EXPECT_GT(iou(matte.alpha, scene.truth()), 0.93F) << frame;
        else
            EXPECT_TRUE(matte.alpha.empty()) << frame;
    }
}

class TrackerState : public testing::Test {
protected:
    /// Processes a frame, and returns the state after it.
    TrackingState step(const FrameSpec &spec, SeedInput seed = {})
    {
        scene.render(spec);
        reported =
            tracker.process(frameOf(scene.frame()), SyntheticScene::kPeriod, std::move(seed)).state;
        return tracker.state();
    }

    /// The state once it has changed, or after two seconds.
    TrackingState stepUntilChange(const FrameSpec &spec)
    {
        const TrackingState before = tracker.state();
        for (int frame = 0; frame < 60 && tracker.state() == before; ++frame)
            step(spec);
        return tracker.state();
    }

    static constexpr Box kAroundSubject{68, 24, 132, 112};
    const FrameSpec present = swaying(0);
    const FrameSpec absent{.blobs = {}, .background = 1};
    SyntheticScene scene;
    Tracker tracker;
    TrackingState reported{}; // by the last matte
};

TEST_F(TrackerState, GoesFromUnseededThroughInitializingAndTrackingToLost)
{
    EXPECT_EQ(tracker.state(), TrackingState::Unseeded);
    EXPECT_EQ(step(present), TrackingState::Unseeded);
    EXPECT_EQ(step(present, {.box = kAroundSubject}), TrackingState::Initializing);
    EXPECT_EQ(reported, TrackingState::Tracking);
    EXPECT_EQ(stepUntilChange(present), TrackingState::Tracking);
    EXPECT_EQ(stepUntilChange(absent), TrackingState::Lost);
    EXPECT_EQ(reported, TrackingState::Lost);
    EXPECT_EQ(stepUntilChange(present), TrackingState::Tracking);
}

TEST_F(TrackerState, IsUnseededAfterAResetFromAnyState)
{
    scene.render(present);
    const PlaneU8 mask = scene.truth();
    const auto expectReset = [&] {
        EXPECT_EQ(step(present, {.reset = true}), TrackingState::Unseeded);
        EXPECT_EQ(reported, TrackingState::Unseeded);
        EXPECT_EQ(stepUntilChange(present), TrackingState::Unseeded);
    };
    ASSERT_EQ(step(present, {.box = kAroundSubject}), TrackingState::Initializing);
    expectReset();
    ASSERT_EQ(step(present, {.mask = mask}), TrackingState::Tracking);
    expectReset();
    step(present, {.mask = mask});
    ASSERT_EQ(stepUntilChange(absent), TrackingState::Lost);
    expectReset();
}

TEST(CameraMode, TheSubjectIsTrackedThroughCropsZoomsAndRotations)
{
    const Transform wide = cropTo({0, 0, 240, 136}, {240, 136});
    const Transform upright = cropTo({62, 0, 140, 136}, {78, 136});
    const Transform throughSubject = cropTo({0, 0, 112, 136}, {112, 136});
    const auto turn = [](int quarterTurns) -> Transform {
        return [=](const PlaneU8 &plane) {
            return applyRegistration(plane, {quarterTurns, {0, 0, 136, 240}}, {136, 240});
        };
    };
    EXPECT_GT(acrossChange(wide, upright), 0.9F);
    EXPECT_GT(acrossChange(upright, wide), 0.9F);
    EXPECT_GT(acrossChange(throughSubject, wide), 0.9F);
    EXPECT_GT(acrossChange(wide, cropTo({30, 0, 211, 136}, {320, 240})), 0.9F);
    EXPECT_GT(acrossChange(wide, cropTo({30, 16, 210, 118}, {320, 180})), 0.9F);
    EXPECT_GT(acrossChange(wide, cropTo({0, 0, 240, 136}, {160, 136})), 0.9F);
    EXPECT_GT(acrossChange(wide, turn(1)), 0.9F);
    EXPECT_GT(acrossChange(wide, turn(3)), 0.9F);
}

TEST(CameraMode, AnotherViewOfAnotherShapeShowsNoBackground)
{
    SyntheticScene scene;
    Tracker tracker;
    scene.render(swaying(0));
    tracker.process(frameOf(scene.frame()), SyntheticScene::kPeriod, {.mask = scene.truth()});
    scene.render({.blobs = {}, .camera = {500, 300}, .background = 1});
    const Image3U8 other = eachChannel(scene.frame(), cropTo({0, 0, 100, 136}, {100, 136}));
    EXPECT_EQ(tracker.process(frameOf(other), SyntheticScene::kPeriod).state, TrackingState::Lost);
}

TEST(Exception, AtAnyStageKeepsTheSubject)
{
    for (const Stage stage : {Stage::Downscale, Stage::Propagate, Stage::AddUnaries, Stage::Solve,
                              Stage::Update, Stage::Matte}) {
        SyntheticScene scene;
        Tracker tracker;
        int frame = 0;
        const auto fails = [&] { return frame == 5 || frame == 6; };
        tracker.observeStages([&](Stage finished) {
            if (fails() && finished == stage)
                throw std::bad_alloc();
        });
        for (; frame < 10; ++frame) {
            scene.render(swaying(static_cast<float>(frame)));
            const auto process = [&] {
                return tracker
                    .process(frameOf(scene.frame()), SyntheticScene::kPeriod,
                             {.mask = frame == 0 ? scene.truth() : PlaneU8()})
                    .alpha;
            };
            if (fails())
                EXPECT_THROW(process(), std::bad_alloc);
            else
                EXPECT_GT(iou(process(), scene.truth()), 0.93F) << frame;
        }
    }
}

TEST(Exception, OnTheFirstFrameKeepsTheSeed)
{
    SyntheticScene scene;
    scene.render(swaying(0));
    Tracker tracker;
    tracker.observeStages([](Stage) { throw std::bad_alloc(); });
    EXPECT_THROW(
        tracker.process(frameOf(scene.frame()), SyntheticScene::kPeriod, {.mask = scene.truth()}),
        std::bad_alloc);
    tracker.observeStages([](Stage) {});
    EXPECT_EQ(tracker.process(frameOf(scene.frame()), SyntheticScene::kPeriod).alpha,
              scene.truth());
}

void trackNoise(Random &random, MethodKind method, Size size)
{
    Settings settings;
    settings.method = method;
    Tracker tracker;
    tracker.configure(settings);
    PlaneU8 seed(size, 0);
    paste(PlaneU8({(size.width + 1) / 2, size.height}, 255), 0, 0, seed);

    for (int frame = 0; frame < 4; ++frame) {
        const PlaneU8 grey = random.bytes(size);
        const Component component{grey.data(), grey.stride()};
        const Matte &matte =
            tracker.process({size, {component, component, component}, {Colourimetry::Model::Grey}},
                            0.04F, {.mask = frame == 0 ? seed : PlaneU8()});
        ASSERT_NE(matte.state, TrackingState::Unseeded);
        EXPECT_EQ(matte.alpha.size(), matte.state == TrackingState::Tracking ? size : Size());
        EXPECT_TRUE(matte.confidence >= 0 && matte.confidence <= 1) << matte.confidence;
        EXPECT_TRUE(frame > 0 || matte.alpha == seed);
    }
}

MRF_PER_TARGET_SUITE(TinyFrames);

TEST_P(TinyFrames, GetAMatteOfTheirOwnSize)
{
    Random random;
    forEachSize([&](Size size) {
        trackNoise(random, MethodKind::Adaptive, size);
        trackNoise(random, MethodKind::Classic, size);
    });
}

TEST(AdaptiveShots, NothingShowsAfterADissolveUntilTheSubjectsShotReturns)
{
    SyntheticScene scene;
    Tracker tracker;
    const auto showsAfter = [&](float mix, bool seeds = false) {
        scene.render(
            {.blobs = {{{70, 40}, {60, 20}, {200, 128, 128}}}, .background = 1, .gain = 0.7F});
        const Image3U8 empty = scene.frame();
        scene.render({{{{120, 68}}}});
        Image3U8 frame;
        for (size_t c = 0; c < 3; ++c)
            frame[c] = toBytes(toFloats(scene.frame()[c]) * (1 - mix) + toFloats(empty[c]) * mix);
        return !tracker
                    .process(frameOf(frame), SyntheticScene::kPeriod,
                             {.mask = seeds ? scene.truth() : PlaneU8()})
                    .alpha.empty();
    };
    for (int frame = 0; frame < 30; ++frame)
        showsAfter(static_cast<float>(frame) / 30, frame == 0);
    for (int frame = 0; frame < 30; ++frame)
        EXPECT_FALSE(showsAfter(1)) << frame;
    for (int frame = 0; frame < 5; ++frame)
        showsAfter(0);
    EXPECT_TRUE(showsAfter(0));
}

TEST(AdaptiveShots, AFlashKeepsTheMatteAndGlareHidesTheSubjectUntilItEnds)
{
    SyntheticScene scene;
    FrameSpec ordinary{{{{120, 68}}}};
    FrameSpec bright{.blobs = ordinary.blobs, .gain = 3};
    scene.seed(ordinary);
    scene.run(5, [&](float) { return ordinary; });
    const PlaneU8 before = scene.matte().alpha;
    scene.run(bright);
    EXPECT_TRUE(scene.matte().alpha == before);
    scene.run(15, [&](float) { return bright; });
    EXPECT_TRUE(scene.lost());
    EXPECT_GT(scene.run(5, [&](float) { return ordinary; }), 0.9F);
}

TEST(Shots, AMatteIsNotCarriedToAnotherPictureOfAnotherSize)
{
    for (const int background : {0, 1}) {
        SyntheticScene scene;
        Tracker tracker;
        scene.render({{{{120, 68}}}});
        tracker.process(frameOf(scene.frame()), SyntheticScene::kPeriod, {.mask = scene.truth()});
        scene.render({.blobs = {}, .background = background});
        const Image3U8 empty = eachChannel(scene.frame(), [](const PlaneU8 &plane) {
            return resize(plane, {120, 68});
        });
        EXPECT_EQ(tracker.process(frameOf(empty), SyntheticScene::kPeriod).state,
                  TrackingState::Lost);
    }
}

} // namespace
} // namespace mrf::test
