// SPDX-License-Identifier: MIT

#include "base/aligned_buffer.h"

#include <new>
#include <tuple>
#include <utility>

#include "base/slab.h"

namespace mrf {
namespace {

constexpr std::align_val_t kAlignment{Slab::kAlignment};
// An extra slab is freed when unused for about a minute. Any sooner, and every burst of motion
// would fault its pages in again.
constexpr size_t kIdleAllocations = 2'000'000;
constexpr size_t kMinPageBytes = 4096;

thread_local BufferPool *currentPool = nullptr;
thread_local size_t currentArena = 0;

} // namespace

AlignedBuffer::AlignedBuffer(size_t bytes) : bytes_(bytes)
{
    if (currentPool)
        std::tie(data_, slab_) = currentPool->arenas_[currentArena].allocate(bytes);
    else
        data_ = new (kAlignment) std::byte[bytes]();
}

AlignedBuffer::AlignedBuffer(AlignedBuffer &&other) noexcept
{
    swap(other);
}

AlignedBuffer &AlignedBuffer::operator=(AlignedBuffer &&other) noexcept
{
    swap(other);
    return *this;
}

AlignedBuffer::~AlignedBuffer()
{
    if (slab_)
        slab_->deallocate(data_, bytes_);
    else
        ::operator delete[](data_, kAlignment);
}

void AlignedBuffer::swap(AlignedBuffer &other) noexcept
{
    std::swap(data_, other.data_);
    std::swap(bytes_, other.bytes_);
    slab_.swap(other.slab_);
}

BufferPool::Scope::Scope(BufferPool *pool) : outer_(std::exchange(currentPool, pool)) {}

BufferPool::Scope::~Scope()
{
    currentPool = outer_;
}

void BufferPool::reserve(size_t bytes)
{
    if (!arenas_[currentArena].empty())
        return;
    const Scope scope(*this);
    const AlignedBuffer block(bytes);
    for (size_t at = 0; at < bytes; at += kMinPageBytes)
        static_cast<volatile char *>(block.data())[at] = 0;
}

BufferPool *BufferPool::current()
{
    return currentPool;
}

void BufferPool::useArena(size_t arena)
{
    currentArena = arena;
}

std::pair<std::byte *, std::shared_ptr<Slab>> BufferPool::ThreadArena::allocate(size_t bytes)
{
    if (++sinceLastSlabUsed_ > kIdleAllocations) {
        if (slabs_.back().use_count() == 1)
            slabs_.pop_back();
        sinceLastSlabUsed_ = 0;
    }
    for (const std::shared_ptr<Slab> &slab : slabs_) {
        if (std::byte *const block = slab->allocate(bytes)) {
            if (slab == slabs_.back())
                sinceLastSlabUsed_ = 0;
            return {block, slab};
        }
    }
    sinceLastSlabUsed_ = 0;
    const std::shared_ptr<Slab> &slab = slabs_.emplace_back(std::make_shared<Slab>(bytes));
    return {slab->allocate(bytes), slab};
}

} // namespace mrf
