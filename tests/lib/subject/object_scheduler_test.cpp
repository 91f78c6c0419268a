// SPDX-License-Identifier: MIT

// The tracker with a stand-in for the object model, which takes one colour for the subject.

#include <condition_variable>

#include "support.h"
#include "synthetic_scene.h"

namespace mrf::test {
namespace {

using Task = ObjectRequest::Task;

constexpr Point kLeft{70, 68};
constexpr Point kRight{170, 68};

class ColourModel : public ObjectModel {
public:
    std::vector<ObjectMask> run(const ObjectRequest &request, const std::stop_token &stop) override
    {
        std::unique_lock lock(mutex_);
        if (!released_.wait(lock, stop, [this] { return !held_; }) || fails)
            throw std::runtime_error("dead");
        const ObjectRequest::Header &header = request.header;
        if (header.task == Task::Seed)
            seeds_[header.subject] = header.seed;
        if (header.task != Task::Segment &&
            (header.task == Task::Seed || seeds_[header.subject] != header.seed))
            return {};
        ++runs;
        kept += header.keepsLast;
        const Roi quarter = Roi::covering(request.rgb[0].size(), 4);
        const int channel = (header.subject == 1) != marksBlue ? 2 : 0;
        const PlaneF lead =
            cropResize(request.rgb[channel], quarter) - cropResize(request.rgb[1], quarter);
        const PlaneF logits = clampAbs((lead - 65.0F) / 6.0F, 10.0F);
        return {{logits, quality, sum(greater(logits, 0.0F)) > 0 ? 5.0F : -5.0F}};
    }

    void hold(bool held)
    {
        const std::lock_guard lock(mutex_);
        held_ = held;
        released_.notify_all();
    }

    std::atomic<int> runs = 0;
    std::atomic<int> kept = 0;
    std::atomic<bool> fails = false;
    std::atomic<bool> marksBlue = false;
    std::atomic<float> quality = 0.95F;

private:
    std::mutex mutex_;
    std::condition_variable_any released_;
    bool held_ = false;
    std::map<int, int> seeds_;
};

class ObjectTracking : public testing::Test {
protected:
    void configure(bool live = false, const Settings &settings = {})
    {
        tracker.configure(settings, {},
                          {.model = model,
                           .tracks = true,
                           .seconds = 0.2F,
                           .live = live,
                           .onFailure = [this](const char * /*cause*/) { ++failures; }});
    }

    /// Returns the IoU of the last frame. The seed is for the first.
    float play(int frames, const FrameSpec &spec, SeedInput seed = {})
    {
        scene.render(spec);
        const PlaneF truth = greater(toFloats(scene.truth()), 127.0F);
        PlaneF found;
        for (int frame = 0; frame < frames; ++frame) {
            const Matte &matte = tracker.process(frameOf(scene.frame()), SyntheticScene::kPeriod,
                                                 std::exchange(seed, {}));
            found = matte.alpha.empty() ? PlaneF(truth.size(), 0)
                                        : greater(toFloats(matte.alpha), 127.0F);
        }
        return weightedMean(truth * found, max(truth, found));
    }

    SeedInput maskOf(const FrameSpec &spec)
    {
        scene.render(spec);
        return {.mask = scene.truth()};
    }

    const FrameSpec pair{{{kLeft}, {kRight, {26, 38}, kBlue, false}}};
    const std::shared_ptr<ColourModel> model = std::make_shared<ColourModel>();
    SyntheticScene scene;
    Tracker tracker;
    int failures = 0;
};

TEST_F(ObjectTracking, AClickGivesTheWholeObjectOnItsOwnFrame)
{
    configure();
    const FrameSpec two{{{kLeft}, {kRight}}};
    EXPECT_GT(play(1, two, {.strokes = {Stroke::point(kLeft, true)}}), 0.9F);
}

TEST_F(ObjectTracking, AFurtherClickChangesOnlyThePartThatItIsOn)
{
    configure();
    const Ellipse far{{215, 68}, {15, 20}, kRed, false};
    play(2, {{{kLeft}, {{140, 68}}, far}}, maskOf({{{kLeft}}}));
    EXPECT_GT(play(1, {{{kLeft}, {{140, 68}}, far}}, {.strokes = {Stroke::point({140, 68}, true)}}),
              0.9F);
}

TEST_F(ObjectTracking, RunsAtItsIntervalAndMendsWhatTheSeedLeftOut)
{
    for (const MethodKind method : {MethodKind::Adaptive, MethodKind::Classic}) {
        configure(false, {.method = method, .classic = {}});
        model->runs = 0;
        const FrameSpec both{{{kLeft}, {kLeft + Point{45, 0}, {14, 20}}}};
        EXPECT_GT(play(31, both, maskOf({{{kLeft}}})), 0.88F);
        EXPECT_EQ(model->runs, 5);
    }
}

TEST_F(ObjectTracking, ADoubtfulAnswerIsNeitherFollowedNorRemembered)
{
    configure();
    model->marksBlue = true;
    model->quality = 0.1F;
    EXPECT_GT(play(31, pair, maskOf(pair)), 0.93F);
    EXPECT_EQ(model->runs, 5);
    EXPECT_EQ(model->kept, 0);
}

TEST_F(ObjectTracking, OneSureAnswerOnAnotherObjectIsNotFollowed)
{
    configure();
    const FrameSpec close{{{kLeft}, {kLeft + Point{48, 0}, {20, 34}, kBlue, false}}};
    play(7, close, maskOf(close));
    model->marksBlue = true;
    EXPECT_GT(play(6, close), 0.93F);
    EXPECT_EQ(model->runs, 2);
}

TEST_F(ObjectTracking, FindsALostSubjectThatTheTrackerWouldNotKnow)
{
    configure();
    play(3, pair, maskOf(pair));
    play(10, {{}, {}, 1});
    ASSERT_EQ(tracker.state(), TrackingState::Lost);
    model->marksBlue = true;
    EXPECT_GT(play(8, {{{kRight, {30, 20}, kBlue}}, {}, 1}), 0.85F);
}

TEST_F(ObjectTracking, EachOfSeveralSubjectsHasItsOwnMemory)
{
    configure(false, {.classic = {}, .maxSubjects = 2});
    SeedQueue seeds;
    for (const int number : {1, 2}) {
        SeedInput seed = maskOf({{{number == 1 ? kLeft : kRight, {20, 30}}}});
        seed.subject = number;
        seeds.push(std::move(seed));
    }
    tracker.enqueue(std::move(seeds));
    EXPECT_GT(play(13, {{{kLeft}, {kRight, {26, 38}, kBlue}}}), 0.9F);
    EXPECT_EQ(model->runs, 4);
    EXPECT_EQ(tracker.labels(scene.truth().size()).at(170, 68), 2);
}

TEST_F(ObjectTracking, GoesOnWhileTheModelFailsAndTriesItLessOften)
{
    configure();
    model->fails = true;
    EXPECT_GT(play(70, pair, {.box = {42, 28, 98, 108}}), 0.9F);
    EXPECT_EQ(failures, 4); // after 0, 0.25, 0.75 and 1.75 s
    model->fails = false;
    play(60, pair);
    EXPECT_GT(model->runs, 0);
}

TEST_F(ObjectTracking, ALiveStreamStartsAtOnceAndTakesTheAnswerWhereTheSubjectIsByThen)
{
    configure(true);
    model->hold(true);
    const auto at = [](int frame) {
        const Point shift{3.0F * static_cast<float>(frame), 0};
        return FrameSpec{
            {{Point{40, 68} + shift}, {Point{130, 68} + shift, {26, 38}, {130, 100, 215}}}};
    };
    play(1, at(0), {.strokes = {Stroke::point({40, 68}, true)}});
    EXPECT_EQ(tracker.state(), TrackingState::Initializing);
    for (int frame = 1; frame <= 10; ++frame)
        play(1, at(frame));
    ASSERT_LT(play(1, at(10)), 0.7F);
    model->hold(false);
    for (int tries = 0; tries < 250 && play(1, at(10)) < 0.85F; ++tries)
        std::this_thread::sleep_for(std::chrono::milliseconds(20));
    EXPECT_GT(play(1, at(10)), 0.85F);
    model->hold(true); // nor does a run that never ends hold up the end
    play(10, at(10));
}

} // namespace
} // namespace mrf::test
