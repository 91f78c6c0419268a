// SPDX-License-Identifier: MIT

// The tracker with a red and a blue subject.

#include "detect/roi_detector.h"
#include "image/arithmetic.h"
#include "image/connected_components.h"
#include "image/downscale.h"
#include "support.h"
#include "synthetic_scene.h"

namespace mrf::test {
namespace {

constexpr float kAway = -200;

class SeveralSubjects : public testing::Test {
protected:
    SeveralSubjects() { configure({}); }

    void configure(Settings settings, std::shared_ptr<Detector> detector = {}, int count = 2)
    {
        settings.maxSubjects = count;
        tracker.configure(settings, {.detector = std::move(detector)});
    }

    /// The blue one is in front.
    void render(float red, float blue)
    {
        for (const size_t which : {0, 1}) {
            scene.render({{{{red, 62}, {26, 38}, kRed, which == 0},
                           {{blue, 76}, {22, 34}, kBlue, which == 1}}});
            truth[which] = greater(toFloats(scene.truth()), 127.0F);
        }
    }

    SeedInput labelMap() const
    {
        return {.mask = toBytes((truth[0] + truth[1]) * 255.0F),
                .labels = toBytes(truth[0] + truth[1] * 2.0F)};
    }

    void process(SeedInput seed = {})
    {
        const PlaneF all = toFloats(
            tracker.process(frameOf(scene.frame()), SyntheticScene::kPeriod, std::move(seed))
                .alpha);
        if (tracker.mattes().size() == 2 && !all.empty()) {
            EXPECT_TRUE(all == alphaOf(0) + alphaOf(1));
        }
    }

    void run(float red, float blue, int frames = 1)
    {
        for (int frame = 0; frame < frames; ++frame) {
            render(red, blue);
            process();
        }
    }

    void seedBoth()
    {
        render(60, 180);
        process(labelMap());
    }

    PlaneF alphaOf(size_t subject) const
    {
        const PlaneU8 &alpha = tracker.mattes()[subject]->alpha;
        return alpha.empty() ? PlaneF(truth[0].size(), 0) : toFloats(alpha);
    }

    float iou(size_t subject, size_t ellipse) const
    {
        const PlaneF found = greater(alphaOf(subject), 127.0F);
        return dot(found, truth[ellipse]) / sum(max(found, truth[ellipse]));
    }

    void expectBoth(float least = 0.9F) const
    {
        EXPECT_GT(iou(0, 0), least);
        EXPECT_GT(iou(1, 1), least);
    }

    TrackingState stateOf(size_t subject) const { return tracker.mattes()[subject]->state; }

    SyntheticScene scene;
    std::array<PlaneF, 2> truth;
    Tracker tracker;
};

using AdaptiveSeveralSubjects = SeveralSubjects;

TEST_F(AdaptiveSeveralSubjects, KeepTheirNumbersThroughTwoCrossings)
{
    seedBoth();
    for (int frame = 1; frame <= 80; ++frame) {
        const float apart = 60 * std::cos(static_cast<float>(frame) * 0.0785F);
        run(120 - apart, 120 + apart);
        EXPECT_GT(iou(1, 1), 0.85F) << frame;
        if (std::abs(apart) > 35) {
            EXPECT_GT(iou(0, 0), 0.9F) << frame;
        }
    }
}

TEST_F(AdaptiveSeveralSubjects, OneThatTheOtherCarriesWearsNeitherAway)
{
    render(100, 122);
    process(labelMap());
    for (int frame = 1; frame <= 80; ++frame) {
        const float sway = 40 * std::sin(static_cast<float>(frame) * 0.1F);
        run(100 + sway, 122 + 1.1F * sway);
        expectBoth();
    }
}

TEST_F(AdaptiveSeveralSubjects, EachIsLostAndFoundByItself)
{
    seedBoth();
    run(60, 180, 10);
    run(kAway, 180, 10);
    EXPECT_EQ(stateOf(0), TrackingState::Lost);
    EXPECT_EQ(tracker.state(), TrackingState::Tracking);
    EXPECT_GT(iou(1, 1), 0.9F);
    run(90, 180, 10);
    expectBoth();
}

TEST_F(AdaptiveSeveralSubjects, DetectionsAreNumberedAsTheyComeAndKeepTheirNumbers)
{
    configure({}, std::make_shared<RoiDetector>());
    const auto show = [&](float red, float blue) {
        for (int frame = 0; frame < 20; ++frame) {
            render(red, blue);
            SeedInput seed;
            for (const PlaneF &mask : truth)
                if (sum(mask) > 0)
                    seed.detections.push_back({boundingBox(mask).grown(2)});
            process(std::move(seed));
        }
    };
    show(kAway, 180);
    EXPECT_EQ(stateOf(1), TrackingState::Unseeded);
    show(60, 180);
    show(kAway, kAway);
    EXPECT_EQ(tracker.state(), TrackingState::Lost);
    show(170, kAway);
    EXPECT_EQ(stateOf(0), TrackingState::Lost);
    show(170, 70);
    EXPECT_GT(iou(0, 1), 0.85F);
    EXPECT_GT(iou(1, 0), 0.85F);
}

TEST_F(SeveralSubjects, AGuideStartsOneForEachComponent)
{
    render(60, 180);
    process({.guide = labelMap().mask});
    run(60, 180, 5);
    expectBoth();
}

TEST_F(SeveralSubjects, BoxesFillTheFreeNumbersOrTheOneThatIsNamed)
{
    render(60, 180);
    process({.box = boundingBox(truth[1]).grown(2), .subject = 2});
    EXPECT_EQ(stateOf(0), TrackingState::Unseeded);
    process({.box = boundingBox(truth[0]).grown(2)});
    run(60, 180, 5);
    expectBoth(0.85F);
}

TEST_F(SeveralSubjects, SeveralSeedsForOneFrameEachReachTheirOwn)
{
    render(60, 180);
    const Box red = boundingBox(truth[0]).grown(2);
    const Box blue = boundingBox(truth[1]).grown(2);
    const std::vector<std::vector<SeedInput>> orders{
        {{.box = red}, {.box = blue}},
        {{.box = blue, .subject = 2}, {.box = red, .subject = 1}},
        {{.mask = toBytes(truth[0] * 255.0F)}, {.box = blue}},
        {{.box = red, .subject = 2},
         {.mask = toBytes(truth[1] * 255.0F), .subject = 2},
         {.mask = toBytes(truth[0] * 255.0F), .subject = 1}}};
    for (const std::vector<SeedInput> &seeds : orders) {
        SeedQueue queue;
        queue.push({.reset = true});
        for (const SeedInput &seed : seeds)
            queue.push(seed);
        tracker.enqueue(std::move(queue));
        run(60, 180, 5);
        expectBoth(0.85F);
    }
}

TEST_F(SeveralSubjects, AStrokeGivesItsSubjectWhatAnotherHad)
{
    render(60, 180);
    SeedInput both = labelMap();
    both.labels = {};
    process(std::move(both));
    run(60, 180, 2);
    process({.strokes = {{{180, 50}, {180, 100}, 8, true, 2}, {{164, 76}, {196, 76}, 5, true, 2}}});
    run(60, 180, 5);
    expectBoth(0.85F);
}

TEST_F(SeveralSubjects, AnUnnamedStrokeCorrectsTheSubjectUnderIt)
{
    seedBoth();
    process({.strokes = {{{180, 50}, {180, 70}, 6, false}}});
    EXPECT_GT(iou(0, 0), 0.9F);
    EXPECT_LT(alphaOf(1).at(180, 60), 25);
}

TEST_F(SeveralSubjects, SurviveAChangeOfMethodPresetOrSizeAndAnException)
{
    seedBoth();
    for (const Settings &settings : {Settings{.method = MethodKind::Classic, .classic = {}},
                                     Settings{.speed = Speed::Best, .classic = {}}}) {
        configure(settings);
        run(61, 179, 2);
        expectBoth(0.8F);
    }
    tracker.observeStages([](Stage stage) {
        if (stage == Stage::Solve)
            throw std::bad_alloc();
    });
    EXPECT_THROW(process(), std::bad_alloc);
    tracker.observeStages([](Stage /*stage*/) {});
    process();
    expectBoth(0.8F);

    const Size larger{360, 204};
    const Image3U8 frame =
        eachChannel(scene.frame(), [&](const PlaneU8 &plane) { return resize(plane, larger); });
    tracker.process(frameOf(frame), SyntheticScene::kPeriod);
    const PlaneU8 labels = tracker.labels(larger);
    EXPECT_EQ(labels.at(90, 93), 1);
    EXPECT_EQ(labels.at(270, 114), 2);
    EXPECT_EQ(labels.at(180, 100), 0);
}

TEST_F(SeveralSubjects, ALowerMaximumDropsTheLastAndAMaskForOneKeepsTheOther)
{
    seedBoth();
    process({.mask = toBytes(truth[1] * 255.0F), .subject = 2});
    expectBoth();
    configure({}, nullptr, 1);
    process();
    EXPECT_GT(iou(0, 0), 0.9F);
    configure({});
    process();
    EXPECT_EQ(stateOf(1), TrackingState::Unseeded);
}

} // namespace
} // namespace mrf::test
