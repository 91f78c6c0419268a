// SPDX-License-Identifier: MIT

// Reads the files that make_masks.py saves.

#include <filesystem>
#include <fstream>
#include <random>

#include <unistd.h>

#include "disc_mask.h"
#include "image/downscale.h"
#include "io/mask_reader.h"
#include "io/picture_file.h"
#include "support.h"

namespace mrf::test {
namespace {

namespace fs = std::filesystem;

const fs::path kMasks = MASKS_DIR;

class MaskReader : public testing::Test {
    void SetUp() override
    {
        if (kMasks.empty())
            GTEST_SKIP() << "needs Python with NumPy and Pillow, to make the masks";
    }
};

std::vector<fs::path> filesIn(const std::string &kind)
{
    std::vector<fs::path> files{fs::directory_iterator(kMasks / kind), {}};
    std::sort(files.begin(), files.end());
    EXPECT_GT(files.size(), 5U);
    return files;
}

std::string errorOf(const fs::path &file)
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
    Bitmap bitmap(grey.size());
    for (int y = 0; y < grey.height(); ++y)
        for (int x = 0; x < grey.width(); ++x)
            bitmap.row(y)[x] = {grey.at(x, y), grey.at(x, y), grey.at(x, y), 255};
    return maskOf(bitmap);
}

TEST_F(MaskReader, EveryLosslessEncodingGivesTheSameMask)
{
    for (const fs::path &file : filesIn("exact"))
        EXPECT_TRUE(maskOf(readBitmap(file)) == disc()) << file;
}

TEST_F(MaskReader, LossyAndSmoothedEncodingsDifferOnlyOnTheOutline)
{
    for (const fs::path &file : filesIn("soft")) {
        const PlaneU8 mask = resize(maskOf(readBitmap(file)), kDiscFrame);
        const auto wrong = [&](int x, int y) {
            const double distance = outside(x, y);
            return std::abs(distance) > 1 && (mask.at(x, y) > 127) != (distance < 0);
        };
        const auto hazy = [&](int x, int y) {
            const double distance = outside(x, y);
            return std::abs(distance) > 3 && mask.at(x, y) != (distance < 0 ? 255 : 0);
        };
        EXPECT_EQ(countOf(kDiscFrame, wrong), 0) << file;
        EXPECT_LE(countOf(kDiscFrame, hazy), 4) << file;
    }
}

TEST_F(MaskReader, SoftAlphaIsKeptAsItIs)
{
    for (const int width : {16, 300, 1200}) {
        const PlaneU8 ramp = bytesOf({width + 40, 8}, [&](int x, int) {
            return std::clamp((x - 20) * 255 / width, 0, 255);
        });
        EXPECT_TRUE(maskOfGrey(ramp) == ramp) << width;
    }
}

TEST_F(MaskReader, TellsEmptyFullAndInvertedMasksApart)
{
    for (const fs::path &file : filesIn("odd")) {
        const std::string name = file.filename();
        const MaskFault fault = findFault(maskOf(readBitmap(file)), kDiscFrame, 1);
        EXPECT_EQ(fault == MaskFault::Empty, name.starts_with("empty")) << file;
        EXPECT_EQ(fault == MaskFault::NearlyFull, name.starts_with("nearly")) << file;
        EXPECT_EQ(fault == MaskFault::Inverted, name.starts_with("inverted")) << file;
        EXPECT_EQ(fault == MaskFault::Full, name.starts_with("full") || name == "halves.png")
            << file;
    }
}

TEST_F(MaskReader, ErrorsNameTheCause)
{
    // Each file's name starts with a word of its error message.
    for (const fs::path &file : filesIn("bad")) {
        const std::string name = file.stem();
        const std::string error = errorOf(file);
        EXPECT_NE(error.find(name.substr(0, name.find('-'))), std::string::npos)
            << file << ": " << error;
    }
}

TEST_F(MaskReader, TruncatedFilesAreRefusedAndDamagedOnesDoNoHarm)
{
    const fs::path scratch =
        fs::temp_directory_path() / ("mrf-damaged-" + std::to_string(getpid()));
    const auto errorOfBytes = [&](const std::string &bytes) {
        std::ofstream(scratch, std::ios::binary) << bytes;
        return errorOf(scratch);
    };
    std::mt19937 random(1);
    for (const char *kind : {"exact", "soft"}) {
        for (const fs::path &file : filesIn(kind)) {
            std::string bytes(fs::file_size(file), 0);
            std::ifstream(file, std::ios::binary).read(bytes.data(), std::ssize(bytes));
            for (const size_t length : {size_t{3}, size_t{20}, bytes.size() / 2})
                EXPECT_NE(errorOfBytes(bytes.substr(0, length)), "") << file << ' ' << length;
            for (int trial = 0; trial < 20; ++trial) {
                std::string damaged = bytes;
                const size_t reach = trial % 2 ? bytes.size() : std::min<size_t>(bytes.size(), 160);
                for (int i = 0; i < 3; ++i)
                    damaged[random() % reach] = static_cast<char>(random());
                EXPECT_NO_THROW(errorOfBytes(damaged)) << file;
            }
        }
    }
    fs::remove(scratch);
}

} // namespace
} // namespace mrf::test
