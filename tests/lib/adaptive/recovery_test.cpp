// SPDX-License-Identifier: MIT

// The subject outlasts a change of camera mode, an exception and a late mask.

#include <gtest/gtest.h>

#include "flow/registration.h"
#include "image/arithmetic.h"
#include "image/downscale.h"
#include "image/samples.h"
#include "studio.h"
#include "timeline/late_mask_propagator.h"

namespace mrf::test {
namespace {

using Transform = std::function<PlaneU8(const PlaneU8 &)>;

Shot swaying(float frame)
{
    return {{{Point{100 + 10 * std::sin(frame / 8), 68}}}};
}

FrameView frameOf(const Image3U8 &picture)
{
    return {picture[0].size(), {viewOf(picture[0]), viewOf(picture[1]), viewOf(picture[2])}, {}};
}

float iou(const PlaneU8 &a, const PlaneU8 &b)
{
    if (a.size() != b.size())
        return 0;
    const PlaneF first = greater(toFloats(a), 127.0F);
    const PlaneF second = greater(toFloats(b), 127.0F);
    return dot(first, second) / sum(max(first, second));
}

/// The least IoU of the frames after the view changes from `before` to `after`.
float acrossChange(const Transform &before, const Transform &after)
{
    Studio studio;
    Tracker tracker;
    float least = 1;
    for (int frame = 0; frame < 16; ++frame) {
        const Transform &view = frame < 8 ? before : after;
        studio.render(swaying(static_cast<float>(frame)));
        const Image3U8 picture = eachChannel(studio.frame(), view);
        const Matte &matte =
            tracker.process(frameOf(picture), Studio::kPeriod,
                            {.mask = frame == 0 ? view(studio.truth()) : PlaneU8()});
        if (frame >= 8)
            least = std::min(least, iou(matte.alpha, view(studio.truth())));
    }
    return least;
}

Transform cropTo(Box box, Size size)
{
    return [=](const PlaneU8 &plane) { return resize(crop(plane, box), size); };
}

TEST(CameraMode, TheSubjectIsFollowedThroughCropsZoomsAndTurns)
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
    Studio studio;
    Tracker tracker;
    studio.render(swaying(0));
    tracker.process(frameOf(studio.frame()), Studio::kPeriod, {.mask = studio.truth()});
    studio.render({.blobs = {}, .camera = {500, 300}, .room = 1});
    const Image3U8 other = eachChannel(studio.frame(), cropTo({0, 0, 100, 136}, {100, 136}));
    EXPECT_EQ(tracker.process(frameOf(other), Studio::kPeriod).state, TrackingState::Lost);
}

TEST(Exception, AtAnyStageKeepsTheSubject)
{
    for (const Stage stage : {Stage::Downscale, Stage::Propagate, Stage::AddUnaries, Stage::Solve,
                              Stage::Update, Stage::Matte}) {
        Studio studio;
        Tracker tracker;
        int frame = 0;
        const auto fails = [&] { return frame == 5 || frame == 6; };
        tracker.observeStages([&](Stage finished) {
            if (fails() && finished == stage)
                throw std::bad_alloc();
        });
        for (; frame < 10; ++frame) {
            studio.render(swaying(static_cast<float>(frame)));
            const auto process = [&] {
                return tracker
                    .process(frameOf(studio.frame()), Studio::kPeriod,
                             {.mask = frame == 0 ? studio.truth() : PlaneU8()})
                    .alpha;
            };
            if (fails())
                EXPECT_THROW(process(), std::bad_alloc);
            else
                EXPECT_GT(iou(process(), studio.truth()), 0.93F) << frame;
        }
    }
}

TEST(Exception, OnTheFirstFrameKeepsTheSeed)
{
    Studio studio;
    studio.render(swaying(0));
    Tracker tracker;
    tracker.observeStages([](Stage) { throw std::bad_alloc(); });
    EXPECT_THROW(
        tracker.process(frameOf(studio.frame()), Studio::kPeriod, {.mask = studio.truth()}),
        std::bad_alloc);
    tracker.observeStages([](Stage) {});
    EXPECT_EQ(tracker.process(frameOf(studio.frame()), Studio::kPeriod).alpha, studio.truth());
}

TEST(LateMask, IsCarriedByTheMethodInUse)
{
    using namespace std::chrono_literals;
    std::vector<PlaneU8> results;
    for (const MethodKind method : {MethodKind::Adaptive, MethodKind::Classic}) {
        const Settings settings{.method = method, .classic = {}};
        Studio studio;
        Tracker tracker;
        tracker.configure(settings);
        LateMaskPropagator catchUp;
        PlaneU8 first, expected;
        for (int frame = 0; frame < 4; ++frame) {
            studio.render(swaying(static_cast<float>(frame)));
            if (frame == 0)
                first = studio.truth();
            expected = tracker
                           .process(frameOf(studio.frame()), frame == 0 ? 0 : 0.04F,
                                    {.mask = frame == 0 ? first : PlaneU8()})
                           .alpha;
            catchUp.remember(frameOf(studio.frame()), frame * 40ms);
        }
        results.push_back(catchUp.carry(first, 0ms, settings));
        EXPECT_TRUE(results.back() == expected);
    }
    EXPECT_FALSE(results[0] == results[1]);
}

} // namespace
} // namespace mrf::test
