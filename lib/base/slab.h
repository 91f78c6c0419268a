// SPDX-License-Identifier: MIT

#pragma once

#include <cstddef>
#include <mutex>
#include <span>
#include <vector>

namespace mrf {

/// A thread-safe first-fit allocator over one mapping of huge pages. Taking the lowest address
/// keeps few pages and cache lines in use, however the sizes change. A plain pool of separate
/// blocks faulted whenever the search region was resized, which left the slowest frames at three
/// times the median.
class Slab {
public:
    static constexpr size_t kAlignment = 64;

    /// Large enough for a block of `bytes`, and for several small ones. Throws std::bad_alloc.
    explicit Slab(size_t bytes);
    Slab(const Slab &) = delete;
    Slab &operator=(const Slab &) = delete;
    ~Slab();

    /// Returns null if no free block is large enough.
    std::byte *allocate(size_t bytes);
    void deallocate(std::byte *block, size_t bytes) noexcept;

private:
    struct FreeBlock {
        std::byte *begin;
        std::byte *end;
    };

    std::span<std::byte> mapping_;
    std::mutex mutex_;                  // guards what follows
    std::vector<FreeBlock> freeBlocks_; // sorted by address, and never adjacent
    size_t allocated_ = 0;
};

} // namespace mrf
