// SPDX-License-Identifier: MIT

// The parts of lib/ that only the elements use: the mask reader, its history, and shaping.

#include <filesystem>
#include <fstream>
#include <random>

#include "image/downscale.h"
#include "io/mask_reader.h"
#include "matte/adjustments.h"
#include "rig.h"
#include "timeline/seed_history.h"

namespace mrf::test {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

constexpr Size kSize{128, 96};

PlaneU8 planeOf(Size size, const std::function<int(int, int)> &value)
{
    PlaneU8 plane(size, 0);
    for (int y = 0; y < size.height; ++y)
        for (int x = 0; x < size.width; ++x)
            plane.at(x, y) = static_cast<uint8_t>(value(x, y));
    return plane;
}

int countOf(Size size, const std::function<bool(int, int)> &holds)
{
    int count = 0;
    for (int i = 0; i < size.area(); ++i)
        count += holds(i % size.width, i / size.width);
    return count;
}

/// How far a pixel is outside the scene's disc.
double outside(int x, int y)
{
    return std::hypot(x + 0.5 - 40, y + 0.5 - 48) - 20;
}

PlaneU8 disc()
{
    return planeOf(kSize, [](int x, int y) { return outside(x, y) < 0 ? 255 : 0; });
}

std::vector<fs::path> filesIn(const std::string &kind)
{
    std::vector<fs::path> files{fs::directory_iterator(maskFile(kind)), {}};
    std::sort(files.begin(), files.end());
    EXPECT_GT(files.size(), 5U);
    return files;
}

std::string refusalOf(const fs::path &file)
{
    try {
        readBitmap(file);
        return "";
    } catch (const BitmapError &error) {
        return error.what();
    }
}

PlaneU8 maskOfGrey(const PlaneU8 &grey)
{
    Bitmap bitmap(grey.width(), grey.height());
    for (int y = 0; y < grey.height(); ++y)
        for (int x = 0; x < grey.width(); ++x)
            bitmap.row(y)[x] = {grey.at(x, y), grey.at(x, y), grey.at(x, y), 255};
    return maskOf(bitmap);
}

TEST(MaskReader, EveryLosslessWayGivesTheSameMask)
{
    for (const fs::path &file : filesIn("exact"))
        EXPECT_TRUE(maskOf(readBitmap(file)) == disc()) << file;
}

TEST(MaskReader, LossyAndSmoothedWaysDifferOnlyOnTheOutline)
{
    for (const fs::path &file : filesIn("soft")) {
        const PlaneU8 mask = resize(maskOf(readBitmap(file)), kSize);
        const auto wrong = [&](int x, int y) {
            const double distance = outside(x, y);
            return std::abs(distance) > 1 && (mask.at(x, y) > 127) != (distance < 0);
        };
        const auto hazy = [&](int x, int y) {
            const double distance = outside(x, y);
            return std::abs(distance) > 3 && mask.at(x, y) != (distance < 0 ? 255 : 0);
        };
        EXPECT_EQ(countOf(kSize, wrong), 0) << file;
        EXPECT_LE(countOf(kSize, hazy), 4) << file;
    }
}

TEST(MaskReader, SoftAlphaIsKeptAsItIs)
{
    for (const int width : {16, 300, 1200}) {
        const PlaneU8 ramp = planeOf({width + 40, 8}, [&](int x, int) {
            return std::clamp((x - 20) * 255 / width, 0, 255);
        });
        EXPECT_TRUE(maskOfGrey(ramp) == ramp) << width;
    }
}

TEST(MaskReader, TellsEmptyFromFull)
{
    for (const fs::path &file : filesIn("odd")) {
        const std::string name = file.filename();
        const MaskFault fault = findFault(maskOf(readBitmap(file)), kSize, 1);
        EXPECT_EQ(fault == MaskFault::Empty, name.starts_with("empty")) << file;
        EXPECT_EQ(fault == MaskFault::Full, name.starts_with("full") || name == "halves.png")
            << file;
    }
}

TEST(MaskReader, RefusalsNameTheCause)
{
    // Each file's name starts with a word of its refusal.
    for (const fs::path &file : filesIn("bad")) {
        const std::string name = file.stem();
        EXPECT_TRUE(contains(refusalOf(file), name.substr(0, name.find('-')))) << file;
    }
}

TEST(MaskReader, TruncatedFilesAreRefusedAndDamagedOnesDoNoHarm)
{
    const fs::path scratch =
        fs::temp_directory_path() / ("mrf-damaged-" + std::to_string(getpid()));
    const auto refusalOfBytes = [&](const std::string &bytes) {
        std::ofstream(scratch, std::ios::binary) << bytes;
        return refusalOf(scratch);
    };
    std::mt19937 random(1);
    for (const char *kind : {"exact", "soft"}) {
        for (const fs::path &file : filesIn(kind)) {
            std::string bytes(fs::file_size(file), 0);
            std::ifstream(file, std::ios::binary).read(bytes.data(), std::ssize(bytes));
            for (const size_t length : {size_t{3}, size_t{20}, bytes.size() / 2})
                EXPECT_NE(refusalOfBytes(bytes.substr(0, length)), "") << file << ' ' << length;
            for (int trial = 0; trial < 20; ++trial) {
                std::string damaged = bytes;
                const size_t reach = trial % 2 ? bytes.size() : std::min<size_t>(bytes.size(), 160);
                for (int i = 0; i < 3; ++i)
                    damaged[random() % reach] = static_cast<char>(random());
                EXPECT_NO_THROW(refusalOfBytes(damaged)) << file;
            }
        }
    }
    fs::remove(scratch);
}

TEST(SeedHistory, KeepsTheFirstAndTheLatest)
{
    SeedHistory history;
    const auto maskAt = [](int i) {
        return planeOf({37, 5}, [i](int x, int y) { return x / 3 * y + i; });
    };
    for (int i = 0; i < 200; ++i)
        history.record(i * 1s, {.mask = maskAt(i)}, i == 0);
    EXPECT_TRUE(history.find(-1s, 0s).value().first);
    EXPECT_TRUE(history.find(-1s, 0s).value().input.mask == maskAt(0));
    EXPECT_TRUE(history.find(190s, 195s).value().input.mask == maskAt(195));
    EXPECT_FALSE(history.find(0s, 100s));
    EXPECT_FALSE(history.find(199s, 300s));
}

TEST(MatteAdjustments, GrowMovesTheOutlineAlikeInAllDirections)
{
    for (const double grow : {-12.0, -3.0, -1.0, 1.0, 2.0, 3.0, 7.0, 18.0}) {
        const PlaneU8 matte = adjustMatte(disc(), {grow, 0, false});
        const auto wrong = [&](int x, int y) {
            const double distance = outside(x, y) - grow;
            return std::abs(distance) > 1.3 + 0.08 * std::abs(grow) &&
                   matte.at(x, y) != (distance < 0 ? 255 : 0);
        };
        EXPECT_EQ(countOf(kSize, wrong), 0) << grow;
    }
}

TEST(MatteAdjustments, GrowShiftsASoftEdgeByFractionsAndIgnoresTheBorder)
{
    const auto edge = [](double at) {
        return planeOf({61, 9}, [at](int x, int) {
            return std::clamp(static_cast<int>((at - x) * 20), 0, 240);
        });
    };
    for (const double grow : {-7.0, -0.5, 2.25, 9.0})
        EXPECT_TRUE(adjustMatte(edge(30), {grow, 0, false}) == edge(30 + grow)) << grow;
}

TEST(MatteAdjustments, FeatherFadesEvenlyOverItsReach)
{
    for (const int reach : {1, 2, 5, 12, 31}) {
        const PlaneU8 step = planeOf({100, 3}, [](int x, int) { return x < 50 ? 0 : 255; });
        const PlaneU8 matte = adjustMatte(step, {0, static_cast<double>(reach), false});
        EXPECT_TRUE(std::is_sorted(matte.row(1), matte.row(1) + 100));
        EXPECT_EQ(matte.at(49 - reach, 1), 0);
        EXPECT_EQ(matte.at(50 + reach, 1), 255);
        EXPECT_GT(matte.at(49 - reach / 2, 1), 0);
        EXPECT_NEAR(matte.at(49, 1) + matte.at(50, 1), 255, 3);
    }
}

TEST(MatteAdjustments, TakesAnyReachOnAnySize)
{
    for (const Size size : {Size{1, 1}, Size{2, 40}, Size{33, 2}}) {
        EXPECT_TRUE(adjustMatte({size, 255}, {-256, 256, false}) == PlaneU8(size, 255));
        EXPECT_TRUE(adjustMatte({size, 0}, {256, 3.5, true}) == PlaneU8(size, 255));
    }
}

} // namespace
} // namespace mrf::test
