// SPDX-License-Identifier: MIT

// Runs the programs in the working folder on a small clip that is laid out like DAVIS.

#include <fstream>
#include <sstream>

#include <gtest/gtest.h>
#include <opencv2/imgcodecs.hpp>

#include "support/video.h"

namespace mrf::bench {
namespace {

namespace fs = std::filesystem;

constexpr int kFrameCount = 5;

struct Outcome {
    bool succeeded;
    std::string text;

    /// The numbers that follow `label`.
    std::vector<double> row(const std::string &label) const
    {
        std::istringstream line(text.substr(text.find(label) + label.size()));
        std::vector<double> numbers;
        for (double number = 0; line >> number;)
            numbers.push_back(number);
        return numbers;
    }
};

class Programs : public testing::Test {
protected:
    void SetUp() override
    {
        // The name has what launch lines and file patterns must escape.
        g_autofree char *folder = g_dir_make_tmp("mrf \"100%d\" ! XXXXXX", nullptr);
        ASSERT_TRUE(folder);
        root = folder;
        const fs::path frames = root / "JPEGImages/480p/square";
        const fs::path masks = root / "Annotations/480p/square";
        fs::create_directories(frames);
        fs::create_directories(masks);
        for (int i = 0; i < kFrameCount; ++i) {
            const cv::Rect square(20 + i, 16, 32, 32);
            cv::Mat picture(64, 80, CV_8UC3, cv::Scalar(150, 90, 40));
            cv::Mat mask(picture.size(), CV_8UC3, cv::Scalar::all(0));
            picture(square) = cv::Scalar(30, 170, 240);
            mask(square) = cv::Scalar(0, 0, 128);
            cv::imwrite(frames / cv::format("%05d.jpg", i), picture);
            cv::imwrite(masks / cv::format("%05d.png", i), mask);
        }
    }

    void TearDown() override { fs::remove_all(root); }

    Outcome run(const std::string &command) const
    {
        const std::size_t split = std::min(command.find(' '), command.size());
        g_autofree char *clips = g_shell_quote(root.c_str());
        const std::string line =
            "./" + command.substr(0, split) + ' ' + clips + command.substr(split);
        g_autofree char *out = nullptr;
        g_autofree char *errors = nullptr;
        int status = 0;
        if (!g_spawn_command_line_sync(line.c_str(), &out, &errors, &status, nullptr))
            return {false, "cannot run " + line};
        return {status == 0, std::string(out) + errors};
    }

    fs::path root;
};

TEST_F(Programs, ReadDavisLayout)
{
    const std::vector<Clip> clips = listClips(root);
    ASSERT_EQ(clips.size(), 1U);
    EXPECT_EQ(clips[0].name, "square");
    EXPECT_EQ(readFrames(clips[0]).size(), kFrameCount);
    EXPECT_EQ(clips[0].mask(4).at(24, 16), 255);
    EXPECT_EQ(clips[0].mask(4).at(23, 16), 0);
}

TEST_F(Programs, EvaluateScoresTheElementAndDrawsASheet)
{
    const Outcome outcome = run("evaluate --sheets '" + root.string() + "/sheets'");
    ASSERT_TRUE(outcome.succeeded) << outcome.text;
    EXPECT_GT(outcome.row("square").at(0), 0.8) << outcome.text;
    EXPECT_FALSE(cv::imread(root / "sheets/square.png").empty());
    // Eight crops, in five rows.
    EXPECT_EQ(cv::imread(root / "sheets/square-edges.png").size(), cv::Size(8 * 240, 5 * 240));
}

TEST_F(Programs, EvaluateScoresEachLabel)
{
    const Outcome outcome = run("evaluate --labels");
    ASSERT_TRUE(outcome.succeeded) << outcome.text;
    EXPECT_GT(outcome.row("mean").at(0), 0.8) << outcome.text;
    EXPECT_NE(outcome.text.find("square, "), std::string::npos) << outcome.text;
}

TEST_F(Programs, EvaluatePassesPropertiesOn)
{
    const Outcome outcome = run("evaluate invert=true");
    ASSERT_TRUE(outcome.succeeded) << outcome.text;
    EXPECT_LT(outcome.row("square").at(0), 0.1) << outcome.text;
}

TEST_F(Programs, EvaluateGivesOtherSeeds)
{
    EXPECT_EQ(run("evaluate --start none").row("\nsquare ").at(0), 0);
    for (const std::string option : {"--start box", "--start none --mask-every 2"})
        EXPECT_GT(run("evaluate " + option).row("square").at(0), 0.8) << option;
}

TEST_F(Programs, EvaluateScoresEachMinuteOfDrift)
{
    const Outcome outcome = run("evaluate --drift 2");
    ASSERT_TRUE(outcome.succeeded) << outcome.text;
    EXPECT_NEAR(outcome.row("last minus first").at(0),
                outcome.row("minute 2").at(0) - outcome.row("minute 1").at(0), 0.002);
}

TEST_F(Programs, SpeedGivesTheRatioOfTheTwoTimes)
{
    const Outcome outcome = run("speed --width 640 --height 512");
    ASSERT_TRUE(outcome.succeeded) << outcome.text;
    const std::vector<double> row = outcome.row("square");
    EXPECT_NEAR(row.at(0) / row.at(1) / row.at(2), 1, 0.1) << outcome.text;
}

TEST_F(Programs, VersusComparesTheElementWithBaselinesAndPlotsThem)
{
    const fs::path plot = root / "plot.svg";
    const Outcome outcome = run("versus --frames 2 --plot '" + plot.string() + "'");
    ASSERT_TRUE(outcome.succeeded) << outcome.text;
    const std::vector<double> own = outcome.row("balanced");
    const std::vector<double> key = outcome.row("chroma key");
    EXPECT_EQ(own.at(0), run("evaluate").row("square").at(0));
    EXPECT_NEAR(key.at(0), 32.0 * 32 / (80 * 64), 0.05);
    EXPECT_NEAR(own.at(3) / key.at(3), own.at(4), 0.01 * own.at(4) + 0.002);
    EXPECT_NEAR(outcome.row("2160p").at(0) / outcome.row("\n1080p").at(0),
                outcome.row("2160p").at(1), 0.05 * outcome.row("2160p").at(1));
    EXPECT_GT(outcome.row("Eight streams, CPU / one stream").at(0), 0);
    std::ostringstream drawing;
    drawing << std::ifstream(plot).rdbuf();
    for (const char *label : {"balanced", "classic", "2160p", "matte"})
        EXPECT_NE(drawing.str().find(label), std::string::npos) << label;
}

#ifdef __x86_64__
TEST_F(Programs, KeepToOlderInstructionsOnRequest)
{
    const Outcome outcome = run("speed --cpu sse4 --width 80 --height 64");
    ASSERT_TRUE(outcome.succeeded) << outcome.text;
    EXPECT_NE(outcome.text.find("Highway: SSE4, OpenCV: SSE4.2"), std::string::npos)
        << outcome.text;
}
#endif

TEST_F(Programs, NameTheCauseOfAFailure)
{
    for (const std::string option :
         {"--clips odd", "--seed odd", "--cpu odd", "--odd", "odd=1", "odd"}) {
        const Outcome outcome = run("evaluate " + option);
        EXPECT_FALSE(outcome.succeeded) << option;
        EXPECT_NE(outcome.text.find("odd"), std::string::npos) << outcome.text;
    }
}

} // namespace
} // namespace mrf::bench
