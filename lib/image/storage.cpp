// SPDX-License-Identifier: MIT

#include "image/storage.h"

#include <new>
#include <tuple>
#include <utility>

#include "image/slab.h"

namespace mrf {
namespace {

constexpr std::align_val_t kAlignment{Slab::kAlignment};
// A slab that a seed or a larger frame needed is let go after so many blocks: a second's worth.
constexpr size_t kPatience = 20'000;

thread_local StoragePool *currentPool = nullptr;
thread_local size_t currentShelf = 0;

} // namespace

Storage::Storage(size_t bytes) : bytes_(bytes)
{
    if (currentPool)
        std::tie(data_, slab_) = currentPool->shelves_[currentShelf].take(bytes);
    else
        data_ = new (kAlignment) std::byte[bytes]();
}

Storage::Storage(Storage &&other) noexcept
{
    swap(other);
}

Storage &Storage::operator=(Storage &&other) noexcept
{
    swap(other);
    return *this;
}

Storage::~Storage()
{
    if (slab_)
        slab_->give(data_, bytes_);
    else
        ::operator delete[](data_, kAlignment);
}

void Storage::swap(Storage &other) noexcept
{
    std::swap(data_, other.data_);
    std::swap(bytes_, other.bytes_);
    slab_.swap(other.slab_);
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

std::pair<std::byte *, std::shared_ptr<Slab>> StoragePool::Shelf::take(size_t bytes)
{
    if (++takenBesideLast_ > kPatience) {
        if (slabs_.back().use_count() == 1)
            slabs_.pop_back();
        takenBesideLast_ = 0;
    }
    for (const std::shared_ptr<Slab> &slab : slabs_) {
        if (std::byte *const block = slab->take(bytes)) {
            if (slab == slabs_.back())
                takenBesideLast_ = 0;
            return {block, slab};
        }
    }
    takenBesideLast_ = 0;
    const std::shared_ptr<Slab> &slab = slabs_.emplace_back(std::make_shared<Slab>(bytes));
    return {slab->take(bytes), slab};
}

} // namespace mrf
