// SPDX-License-Identifier: MIT

#include "image/storage.h"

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
// The window's size changes with every frame. With a tight fit, the pool would fill with blocks
// that are just too large, and fault in new ones.
constexpr size_t kLoosestFit = 3;

thread_local StoragePool *currentPool = nullptr;

void *allocate(size_t bytes)
{
    return std::memset(::operator new(bytes, kAlignment), 0, bytes);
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
{
    const auto block =
        currentPool ? currentPool->take(bytes) : StoragePool::Block{allocate(bytes), bytes};
    data_ = block.data;
    bytes_ = block.bytes;
    markInUse(data_, bytes, bytes_);
}

Storage::Storage(Storage &&other) noexcept
    : data_(std::exchange(other.data_, nullptr)), bytes_(std::exchange(other.bytes_, 0))
{
}

Storage &Storage::operator=(Storage &&other) noexcept
{
    std::swap(data_, other.data_);
    std::swap(bytes_, other.bytes_);
    return *this;
}

Storage::~Storage()
{
    if (data_ && currentPool)
        currentPool->give({data_, bytes_});
    else
        release(data_);
}

StoragePool::Scope::Scope(StoragePool *pool) : outer_(std::exchange(currentPool, pool)) {}

StoragePool::Scope::~Scope()
{
    currentPool = outer_;
}

StoragePool::StoragePool()
{
    idle_.reserve(kMaxIdleBlocks + 1); // give() must not throw
}

StoragePool::~StoragePool()
{
    for (const Block &block : idle_)
        release(block.data);
}

StoragePool *StoragePool::current()
{
    return currentPool;
}

StoragePool::Block StoragePool::take(size_t bytes)
{
    const std::lock_guard lock(mutex_);
    // Newest first: it is the likeliest to be in the cache.
    for (size_t i = idle_.size(); i-- > 0;) {
        const Block block = idle_[i];
        if (block.bytes >= bytes && block.bytes <= bytes * kLoosestFit) {
            idle_.erase(idle_.begin() + static_cast<ptrdiff_t>(i));
            idleBytes_ -= block.bytes;
            return block;
        }
    }
    const size_t withRoomToGrow = bytes + bytes / 8;
    return {allocate(withRoomToGrow), withRoomToGrow};
}

void StoragePool::give(Block block) noexcept
{
    markInUse(block.data, 0, block.bytes);
    const std::lock_guard lock(mutex_);
    idle_.push_back(block);
    idleBytes_ += block.bytes;
    while (idleBytes_ > kMaxIdleBytes || idle_.size() > kMaxIdleBlocks) {
        idleBytes_ -= idle_.front().bytes;
        release(idle_.front().data);
        idle_.erase(idle_.begin());
    }
}

} // namespace mrf
