// SPDX-License-Identifier: MIT

#include "image/storage.h"

#include <map>

#include "image/slab.h"
#include "support.h"

namespace mrf::test {
namespace {

constexpr size_t kMegabyte = size_t{1} << 20;

TEST(Slab, BlocksNeverOverlapAndTheGapsBetweenThemCloseAgain)
{
    Random random;
    Slab slab(16 * kMegabyte);
    std::byte *const start = slab.take(1);
    slab.give(start, 1);

    std::map<std::byte *, size_t> lent;
    int refused = 0;
    for (int step = 0; step < 5000; ++step) {
        if (!lent.empty() && random.integer(0, 2) == 0) {
            const auto block = std::next(lent.begin(), random.integer(0, int(lent.size()) - 1));
            slab.give(block->first, block->second);
            lent.erase(block);
            continue;
        }
        const size_t bytes = random.integer(0, 1 << random.integer(0, 20));
        std::byte *const block = slab.take(bytes);
        if (!block) {
            ++refused;
            continue;
        }
        ASSERT_EQ(reinterpret_cast<uintptr_t>(block) % Slab::kAlignment, 0U);
        ASSERT_TRUE(lent.emplace(block, bytes).second);
        const std::byte *end = start;
        for (const auto &[begin, size] : lent) {
            ASSERT_GE(begin, end) << step;
            end = begin + size;
        }
    }
    EXPECT_GT(refused, 0);

    for (const auto &[block, bytes] : lent)
        slab.give(block, bytes);
    EXPECT_EQ(slab.take(16 * kMegabyte), start);
}

TEST(Slab, ABlockLiesInTheLowestGapThatHoldsIt)
{
    Slab slab(kMegabyte);
    std::byte *const small = slab.take(100);
    slab.take(1);
    std::byte *const large = slab.take(10'000);
    const std::byte *const last = slab.take(1);
    slab.give(small, 100);
    slab.give(large, 10'000);
    EXPECT_GT(slab.take(20'000), last);
    EXPECT_EQ(slab.take(5'000), large);
    EXPECT_EQ(slab.take(50), small);
}

TEST(Storage, IsAlignedForAnyVector)
{
    for (const size_t bytes : {1, 65, 4097})
        EXPECT_EQ(reinterpret_cast<uintptr_t>(Storage(bytes).data()) % 64, 0U);
}

TEST(Storage, APoolGrowsToHoldWhateverIsAskedOfIt)
{
    StoragePool pool;
    const StoragePool::Scope scope(pool);
    std::vector<BytePlane> planes;
    for (const int height : {3000, 3000, 3000, 20'000, 1})
        planes.emplace_back(Size{1000, height}, planes.size());
    for (size_t i = 0; i < planes.size(); ++i) {
        EXPECT_EQ(planes[i].at(0, 0), i);
        EXPECT_EQ(planes[i].at(999, planes[i].height() - 1), i);
    }
}

TEST(Storage, ABlockGoesBackToTheShelfThatItCameFrom)
{
    StoragePool pool;
    const StoragePool::Scope scope(pool);
    Storage held(1000);
    const void *first = held.data();
    StoragePool::useShelf(1);
    held = Storage();
    EXPECT_NE(Storage(1000).data(), first);
    StoragePool::useShelf(0);
    EXPECT_EQ(Storage(1000).data(), first);
}

TEST(Storage, ScopesNest)
{
    StoragePool outer;
    const StoragePool::Scope outerScope(outer);
    const void *kept = Storage(1000).data();
    {
        StoragePool inner;
        const StoragePool::Scope innerScope(inner);
        EXPECT_NE(Storage(1000).data(), kept);
    }
    EXPECT_EQ(Storage(1000).data(), kept);
}

TEST(Storage, OutlivesThePoolThatItCameFrom)
{
    Field survivor;
    {
        StoragePool pool;
        const StoragePool::Scope scope(pool);
        survivor = Field({9, 9}, 3);
    }
    EXPECT_TRUE(matches(survivor, {9, 9}, [](int, int) { return 3; }));
}

} // namespace
} // namespace mrf::test
