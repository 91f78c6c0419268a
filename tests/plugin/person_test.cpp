// SPDX-License-Identifier: MIT

// auto-seed=person with the real model, whose runner is killed and stopped. The sanitizers run
// this.

#include <cmath>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <future>
#include <thread>

#include "rig.h"

namespace mrf::test {
namespace {

using namespace std::chrono_literals;

constexpr int kSide = 128;

/// The processes that this one has started and not yet reaped.
std::vector<pid_t> children()
{
    std::vector<pid_t> found;
    for (const auto &task : std::filesystem::directory_iterator("/proc/self/task")) {
        std::ifstream list(task.path() / "children");
        for (pid_t pid = 0; list >> pid;)
            found.push_back(pid);
    }
    return found;
}

/// A drawing of a head and shoulders, which the model takes for a person, or only the wall.
Buffer portrait(const Video &video, bool withPerson)
{
    return video.paint([withPerson](int x, int y) {
        if (withPerson && std::hypot(x - 64, (y - 45) * 0.75) < 20)
            return y < 31 ? Pixel{255, 25, 25, 25} : Pixel{255, 204, 153, 128};
        if (withPerson && std::hypot(x - 64, y - 120) < 52)
            return Pixel{255, 25, 51, 76};
        const auto wall = [&](int channel) {
            return static_cast<int>(178 + 25 * std::sin((x + channel * y) / 4.5));
        };
        return Pixel{255, wall(0), wall(1), wall(2)};
    });
}

class Person : public testing::TestWithParam<bool> {
protected:
    void SetUp() override
    {
        if (!kHaveOpenCv || !std::filesystem::exists(MRF_PERSON_MODEL))
            GTEST_SKIP() << "the person model has not been fetched";
        rig = std::make_unique<Rig>("mrfpropagate auto-seed=person max-subjects=2 output=mask",
                                    Video{"I420", kSide, kSide});
        gst_harness_set_live(rig->harness, GetParam());
        person = portrait(rig->video, true);
        wall = portrait(rig->video, false);
    }

    void TearDown() override
    {
        rig.reset();
        EXPECT_EQ(children(), std::vector<pid_t>{});
    }

    bool showsPerson() { return rig->processAt(person, frame++).key(64, 100) == 255; }

    /// A live stream's detector takes its own time, so frames are played until it has answered.
    bool playUntil(const Buffer &picture, const std::function<bool()> &done)
    {
        for (int count = 0; count < 3000 && !done(); ++count) {
            rig->processAt(picture, frame++);
            std::this_thread::sleep_for(GetParam() ? 10ms : 0ms);
        }
        return done();
    }

    bool reaches(const Buffer &picture, const std::string &presence)
    {
        return playUntil(picture, [&] { return rig->get("presence") == presence; });
    }

    std::unique_ptr<Rig> rig;
    Buffer person;
    Buffer wall;
    int frame = 0;
};

INSTANTIATE_TEST_SUITE_P(, Person, testing::Bool(),
                         [](const auto &live) { return live.param ? "Live" : "File"; });

TEST_P(Person, PresenceTellsLookingFromNobodyThere)
{
    EXPECT_EQ(rig->get("presence"), "unknown");
    EXPECT_TRUE(rig->processAt(wall, frame++).keyIs(0));
    EXPECT_EQ(rig->get("presence"), "searching");
    EXPECT_TRUE(reaches(wall, "absent"));
    EXPECT_TRUE(reaches(person, "present"));
    EXPECT_TRUE(showsPerson());
    rig->set("auto-seed", "none");
    EXPECT_TRUE(reaches(person, "unknown"));
}

TEST_P(Person, StaysWhileAKilledRunnerIsRestarted)
{
    ASSERT_TRUE(reaches(person, "present"));
    const pid_t first = children().at(0);
    kill(first, SIGKILL);
    EXPECT_TRUE(playUntil(person, [&] {
        EXPECT_TRUE(showsPerson());
        const std::vector<pid_t> now = children();
        return !now.empty() && now[0] != first;
    }));
    EXPECT_TRUE(onlyOneContains(rig->warnings(), "Killed"));
    g_signal_emit_by_name(rig->element(), "reset");
    EXPECT_TRUE(reaches(wall, "absent"));
    EXPECT_TRUE(reaches(person, "present"));
}

/// Waiting for the runner would end with a warning of its timeout.
TEST_P(Person, AStoppedRunnerHoldsUpNeitherAStopNorLiveVideo)
{
    ASSERT_TRUE(reaches(person, "present"));
    kill(children().at(0), SIGSTOP);
    auto streaming = std::async(std::launch::async, [&] {
        for (int count = 0; count < 40; ++count) {
            rig->set("max-subjects", count < 30 ? "2" : "1");
            if (rig->push(timed(own(gst_buffer_copy(person.get())), frame++)) != GST_FLOW_OK)
                return false;
        }
        return true;
    });
    if (GetParam())
        streaming.wait();
    else
        streaming.wait_for(500ms);
    gst_element_set_state(rig->element(), GST_STATE_READY);
    EXPECT_EQ(streaming.get(), GetParam());
    EXPECT_EQ(rig->warnings(), std::vector<std::string>{});
}

} // namespace
} // namespace mrf::test
