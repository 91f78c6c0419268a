// SPDX-License-Identifier: MIT

// Reads the files that make_photos.py saves.

#include "io/picture_file.h"

#include <filesystem>

#include "support.h"

namespace mrf::test {
namespace {

namespace fs = std::filesystem;

class PictureFile : public testing::Test {
protected:
    void SetUp() override
    {
        if (std::string_view(MASKS_DIR).empty())
            GTEST_SKIP() << "needs Python with NumPy and Pillow, to make the pictures";
    }

    /// Compares each file of a folder with its `truth.png`, by the mean error of their bytes.
    template <typename Read>
    static void expectAlike(const std::string &folder, double tolerance, Read read)
    {
        const fs::path path = fs::path(MASKS_DIR) / "photos" / folder;
        const Bitmap truth = readBitmap(path / "truth.png");
        int count = 0;
        for (const fs::directory_entry &entry : fs::directory_iterator(path)) {
            const fs::path &file = entry.path();
            const Bitmap picture = read(file);
            ASSERT_EQ(picture.size(), truth.size()) << file;
            const double error = sumOver(truth.size(), [&](int x, int y) {
                const Rgba a = picture.row(y)[x];
                const Rgba b = truth.row(y)[x];
                const int colour = std::abs(a.red - b.red) + std::abs(a.green - b.green) +
                                   std::abs(a.blue - b.blue);
                return colour * b.alpha / (3 * 255.0) + std::abs(a.alpha - b.alpha);
            });
            EXPECT_LE(error / truth.size().area(), tolerance) << file;
            ++count;
        }
        EXPECT_GT(count, 2);
    }

    static Bitmap whole(const fs::path &file) { return readPhoto(file, {9999, 9999}); }
};

TEST_F(PictureFile, EveryOrientationIsUprightInEveryFormat)
{
    expectAlike("turned", 1.5, readBitmap);
    expectAlike("turned", 1.5, whole);
}

TEST_F(PictureFile, EveryLosslessKindGivesTheSamePixels)
{
    expectAlike("lossless", 0, whole);
}

TEST_F(PictureFile, ProfilesAndInksGiveTheSameColours)
{
    expectAlike("colours", 1.5, whole);
    expectAlike("grey", 1, whole);
}

TEST_F(PictureFile, AMaskKeepsItsValuesWhateverItsProfile)
{
    const fs::path grey = fs::path(MASKS_DIR) / "photos/grey";
    // The file is linear, and so darker than sRGB.
    EXPECT_LT(readBitmap(grey / "linear.png").row(20)[30].red,
              whole(grey / "linear.png").row(20)[30].red - 30);
}

TEST_F(PictureFile, AlphaIsStraight)
{
    expectAlike("alpha", 0.5, whole);
}

TEST_F(PictureFile, EveryFaxRunLengthIsRead)
{
    expectAlike("fax", 0, readBitmap);
}

TEST_F(PictureFile, ALargePhotoIsReducedToCoverTheFrame)
{
    expectAlike("large", 2, [](const fs::path &file) { return readPhoto(file, {64, 36}); });
}

TEST_F(PictureFile, OnlyAPhotoMayBeWiderThanTheLargestFrame)
{
    const fs::path bad = fs::path(MASKS_DIR) / "bad";
    EXPECT_EQ(whole(bad / "large.jpg").size(), (Size{8193, 1}));
    try {
        whole(bad / "large-square.png");
        ADD_FAILURE();
    } catch (const BitmapError &error) {
        EXPECT_STREQ(error.what(),
                     "the picture is too large: 16000x16000, where the limit is 250 megapixels");
    }
}

} // namespace
} // namespace mrf::test
