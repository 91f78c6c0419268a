// SPDX-License-Identifier: MIT

#include "parallel/team.h"

#include <chrono>
#include <utility>

#include <sched.h>

#include "image/storage.h"
#include "parallel/cpu_quota.h"

namespace mrf {
namespace {

// Waking a thread takes as long as many a task. So within a frame, and only then, an idle thread
// keeps looking for this long before it sleeps.
constexpr std::chrono::microseconds kVigil{300};
// A frame has too few tasks to occupy more.
constexpr int kMostThreads = 16;
static_assert(kMostThreads <= StoragePool::kShelves);

thread_local Team *currentTeam = nullptr;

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

struct Team::Job {
    const std::function<void(int)> &task;
    int count;
    StoragePool *pool = StoragePool::current();
    int taken = 0;
    int finished = 0;
    std::exception_ptr failure{};
};

void inParallel(int count, const std::function<void(int)> &task)
{
    if (count > 1 && currentTeam && !currentTeam->helpers_.empty()) {
        Team::Job job{task, count};
        return currentTeam->run(job);
    }
    for (int index = 0; index < count; ++index)
        task(index);
}

Team::Scope::Scope(Team &team) : team_(team), outer_(std::exchange(currentTeam, &team))
{
    team_.inFrame_ = true;
}

Team::Scope::~Scope()
{
    team_.inFrame_ = false;
    currentTeam = outer_;
}

Team::~Team()
{
    dismiss();
}

void Team::resize(int threads)
{
    if (std::exchange(requested_, threads) == threads)
        return;
    dismiss();
    const int count = std::min(threads > 0 ? threads : usableCores(), kMostThreads);
    try {
        while (std::ssize(helpers_) + 1 < count) {
            helpers_.emplace_back([this, shelf = helpers_.size() + 1] {
                StoragePool::useShelf(shelf);
                currentTeam = this;
                work([this] { return dismissed_; });
            });
        }
    } catch (const std::system_error &) {
        // The results are the same with any number.
    }
}

void Team::run(Job &job)
{
    {
        std::unique_lock lock(mutex_);
        open_.push_back(&job);
        announce();
        runTask(job, lock);
    }
    work([&] { return job.finished == job.count; });
    if (job.failure)
        std::rethrow_exception(job.failure);
}

/// Takes tasks of any job, the innermost first. `done` is asked under the lock.
void Team::work(const std::function<bool()> &done)
{
    std::unique_lock lock(mutex_);
    while (!done()) {
        if (open_.empty())
            awaitNews(lock);
        else
            runTask(*open_.back(), lock);
    }
}

void Team::runTask(Job &job, std::unique_lock<std::mutex> &lock)
{
    const int index = job.taken++;
    if (job.taken == job.count)
        open_.pop_back();
    lock.unlock();
    std::exception_ptr failure;
    try {
        const StoragePool::Scope scope(job.pool);
        job.task(index);
    } catch (...) {
        failure = std::current_exception();
    }
    lock.lock();
    if (failure)
        job.failure = std::move(failure);
    if (++job.finished == job.count)
        announce();
}

void Team::awaitNews(std::unique_lock<std::mutex> &lock)
{
    const unsigned seen = news_;
    lock.unlock();
    const auto deadline = std::chrono::steady_clock::now() + kVigil;
    while (news_ == seen && inFrame_ && std::chrono::steady_clock::now() < deadline)
        std::this_thread::yield();
    lock.lock();
    wakeUp_.wait(lock, [&] { return news_ != seen; });
}

void Team::announce()
{
    ++news_;
    wakeUp_.notify_all();
}

void Team::dismiss()
{
    {
        const std::lock_guard lock(mutex_);
        dismissed_ = true;
        announce();
    }
    for (std::thread &helper : helpers_)
        helper.join();
    helpers_.clear();
    dismissed_ = false;
}

} // namespace mrf
