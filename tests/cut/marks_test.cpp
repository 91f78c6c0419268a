// SPDX-License-Identifier: MIT

#include <fstream>

#include <gtest/gtest.h>

#include "common/program.h"
#include "cut/marks_file.h"
#include "cut/sequence.h"

namespace mrf::tools::cut {
namespace {

namespace fs = std::filesystem;

std::string contentsOf(const fs::path &path)
{
    std::ifstream file(path);
    return {std::istreambuf_iterator<char>(file), {}};
}

class MarksFile : public testing::Test {
protected:
    void TearDown() override { fs::remove_all(folder); }

    Marks read(const std::string &text) const
    {
        std::ofstream(path) << text;
        return readMarksFile(path);
    }

    std::string refusalOf(const std::string &text) const
    {
        try {
            read(text);
        } catch (const Failure &error) {
            return error.what();
        }
        return "";
    }

    fs::path folder = Owned<char>(g_dir_make_tmp(nullptr, nullptr)).get();
    fs::path path = folder / "my.marks";
};

TEST_F(MarksFile, ReadsVersion1AndWritesItAgain)
{
    const Marks marks = read(contentsOf(FROZEN_MARKS));
    ASSERT_EQ(marks.size(), 5U);
    EXPECT_EQ(marks[0].at.seconds, 2.5);
    EXPECT_EQ(marks[0].point.y, 300.5F);
    EXPECT_EQ(marks[1].kind, Mark::Kind::Not);
    EXPECT_EQ(marks[2].box, (Box{1, 2, 31, 42}));
    EXPECT_EQ(marks[3].at.frame, 30);
    EXPECT_EQ(marks[3].subject, 2);
    EXPECT_EQ(marks[3].path, fs::canonical(folder) / "masks/second one.png");
    EXPECT_EQ(marks[4].kind, Mark::Kind::Person);
    writeMarksFile(folder / "copy", marks);
    EXPECT_EQ(contentsOf(folder / "copy"), contentsOf(FROZEN_MARKS));
}

TEST_F(MarksFile, ReadsWhatWindowsWrites)
{
    const std::string text = "version 1\r\n\r\nat 7\r\nmask a\\b.png\r\n";
    std::string wide = "\xff\xfe";
    for (const char letter : text)
        wide += {letter, '\0'};
    for (const std::string &bytes : {text, "\xef\xbb\xbf" + text, wide}) {
        const Marks marks = read(bytes);
        ASSERT_EQ(marks.size(), 1U);
        EXPECT_EQ(marks[0].at.frame, 7);
        EXPECT_TRUE(marks[0].path.ends_with("/a/b.png"));
    }
}

TEST_F(MarksFile, NamesTheLineThatIsWrong)
{
    for (const std::string line : {"version 2", "pint 1,2", "point 1", "point", "box 1,2,0,4",
                                   "at -1", "at soon", "subject 17", "person 2", "mask", "point ;"})
        EXPECT_NE(refusalOf("# first\nat 3\n" + line + "\n").find("my.marks, line 3: "),
                  std::string::npos)
            << line;
}

TEST(Position, ATimeMeansTheFrameThatIsShownThen)
{
    const Position at = Position::parse("at", "0.1s");
    EXPECT_FALSE(at.isReachedBy(2, 0.1));
    EXPECT_FALSE(at.isReachedBy(2, 0.1004));
    EXPECT_TRUE(at.isReachedBy(3, 0.1333));
}

TEST(NamePattern, KnowsItsOwnNames)
{
    EXPECT_FALSE(NamePattern::of("100%d/plain.png"));
    const NamePattern pattern = NamePattern::of("/shot/a.%04d.png").value_or(NamePattern());
    EXPECT_EQ(pattern.pathOf(12), "/shot/a.0012.png");
    EXPECT_EQ(pattern.numberIn("a.12345.png"), 12345);
    for (const char *other : {"a.12.png", "b.0012.png", "a.00012.png", "a..png", "a.-001.png"})
        EXPECT_FALSE(pattern.numberIn(other)) << other;
}

} // namespace
} // namespace mrf::tools::cut
