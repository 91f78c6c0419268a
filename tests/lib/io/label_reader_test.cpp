// SPDX-License-Identifier: MIT

// Reads the files that make_masks.py saves.

#include "io/label_reader.h"

#include <filesystem>

#include "io/mask_reader.h"
#include "io/picture_file.h"
#include "seed/label_numbering.h"
#include "support.h"

namespace mrf::test {
namespace {

namespace fs = std::filesystem;

class LabelReader : public testing::Test {
protected:
    void SetUp() override
    {
        if (folder.empty())
            GTEST_SKIP() << "needs Python with NumPy and Pillow, to make the masks";
    }

    static PlaneU8 numbersIn(const fs::path &file)
    {
        const Bitmap image = readBitmap(file);
        PlaneU8 labels = labelsOf(image, maskOf(image));
        LabelNumbering().apply(labels, 16);
        return labels;
    }

    const fs::path folder = MASKS_DIR;
};

TEST_F(LabelReader, EveryEncodingNumbersTheLabelsAlike)
{
    const Bitmap truth = readBitmap(folder / "labels/grey.png");
    for (const fs::directory_entry &file : fs::directory_iterator(folder / "labels")) {
        const PlaneU8 numbers = numbersIn(file);
        ASSERT_EQ(numbers.size(), truth.size()) << file;
        const double wrong = sumOver(truth.size(), [&](int x, int y) {
            return truth.row(y)[x].red != 0 && numbers.at(x, y) != truth.row(y)[x].red;
        });
        EXPECT_LE(wrong, file.path().stem().string().starts_with("lossy") ? 60 : 0) << file;
    }
}

TEST_F(LabelReader, ASoftOrLossyMaskOfOneSubjectHasNoSecondLabel)
{
    for (const fs::directory_entry &file : fs::directory_iterator(folder / "soft")) {
        const PlaneU8 numbers = numbersIn(file);
        EXPECT_EQ(sumOver(numbers.size(), [&](int x, int y) { return numbers.at(x, y) > 1; }), 0)
            << file;
    }
    EXPECT_TRUE(numbersIn(folder / "exact/cut-out.png").empty());
}

TEST(LabelNumbering, ALabelKeepsItsNumberWhileOthersAreAbsent)
{
    LabelNumbering numbering;
    std::vector<int> leftOut;
    const auto number = [&](std::vector<uint8_t> labels) {
        PlaneU8 plane({static_cast<int>(labels.size()), 1});
        std::ranges::copy(labels, plane.data());
        leftOut = numbering.apply(plane, 2);
        return std::vector<int>(plane.data(), plane.data() + labels.size());
    };
    EXPECT_EQ(number({200, 0, 7, 90}), (std::vector{0, 0, 1, 2}));
    EXPECT_EQ(leftOut, std::vector{200});
    EXPECT_EQ(number({90, 0}), (std::vector{2, 0}));
    EXPECT_TRUE(leftOut.empty());
    EXPECT_EQ(number({90, 91}), (std::vector{1, 2}));
}

} // namespace
} // namespace mrf::test
