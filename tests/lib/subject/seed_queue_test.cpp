// SPDX-License-Identifier: MIT

#include "subject/seed_queue.h"

#include <map>

#include "support.h"

namespace mrf::test {
namespace {

constexpr Size kSize{8, 8};

/// A mask's level, or a box's width, tells which seed it is.
int idOf(const SeedInput &mark)
{
    return mark.mask.empty() ? mark.box.width() : mark.mask.at(0, 0);
}

TEST(SeedQueue, KeepsEachSubjectsLastMaskOrBoxSinceTheLastMaskForAll)
{
    Random random;
    for (int round = 0; round < 200; ++round) {
        SeedQueue queue;
        std::map<int, int> expected; // subject by id, so oldest first
        for (int id = 1; id <= 10; ++id) {
            const int subject = random.integer(0, 3);
            const bool isMask = random.integer(0, 1) == 1;
            const bool reset = random.integer(0, 15) == 0;
            queue.push({.mask = isMask ? PlaneU8(kSize, static_cast<uint8_t>(id)) : PlaneU8(),
                        .box = isMask ? Box() : Box{0, 0, id, 1},
                        .subject = subject,
                        .reset = reset});
            std::erase_if(expected, [&](const auto &old) {
                return reset || (subject == 0 ? isMask : old.second == subject);
            });
            expected[id] = subject;
        }
        SeedQueue copy;
        for (SeedInput &input : queue.take())
            copy.push(std::move(input));
        EXPECT_FALSE(queue.marksSubject());
        std::vector<std::pair<const int, int>> found;
        found.reserve(copy.marks.size());
        for (const SeedInput &mark : copy.marks)
            found.emplace_back(idOf(mark), mark.subject);
        EXPECT_TRUE(std::ranges::equal(found, expected)) << round;
    }
}

TEST(SeedQueue, AccumulatesStrokeImagesAndStrokesForEachSubject)
{
    const auto painted = [](int x, uint8_t level) {
        PlaneU8 mask(kSize, kUnpainted);
        mask.at(x, 0) = mask.at(7, 0) = level;
        return mask;
    };
    SeedQueue queue;
    queue.push({.strokeMask = painted(0, 255)});
    queue.push({.strokeMask = painted(1, 255), .subject = 2});
    queue.push({.strokeMask = painted(2, 0)});
    queue.push({.strokes = {{{4, 6}, {4, 6}, 1}}, .subject = 3});
    EXPECT_EQ(queue.strokeSubjects(), (std::set{0, 2, 3}));
    EXPECT_TRUE(matches(queue.strokesOn(kSize, 1, 0), kSize, [](int x, int y) {
        return y != 0 ? 0 : x == 0 ? 1 : x == 2 || x == 7 ? -1 : 0;
    }));
    EXPECT_EQ(queue.strokesOn(kSize, 1, 2).at(1, 0), 1);
    EXPECT_EQ(queue.strokesOn(kSize, 1, 3).at(4, 6), 1);
}

TEST(SeedQueue, StaysBoundedWhileNoFrameTakesIt)
{
    SeedQueue queue;
    for (int i = 1; i <= 20'000; ++i)
        queue.push({.box = {0, 0, i, 1}, .strokes = {{}}});
    EXPECT_EQ(queue.marks.size(), 16U);
    EXPECT_EQ(idOf(queue.marks.back()), 20'000);
    EXPECT_EQ(queue.strokes.size(), 10'000U);
}

} // namespace
} // namespace mrf::test
