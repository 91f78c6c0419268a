// SPDX-License-Identifier: MIT

#include "image/storage.h"

#include <algorithm>
#include <cstring>
#include <new>
#include <utility>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#endif

namespace mrf {
namespace {

constexpr std::align_val_t kAlignment{64};
// Enough for one frame's temporaries; what is left of an earlier window size ages out.
constexpr size_t kMaxIdleBytes = size_t{20} << 20;
constexpr size_t kMaxIdleBlocks = 192;
// The window's size changes with every frame, and by up to this factor before its scale does. So
// a block of that size has room to grow, and any block is given to a plane that much smaller.
constexpr size_t kLoosestFit = 3;
constexpr size_t kLargestWindowBytes = size_t{1} << 20;

thread_local StoragePool *currentPool = nullptr;
thread_local size_t currentShelf = 0;

void *allocate(size_t bytes)
{
    return ::operator new(bytes, kAlignment);
}

void release(void *data)
{
    ::operator delete(data, kAlignment);
}

/// Lets AddressSanitizer see overruns and stale pointers in memory that a pool still owns.
void markInUse([[maybe_unused]] void *data, [[maybe_unused]] size_t used,
               [[maybe_unused]] size_t bytes)
{
#ifdef __SANITIZE_ADDRESS__
    ASAN_POISON_MEMORY_REGION(data, bytes);
    ASAN_UNPOISON_MEMORY_REGION(data, used);
#endif
}

} // namespace

Storage::Storage(size_t bytes)
    : block_(currentPool ? currentPool->shelves_[currentShelf].take(bytes)
                         : Block{allocate(bytes), bytes})
{
    markInUse(block_.data, bytes, block_.capacity);
    if (bytes > block_.touched) {
        std::memset(static_cast<char *>(block_.data) + block_.touched, 0, bytes - block_.touched);
        block_.touched = bytes;
    }
}

Storage::Storage(Storage &&other) noexcept : block_(std::exchange(other.block_, {})) {}

Storage &Storage::operator=(Storage &&other) noexcept
{
    std::swap(block_, other.block_);
    return *this;
}

Storage::~Storage()
{
    if (block_.data && currentPool)
        currentPool->shelves_[block_.shelf].give(block_);
    else
        release(block_.data);
}

StoragePool::Scope::Scope(StoragePool *pool) : outer_(std::exchange(currentPool, pool)) {}

StoragePool::Scope::~Scope()
{
    currentPool = outer_;
}

StoragePool *StoragePool::current()
{
    return currentPool;
}

void StoragePool::useShelf(size_t shelf)
{
    currentShelf = shelf;
}

StoragePool::Shelf::Shelf()
{
    idle_.reserve(kMaxIdleBlocks); // give() must not throw
}

StoragePool::Shelf::~Shelf()
{
    for (const Block &block : idle_)
        release(block.data);
}

StoragePool::Block StoragePool::Shelf::take(size_t bytes)
{
    const std::lock_guard lock(mutex_);
    // The block that has to grow least; of those the newest, which is likeliest to be cached.
    auto best = idle_.rend();
    for (auto block = idle_.rbegin(); block != idle_.rend(); ++block) {
        if (block->capacity < bytes || block->touched > bytes * kLoosestFit)
            continue;
        if (best == idle_.rend() || block->touched > best->touched)
            best = block;
        if (best->touched >= bytes)
            break;
    }
    if (best == idle_.rend()) {
        const size_t capacity = std::max(bytes, std::min(bytes * kLoosestFit, kLargestWindowBytes));
        return {allocate(capacity), capacity, 0, currentShelf};
    }
    const Block block = *best;
    idle_.erase(std::next(best).base());
    idleBytes_ -= block.touched;
    return block;
}

void StoragePool::Shelf::give(Block block) noexcept
{
    markInUse(block.data, 0, block.capacity);
    const std::lock_guard lock(mutex_);
    idleBytes_ += block.touched;
    while (!idle_.empty() && (idleBytes_ > kMaxIdleBytes || idle_.size() == kMaxIdleBlocks)) {
        idleBytes_ -= idle_.front().touched;
        release(idle_.front().data);
        idle_.erase(idle_.begin());
    }
    idle_.push_back(block);
}

} // namespace mrf
