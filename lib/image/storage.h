// SPDX-License-Identifier: MIT

#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <vector>

namespace mrf {

class Slab;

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
    void swap(Storage &other) noexcept;

    std::byte *data_ = nullptr;
    size_t bytes_ = 0;
    std::shared_ptr<Slab> slab_; // null if the memory is the heap's
};

/// Recycles Storage, so that planes can be passed by value without a page fault for each.
class StoragePool {
public:
    /// While a Scope lives, the Storage made on its thread is the pool's. It may outlive both.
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

    /// Is used by one thread at a time.
    class alignas(64) Shelf {
    public:
        std::pair<std::byte *, std::shared_ptr<Slab>> take(size_t bytes);

    private:
        std::vector<std::shared_ptr<Slab>> slabs_;
        size_t takenBesideLast_ = 0; // blocks in a row that the last slab was not needed for
    };

    std::array<Shelf, kShelves> shelves_;
};

} // namespace mrf
