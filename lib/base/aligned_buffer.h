// SPDX-License-Identifier: MIT

#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <vector>

namespace mrf {

/// The rows of a plane are padded to a multiple of this many samples.
constexpr int kRowAlignment = 16;

class Slab;

/// Aligned memory for one plane. Its contents start undefined.
class AlignedBuffer {
public:
    AlignedBuffer() = default;
    explicit AlignedBuffer(size_t bytes);
    AlignedBuffer(AlignedBuffer &&other) noexcept;
    AlignedBuffer &operator=(AlignedBuffer &&other) noexcept;
    AlignedBuffer(const AlignedBuffer &) = delete;
    AlignedBuffer &operator=(const AlignedBuffer &) = delete;
    ~AlignedBuffer();

    void *data() const { return data_; }

private:
    void swap(AlignedBuffer &other) noexcept;

    std::byte *data_ = nullptr;
    size_t bytes_ = 0;
    std::shared_ptr<Slab> slab_; // null for heap memory
};

/// Recycles AlignedBuffers, so that planes can be passed by value without a page fault for each.
class BufferPool {
public:
    /// This thread's AlignedBuffers come from the pool while a Scope exists. They may outlive both.
    class Scope {
    public:
        explicit Scope(BufferPool &pool) : Scope(&pool) {}
        explicit Scope(BufferPool *pool);
        Scope(const Scope &) = delete;
        Scope &operator=(const Scope &) = delete;
        ~Scope();

    private:
        BufferPool *outer_;
    };

    BufferPool() = default;
    BufferPool(const BufferPool &) = delete;
    BufferPool &operator=(const BufferPool &) = delete;

    /// Maps and touches memory for the calling thread, unless it has some already.
    void reserve(size_t bytes);

    /// The pool in scope on this thread, or null. Other threads may share it.
    static BufferPool *current();

    /// Threads that share a pool each allocate from their own arena, since memory that another core
    /// has cached is slow to write. A thread starts with arena 0.
    static constexpr size_t kArenas = 16;
    static void useArena(size_t arena);

private:
    friend class AlignedBuffer;

    /// Used by one thread at a time.
    class alignas(64) ThreadArena {
    public:
        std::pair<std::byte *, std::shared_ptr<Slab>> allocate(size_t bytes);
        bool empty() const { return slabs_.empty(); }

    private:
        std::vector<std::shared_ptr<Slab>> slabs_;
        size_t sinceLastSlabUsed_ = 0; // consecutive allocations that did not need the last slab
    };

    std::array<ThreadArena, kArenas> arenas_;
};

} // namespace mrf
