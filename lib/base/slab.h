// SPDX-License-Identifier: MIT

#pragma once

#include <cstddef>
#include <mutex>
#include <span>
#include <vector>

namespace mrf {

/// A stretch of memory that is lent out in blocks, by any thread. A block lies as low as it can,
/// so that the pages and cache lines in use are few, however the sizes change.
class Slab {
public:
    static constexpr size_t kAlignment = 64;

    /// Has room for a block of `bytes`, and for several small ones. Throws std::bad_alloc.
    explicit Slab(size_t bytes);
    Slab(const Slab &) = delete;
    Slab &operator=(const Slab &) = delete;
    ~Slab();

    /// Returns null if there is no room.
    std::byte *allocate(size_t bytes);
    void deallocate(std::byte *block, size_t bytes) noexcept;

private:
    struct FreeBlock {
        std::byte *begin;
        std::byte *end;
    };

    std::span<std::byte> mapping_;
    std::mutex mutex_;                  // guards what follows
    std::vector<FreeBlock> freeBlocks_; // in order, and never touching
    size_t allocated_ = 0;
};

} // namespace mrf
