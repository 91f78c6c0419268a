// SPDX-License-Identifier: MIT

#include "base/slab.h"

#include <algorithm>
#include <memory>
#include <new>

#include <sys/mman.h>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#endif

namespace mrf {
namespace {

constexpr size_t kHugePage = size_t{2} << 20;
// Only the pages that have been used cost memory.
constexpr size_t kMinBytes = 4 * kHugePage;

size_t roundUp(size_t bytes, size_t unit)
{
    return (bytes + unit - 1) / unit * unit;
}

/// Includes a red zone, in which AddressSanitizer detects an overrun.
size_t footprintOf(size_t bytes)
{
    return roundUp(bytes, Slab::kAlignment) + Slab::kAlignment;
}

void markAccessible([[maybe_unused]] std::span<std::byte> memory, [[maybe_unused]] bool accessible)
{
#ifdef __SANITIZE_ADDRESS__
    (accessible ? __asan_unpoison_memory_region : __asan_poison_memory_region)(memory.data(),
                                                                               memory.size());
#endif
}

} // namespace

Slab::Slab(size_t bytes) : freeBlocks_(1)
{
    const size_t size = std::max(kMinBytes, roundUp(footprintOf(bytes), kHugePage));
    size_t mapped = size + kHugePage;
    void *start = mmap(nullptr, mapped, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED)
        throw std::bad_alloc();
    mapping_ = {static_cast<std::byte *>(start), mapped};
    markAccessible(mapping_, false);

    auto *const begin = static_cast<std::byte *>(std::align(kHugePage, size, start, mapped));
    freeBlocks_[0] = {begin, begin + size};
#ifdef MADV_HUGEPAGE
    // In a virtual machine, the faults of small pages can make a frame ten times as slow.
    madvise(begin, size, MADV_HUGEPAGE);
#endif
}

Slab::~Slab()
{
    markAccessible(mapping_, true);
    munmap(mapping_.data(), mapping_.size());
}

std::byte *Slab::allocate(size_t bytes)
{
    const auto footprint = static_cast<ptrdiff_t>(footprintOf(bytes));
    const std::lock_guard lock(mutex_);
    if (freeBlocks_.capacity() < allocated_ + 2)
        freeBlocks_.reserve(2 * (allocated_ + 2)); // deallocate() must not throw
    const auto fit = std::ranges::find_if(
        freeBlocks_, [&](const FreeBlock &b) { return b.end - b.begin >= footprint; });
    if (fit == freeBlocks_.end())
        return nullptr;
    std::byte *const block = fit->begin;
    fit->begin += footprint;
    if (fit->begin == fit->end)
        freeBlocks_.erase(fit);
    ++allocated_;
    markAccessible({block, bytes}, true);
    return block;
}

void Slab::deallocate(std::byte *block, size_t bytes) noexcept
{
    FreeBlock freed{block, block + footprintOf(bytes)};
    markAccessible({freed.begin, freed.end}, false);
    const std::lock_guard lock(mutex_);
    --allocated_;
    auto next = std::ranges::lower_bound(freeBlocks_, block, {}, &FreeBlock::begin);
    if (next != freeBlocks_.end() && next->begin == freed.end) {
        freed.end = next->end;
        next = freeBlocks_.erase(next);
    }
    if (next != freeBlocks_.begin() && std::prev(next)->end == freed.begin)
        std::prev(next)->end = freed.end;
    else
        freeBlocks_.insert(next, freed);
}

} // namespace mrf
