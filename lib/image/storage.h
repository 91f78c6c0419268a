// SPDX-License-Identifier: MIT

#pragma once

#include <array>
#include <cstddef>
#include <mutex>
#include <vector>

namespace mrf {

/// Aligned memory for one plane. Its contents start undefined.
class Storage {
public:
    Storage() = default;
    explicit Storage(size_t bytes);
    Storage(Storage &&other) noexcept;
    Storage &operator=(Storage &&other) noexcept;
    Storage(const Storage &) = delete;
    Storage &operator=(const Storage &) = delete;
    ~Storage();

    void *data() const { return block_.data; }

private:
    friend class StoragePool;

    struct Block {
        void *data = nullptr;
        size_t capacity = 0;
        size_t touched = 0; // the most that it has held; the rest costs no memory yet
        size_t shelf = 0;
    };

    Block block_;
};

/// Recycles Storage, so that planes can be passed by value without a page fault for each.
class StoragePool {
public:
    /// While a Scope lives, the Storage made and dropped on its thread goes through the pool.
    class Scope {
    public:
        explicit Scope(StoragePool &pool) : Scope(&pool) {}
        explicit Scope(StoragePool *pool);
        Scope(const Scope &) = delete;
        Scope &operator=(const Scope &) = delete;
        ~Scope();

    private:
        StoragePool *outer_;
    };

    StoragePool() = default;
    StoragePool(const StoragePool &) = delete;
    StoragePool &operator=(const StoragePool &) = delete;

    /// The pool in scope on this thread, or null. Other threads may share it.
    static StoragePool *current();

    /// Threads that share a pool each take from a shelf of their own, since memory that another
    /// core has cached is slow to write. A thread starts with the first.
    static constexpr size_t kShelves = 16;
    static void useShelf(size_t shelf);

private:
    friend class Storage;

    using Block = Storage::Block;

    class alignas(64) Shelf {
    public:
        Shelf();
        ~Shelf();

        Block take(size_t bytes);
        void give(Block block) noexcept;

    private:
        std::mutex mutex_;
        std::vector<Block> idle_; // oldest first
        size_t idleBytes_ = 0;
    };

    std::array<Shelf, kShelves> shelves_;
};

} // namespace mrf
