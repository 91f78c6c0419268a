// SPDX-License-Identifier: MIT

#include "base/thread_pool.h"

#include <chrono>
#include <utility>

#include <sched.h>

#include "base/aligned_buffer.h"
#include "base/cpu_quota.h"

namespace mrf {
namespace {

// Waking a thread takes as long as many tasks do. So during a frame, and only then, an idle thread
// spins for this long before it sleeps.
constexpr std::chrono::microseconds kSpinTime{300};
// A frame has too few tasks to occupy more.
constexpr int kMaxThreads = 16;
static_assert(kMaxThreads <= BufferPool::kArenas);

thread_local ThreadPool *currentThreadPool = nullptr;

int coresInAffinity()
{
#ifdef CPU_COUNT
    if (cpu_set_t cores; sched_getaffinity(0, sizeof cores, &cores) == 0)
        return CPU_COUNT(&cores);
#endif
    return static_cast<int>(std::thread::hardware_concurrency());
}

} // namespace

int usableCores(const std::string &root)
{
    const int cores = coresInAffinity();
    return std::min(cores, cpuQuota(root).value_or(cores));
}

struct ThreadPool::Job {
    const std::function<void(int)> &task;
    int count;
    BufferPool *pool = BufferPool::current();
    int started = 0;
    int finished = 0;
    std::exception_ptr failure{};
};

void parallelFor(int count, const std::function<void(int)> &task)
{
    if (count > 1 && currentThreadPool && !currentThreadPool->workers_.empty()) {
        ThreadPool::Job job{task, count};
        return currentThreadPool->run(job);
    }
    for (int index = 0; index < count; ++index)
        task(index);
}

ThreadPool::Scope::Scope(ThreadPool &threadPool)
    : threadPool_(threadPool), outer_(std::exchange(currentThreadPool, &threadPool))
{
    threadPool_.inFrame_ = true;
}

ThreadPool::Scope::~Scope()
{
    threadPool_.inFrame_ = false;
    currentThreadPool = outer_;
}

ThreadPool::~ThreadPool()
{
    joinWorkers();
}

void ThreadPool::resize(int threads)
{
    if (std::exchange(requested_, threads) == threads)
        return;
    joinWorkers();
    const int count = std::min(threads > 0 ? threads : usableCores(), kMaxThreads);
    try {
        while (std::ssize(workers_) + 1 < count) {
            workers_.emplace_back([this, arena = workers_.size() + 1] {
                BufferPool::useArena(arena);
                currentThreadPool = this;
                work([this] { return stopping_; });
            });
        }
    } catch (const std::system_error &) {
        // Continue with fewer threads: the results are the same.
    }
}

void ThreadPool::run(Job &job)
{
    {
        std::unique_lock lock(mutex_);
        pending_.push_back(&job);
        notifyAll();
        runTask(job, lock);
    }
    work([&] { return job.finished == job.count; });
    if (job.failure)
        std::rethrow_exception(job.failure);
}

/// Runs tasks of any job, the innermost first. `done` is called under the lock.
void ThreadPool::work(const std::function<bool()> &done)
{
    std::unique_lock lock(mutex_);
    while (!done()) {
        if (pending_.empty())
            waitForWork(lock);
        else
            runTask(*pending_.back(), lock);
    }
}

void ThreadPool::runTask(Job &job, std::unique_lock<std::mutex> &lock)
{
    const int index = job.started++;
    if (job.started == job.count)
        pending_.pop_back();
    lock.unlock();
    std::exception_ptr failure;
    try {
        const BufferPool::Scope scope(job.pool);
        job.task(index);
    } catch (...) {
        failure = std::current_exception();
    }
    lock.lock();
    if (failure)
        job.failure = std::move(failure);
    if (++job.finished == job.count)
        notifyAll();
}

void ThreadPool::waitForWork(std::unique_lock<std::mutex> &lock)
{
    const unsigned seen = generation_;
    lock.unlock();
    const auto deadline = std::chrono::steady_clock::now() + kSpinTime;
    while (generation_ == seen && inFrame_ && std::chrono::steady_clock::now() < deadline)
        std::this_thread::yield();
    lock.lock();
    wakeUp_.wait(lock, [&] { return generation_ != seen; });
}

void ThreadPool::notifyAll()
{
    ++generation_;
    wakeUp_.notify_all();
}

void ThreadPool::joinWorkers()
{
    {
        const std::lock_guard lock(mutex_);
        stopping_ = true;
        notifyAll();
    }
    for (std::thread &worker : workers_)
        worker.join();
    workers_.clear();
    stopping_ = false;
}

} // namespace mrf
