// SPDX-License-Identifier: MIT

// Who is shown, with a detector that takes every ellipse for a person.

#include "detect/probability_map.h"
#include "image/arithmetic.h"
#include "scripted_detector.h"
#include "support.h"
#include "synthetic_scene.h"

namespace mrf::test {
namespace {

constexpr Ellipse kCaller{{160, 80}, {40, 50}, kRed};
constexpr Ellipse kSmall{{50, 60}, {18, 24}, kBlue};
constexpr Ellipse kLarge{{55, 75}, {42, 52}, kBlue};

Ellipse swaying(Ellipse ellipse, float seconds)
{
    ellipse.centre.x += 4 * std::sin(4 * seconds);
    return ellipse;
}

class AdaptiveSelection : public testing::Test {
protected:
    using Script = std::function<std::vector<Ellipse>(float seconds)>;

    AdaptiveSelection()
    {
        const auto script = [this](const DetectionRequest &request, const std::stop_token &) {
            return detect(request);
        };
        tracker.configure({}, {std::make_shared<ScriptedDetector>(script), 0.25F});
    }

    DetectionResult detect(const DetectionRequest &request)
    {
        if (fails)
            throw std::runtime_error("dead");
        const PlaneF all = toFloats(scene.truth()) / 255.0F;
        DetectionResult result;
        for (const auto &[subject, box, seekFace] : request.followed)
            result.followed.push_back({subject, scene.truth(), seekFace && hasFace});
        searches += request.wanted;
        for (const PlaneF &blob :
             largestBlobs(newcomersIn(all, request.known, request.knownCount), request.wanted))
            result.candidates.push_back(
                {Candidate::Kind::Person, boundingBox(blob), toBytes(blob * 255.0F), likeness});
        return result;
    }

    void play(float seconds, const Script &script, SeedInput seed = {})
    {
        constexpr float kPeriod = 1.0F / 15;
        for (int frame = 0; frame < std::lround(seconds / kPeriod); ++frame, now += kPeriod) {
            scene.render({.blobs = script(now), .background = room, .gain = room == 0 ? 1 : 0.5F});
            alpha = tracker.process(frameOf(scene.frame()), kPeriod, std::exchange(seed, {})).alpha;
        }
    }

    void play(float seconds, const std::vector<Ellipse> &still, SeedInput seed = {})
    {
        play(
            seconds, [&](float) { return still; }, std::move(seed));
    }

    bool shows(const Ellipse &ellipse) const
    {
        return !alpha.empty() && alpha.at(static_cast<int>(ellipse.centre.x),
                                          static_cast<int>(ellipse.centre.y)) > 127;
    }

    SeedInput maskOf(const Ellipse &ellipse)
    {
        scene.render({{ellipse}});
        return {.mask = scene.truth()};
    }

    const std::vector<Ellipse> nobody;
    SyntheticScene scene;
    Tracker tracker;
    PlaneU8 alpha;
    float now = 0;
    int room = 0;
    float likeness = 1;
    bool hasFace = false;
    bool fails = false;
    int searches = 0;
};

TEST_F(AdaptiveSelection, AConvincingCallerShowsAtOnceAndStaysHoweverStill)
{
    play(0.07F, {kCaller});
    EXPECT_TRUE(shows(kCaller));
    play(5, {kCaller});
    EXPECT_TRUE(shows(kCaller));
}

TEST_F(AdaptiveSelection, AnUnconvincingCandidateShowsOnlyOnceItMoves)
{
    likeness = 0.2F;
    play(2, {kSmall});
    EXPECT_EQ(tracker.state(), TrackingState::Unseeded);
    play(0.6F, [](float t) { return std::vector{swaying(kSmall, t)}; });
    EXPECT_TRUE(shows(kSmall));
}

TEST_F(AdaptiveSelection, ACallerWhoSitsDownReplacesSomebodySmall)
{
    play(1, [](float t) { return std::vector{swaying(kSmall, t)}; });
    EXPECT_TRUE(shows(kSmall));
    play(1.4F, [](float t) { return std::vector{swaying(kSmall, t), kCaller}; });
    EXPECT_TRUE(shows(kCaller));
    EXPECT_FALSE(shows(kSmall));
}

TEST_F(AdaptiveSelection, APasserByReplacesNobody)
{
    play(1, {kSmall});
    play(1.4F, [](float t) {
        Ellipse passer = kCaller;
        passer.centre.x = 120 + 170 * std::abs(t - 1.7F);
        return std::vector{kSmall, passer};
    });
    EXPECT_TRUE(shows(kSmall));
}

TEST_F(AdaptiveSelection, SomebodyWhoMovesReplacesAStillThingOfTheirSize)
{
    play(1.5F, {kLarge});
    play(1.5F, [](float t) { return std::vector{kLarge, swaying(kCaller, t)}; });
    EXPECT_TRUE(shows(kCaller));
    EXPECT_FALSE(shows(kLarge));
}

TEST_F(AdaptiveSelection, AStillCallerWithAFaceCostsNoSearchesAndYieldsToNobodyOfTheirSize)
{
    hasFace = true;
    play(3, {kLarge});
    EXPECT_EQ(searches, 1);
    play(2, [](float t) { return std::vector{kLarge, swaying(kCaller, t)}; });
    EXPECT_TRUE(shows(kLarge));
    EXPECT_FALSE(shows(kCaller));
}

TEST_F(AdaptiveSelection, WhatTheUserMarksIsNeitherDroppedNorReplacedEvenWhenLost)
{
    Ellipse thing = kSmall;
    thing.subject = false; // the detector does not see it
    play(0.5F, {thing, kCaller});
    play(3, {thing, kCaller}, maskOf(kSmall));
    EXPECT_TRUE(shows(thing));
    EXPECT_FALSE(shows(kCaller));
    play(3, {kCaller});
    EXPECT_FALSE(shows(kCaller));
    play(0.1F, {kCaller}, {.reset = true});
    EXPECT_TRUE(shows(kCaller));
}

TEST_F(AdaptiveSelection, AnotherPersonShowsAtOnceAfterACutButOnlyAfterASecondOtherwise)
{
    play(0.5F, {kCaller});
    play(0.6F, {kSmall});
    EXPECT_FALSE(shows(kSmall));
    play(1, {kSmall});
    EXPECT_TRUE(shows(kSmall));
    room = 1;
    play(0.07F, {kCaller});
    EXPECT_TRUE(shows(kCaller));
}

TEST_F(AdaptiveSelection, AFailureIsNeverTakenForAnEmptyScene)
{
    play(0.5F, {kCaller});
    fails = true;
    play(3, {kCaller});
    EXPECT_TRUE(shows(kCaller));
    EXPECT_EQ(tracker.presence(), Presence::Present);
    play(3, nobody);
    EXPECT_EQ(tracker.presence(), Presence::Searching);
    fails = false;
    play(4, nobody);
    EXPECT_EQ(tracker.presence(), Presence::Absent);
}

} // namespace
} // namespace mrf::test
