// SPDX-License-Identifier: MIT

#pragma once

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

    void *data() const { return data_; }

private:
    void *data_ = nullptr;
    size_t bytes_ = 0;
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

    StoragePool();
    StoragePool(const StoragePool &) = delete;
    StoragePool &operator=(const StoragePool &) = delete;
    ~StoragePool();

    /// The pool in scope on this thread, or null. Other threads may share it.
    static StoragePool *current();

private:
    friend class Storage;

    struct Block {
        void *data;
        size_t bytes;
    };

    Block take(size_t bytes);
    void give(Block block) noexcept;

    std::mutex mutex_;
    std::vector<Block> idle_; // oldest first
    size_t idleBytes_ = 0;
};

} // namespace mrf
