// SPDX-License-Identifier: MIT

#include "subject/detection_scheduler.h"

#include <condition_variable>

#include "scripted_detector.h"
#include "support.h"
#include "synthetic_scene.h"

namespace mrf::test {
namespace {

Image3U8 pictureOf(const FrameSpec &spec)
{
    SyntheticScene scene;
    scene.render(spec);
    return scene.frame();
}

std::shared_ptr<Detector> scripted(ScriptedDetector::Script script)
{
    return std::make_shared<ScriptedDetector>(std::move(script));
}

DetectionResult hangUntilCancelled(const DetectionRequest & /*request*/,
                                   const std::stop_token &stop)
{
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any().wait(lock, stop, [] { return false; });
    throw std::runtime_error("cancelled");
}

std::optional<DetectionScheduler::Answer> await(DetectionScheduler &scheduler,
                                                const Image3U8 &image)
{
    std::optional<DetectionScheduler::Answer> answer;
    while (!scheduler.isReady()) {
        std::this_thread::yield();
        answer = scheduler.collect(image);
    }
    return answer;
}

TEST(DetectionScheduler, PausesTwiceAsLongAfterEachFailureInARow)
{
    std::vector<int> runs; // in eighths of a second
    int now = 0;
    int warnings = 0;
    DetectionScheduler scheduler;
    scheduler.configure({.detector = scripted([&](const auto &, const auto &) {
                             runs.push_back(now);
                             if (runs.size() != 5)
                                 throw std::runtime_error("dead");
                             return DetectionResult{};
                         }),
                         .onFailure = [&](const char *) { ++warnings; }});
    const Image3U8 image = pictureOf({});
    for (; now < 34; ++now) {
        scheduler.advance(0.125F);
        if (scheduler.isReady())
            scheduler.submit({.image = image, .wanted = 1});
        EXPECT_EQ(scheduler.collect(image).has_value(), now == 30);
        EXPECT_EQ(scheduler.isFailing(), now != 30);
    }
    EXPECT_EQ(runs, (std::vector{0, 2, 6, 14, 30, 31, 33}));
    EXPECT_EQ(warnings, 6);
}

TEST(DetectionScheduler, NeverWaitsForAHungDetectorOnALiveStream)
{
    const Image3U8 image = pictureOf({});
    DetectionScheduler scheduler;
    DetectionSettings settings{.live = true,
                               .onFailure = [](const char *cause) { ADD_FAILURE() << cause; }};
    for (int round = 0; round < 2; ++round) {
        settings.detector = scripted(hangUntilCancelled);
        scheduler.configure(settings); // cancels the last round's
        EXPECT_FALSE(await(scheduler, image));
        scheduler.submit({.image = image, .wanted = 1});
        scheduler.advance(3);
        scheduler.interrupt();
        EXPECT_FALSE(scheduler.collect(image));
        EXPECT_FALSE(scheduler.isReady());
        EXPECT_TRUE(scheduler.isFailing());
    }
}

TEST(DetectionScheduler, AStopEndsTheWaitOnOtherStreams)
{
    const Image3U8 image = pictureOf({});
    const std::stop_source stop;
    DetectionScheduler scheduler;
    scheduler.configure({.detector = scripted(hangUntilCancelled), .stop = stop.get_token()});
    const std::jthread stopper([source = stop]() mutable { source.request_stop(); });
    scheduler.submit({.image = image, .wanted = 1});
    EXPECT_FALSE(scheduler.collect(image));
    EXPECT_FALSE(scheduler.isFailing());
}

TEST(DetectionScheduler, MovesALateMapWithThePictureAndDropsOneForAnotherShot)
{
    SyntheticScene scene;
    scene.render({{{{120, 68}}}});
    DetectionScheduler scheduler;
    scheduler.configure({.detector = scripted([&](const auto &, const auto &) {
                             return DetectionResult{.map = scene.truth()};
                         }),
                         .live = true});
    const auto answerFor = [&](const FrameSpec &now) {
        scheduler.submit({.image = scene.frame()});
        scheduler.advance(0.1F);
        return await(scheduler, pictureOf(now));
    };
    const PlaneU8 moved = answerFor({{{{128, 68}}}}).value().map;
    EXPECT_EQ(moved.at(149, 68), 255);
    EXPECT_EQ(scene.truth().at(149, 68), 0);
    EXPECT_FALSE(answerFor({.blobs = {}, .background = 1, .gain = 0.5F}));
}

TEST(DetectionScheduler, ShowsTheDetectorAnUprightImageAndTurnsItsResultBack)
{
    const Image3U8 upright = pictureOf({{{{60, 50}}}});
    const Box box{30, 10, 90, 100};
    for (int tag = 1; tag <= 8; ++tag) {
        const Orientation orientation = Orientation::ofTag(tag);
        const Image3U8 stored = orientation.inverse().apply(upright);
        const Box storedBox = orientation.inverse().apply(box, upright[0].size());
        DetectionScheduler scheduler;
        scheduler.configure(
            {.detector = scripted([&](const DetectionRequest &request, const auto &) {
                 EXPECT_TRUE(request.image == upright);
                 EXPECT_EQ(request.followed.at(0).box, box);
                 return DetectionResult{{{Candidate::Kind::Person, box, upright[0]}}};
             }),
             .orientation = orientation});
        scheduler.submit({.image = stored, .followed = {{0, storedBox}}});
        const Candidate found = scheduler.collect(stored).value().candidates.at(0);
        EXPECT_EQ(found.box, storedBox);
        EXPECT_TRUE(found.map == stored[0]);
    }
}

} // namespace
} // namespace mrf::test
