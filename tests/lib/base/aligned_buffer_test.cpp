// SPDX-License-Identifier: MIT

#include "base/aligned_buffer.h"

#include <map>

#include <sys/mman.h>
#include <unistd.h>

#include "base/slab.h"
#include "support.h"

namespace mrf::test {
namespace {

constexpr size_t kMegabyte = size_t{1} << 20;

TEST(Slab, BlocksNeverOverlapAndFreeBlocksCoalesce)
{
    Random random;
    Slab slab(16 * kMegabyte);
    std::byte *const start = slab.allocate(1);
    slab.deallocate(start, 1);

    std::map<std::byte *, size_t> allocated;
    int refused = 0;
    for (int step = 0; step < 5000; ++step) {
        if (!allocated.empty() && random.integer(0, 2) == 0) {
            const auto block =
                std::next(allocated.begin(), random.integer(0, int(allocated.size()) - 1));
            slab.deallocate(block->first, block->second);
            allocated.erase(block);
            continue;
        }
        const size_t bytes = random.integer(0, 1 << random.integer(0, 20));
        std::byte *const block = slab.allocate(bytes);
        if (!block) {
            ++refused;
            continue;
        }
        ASSERT_EQ(reinterpret_cast<uintptr_t>(block) % Slab::kAlignment, 0U);
        ASSERT_TRUE(allocated.emplace(block, bytes).second);
        const std::byte *end = start;
        for (const auto &[begin, size] : allocated) {
            ASSERT_GE(begin, end) << step;
            end = begin + size;
        }
    }
    EXPECT_GT(refused, 0);

    for (const auto &[block, bytes] : allocated)
        slab.deallocate(block, bytes);
    EXPECT_EQ(slab.allocate(16 * kMegabyte), start);
}

TEST(Slab, AllocatesByFirstFit)
{
    Slab slab(kMegabyte);
    std::byte *const small = slab.allocate(100);
    slab.allocate(1);
    std::byte *const large = slab.allocate(10'000);
    const std::byte *const last = slab.allocate(1);
    slab.deallocate(small, 100);
    slab.deallocate(large, 10'000);
    EXPECT_GT(slab.allocate(20'000), last);
    EXPECT_EQ(slab.allocate(5'000), large);
    EXPECT_EQ(slab.allocate(50), small);
}

TEST(AlignedBuffer, IsAlignedForAnyVector)
{
    for (const size_t bytes : {1, 65, 4097})
        EXPECT_EQ(reinterpret_cast<uintptr_t>(AlignedBuffer(bytes).data()) % 64, 0U);
}

TEST(AlignedBuffer, APoolGrowsToHoldWhateverIsAskedOfIt)
{
    BufferPool pool;
    const BufferPool::Scope scope(pool);
    std::vector<PlaneU8> planes;
    for (const int height : {3000, 3000, 3000, 20'000, 1})
        planes.emplace_back(Size{1000, height}, planes.size());
    for (size_t i = 0; i < planes.size(); ++i) {
        EXPECT_EQ(planes[i].at(0, 0), i);
        EXPECT_EQ(planes[i].at(999, planes[i].height() - 1), i);
    }
}

TEST(AlignedBuffer, ReservedMemoryIsResidentBeforeItIsUsed)
{
    constexpr size_t kBytes = 12 * kMegabyte;
    const auto residentBytes = [](const AlignedBuffer &block) {
        const auto page = static_cast<size_t>(sysconf(_SC_PAGESIZE));
        std::vector<unsigned char> flags(kBytes / page);
        EXPECT_EQ(mincore(block.data(), kBytes, flags.data()), 0);
        return page * std::ranges::count_if(flags, [](unsigned char flag) { return flag & 1; });
    };
    BufferPool pool;
    pool.reserve(kBytes);
    const BufferPool::Scope scope(pool);
    const AlignedBuffer first(kBytes);
    EXPECT_EQ(residentBytes(first), kBytes);
    pool.reserve(kBytes);
    EXPECT_EQ(residentBytes(AlignedBuffer(kBytes)), 0U) << "a pool in use must not grow";
}

TEST(AlignedBuffer, APoolKeepsWhatItNeededAFewSecondsAgo)
{
    constexpr int kAllocationsPerSecond = 30'000;
    BufferPool pool;
    const BufferPool::Scope scope(pool);
    const AlignedBuffer small(1);
    static_cast<char *>(AlignedBuffer(20 * kMegabyte).data())[0] = 42;
    for (int i = 0; i < 5 * kAllocationsPerSecond; ++i)
        const AlignedBuffer block(1);
    // A new mapping would hold zeros.
    EXPECT_EQ(static_cast<char *>(AlignedBuffer(20 * kMegabyte).data())[0], 42);
}

TEST(AlignedBuffer, ABlockGoesBackToTheArenaThatItCameFrom)
{
    BufferPool pool;
    const BufferPool::Scope scope(pool);
    AlignedBuffer held(1000);
    const void *first = held.data();
    BufferPool::useArena(1);
    held = AlignedBuffer();
    EXPECT_NE(AlignedBuffer(1000).data(), first);
    BufferPool::useArena(0);
    EXPECT_EQ(AlignedBuffer(1000).data(), first);
}

TEST(AlignedBuffer, ScopesNest)
{
    BufferPool outer;
    const BufferPool::Scope outerScope(outer);
    const void *kept = AlignedBuffer(1000).data();
    {
        BufferPool inner;
        const BufferPool::Scope innerScope(inner);
        EXPECT_NE(AlignedBuffer(1000).data(), kept);
    }
    EXPECT_EQ(AlignedBuffer(1000).data(), kept);
}

TEST(AlignedBuffer, OutlivesThePoolThatItCameFrom)
{
    PlaneF survivor;
    {
        BufferPool pool;
        const BufferPool::Scope scope(pool);
        survivor = PlaneF({9, 9}, 3);
    }
    EXPECT_TRUE(matches(survivor, {9, 9}, [](int, int) { return 3; }));
}

} // namespace
} // namespace mrf::test
