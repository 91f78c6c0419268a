// SPDX-License-Identifier: MIT

#pragma once

#include <array>
#include <atomic>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

namespace mrf {

/// The cores that this thread may run on, or the CPU quota if less. For `root`, see cpuQuota.
int usableCores(const std::string &root = "");

/// Runs task(0) to task(count - 1) in any order, on the thread pool in scope or else on this
/// thread, and returns when all are done. It may be nested, and rethrows a task's exception. For
/// deterministic results, the division of work must not depend on the number of threads.
void parallelFor(int count, const std::function<void(int)> &task);

/// The same for a few different tasks. The first runs on this thread; make it the longest.
template <typename... Tasks>
void parallelInvoke(const Tasks &...tasks)
{
    const std::array<std::function<void()>, sizeof...(Tasks)> all{std::cref(tasks)...};
    parallelFor(sizeof...(Tasks), [&](int index) { all[index](); });
}

/// A fork-join thread pool for the frames of one stream.
class ThreadPool {
public:
    /// While a Scope exists, parallelFor on its thread uses the pool.
    class Scope {
    public:
        explicit Scope(ThreadPool &threadPool);
        Scope(const Scope &) = delete;
        Scope &operator=(const Scope &) = delete;
        ~Scope();

    private:
        ThreadPool &threadPool_;
        ThreadPool *outer_;
    };

    ThreadPool() = default;
    ThreadPool(const ThreadPool &) = delete;
    ThreadPool &operator=(const ThreadPool &) = delete;
    ~ThreadPool();

    /// `threads` includes the caller, so 1 starts none; 0 means one per usable core. If the system
    /// grants fewer, the pool uses those. Must not be called within a Scope.
    void resize(int threads);

private:
    friend void parallelFor(int count, const std::function<void(int)> &task);

    struct Job;

    void run(Job &job);
    void work(const std::function<bool()> &done);
    void runTask(Job &job, std::unique_lock<std::mutex> &lock);
    void waitForWork(std::unique_lock<std::mutex> &lock);
    void notifyAll();
    void joinWorkers();

    int requested_ = 1;
    std::vector<std::thread> workers_;
    std::atomic<bool> inFrame_ = false;

    std::mutex mutex_; // guards what follows, and the jobs
    std::condition_variable wakeUp_;
    std::atomic<unsigned> generation_ = 0; // may be read without the lock
    std::vector<Job *> pending_;           // jobs with tasks that have not started
    bool stopping_ = false;
};

} // namespace mrf
