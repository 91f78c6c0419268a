// SPDX-License-Identifier: MIT

#include <latch>
#include <set>

#include <gtest/gtest.h>

#include "base/thread_pool.h"
#include "image/arithmetic.h"

namespace mrf {
namespace {

TEST(ThreadPool, RunsEveryTaskOfNestedJobsOnce)
{
    ThreadPool threadPool;
    BufferPool pool;
    const BufferPool::Scope pooled(pool);
    for (const int threads : {1, 2, 5, 0, 1}) {
        threadPool.resize(threads);
        const ThreadPool::Scope scope(threadPool);
        for (int count = 0; count < 20; ++count) {
            std::vector<float> sums(size_t{3} * count, 0);
            parallelFor(count, [&](int outer) {
                parallelFor(3, [&](int inner) {
                    sums[3 * outer + inner] += sum(PlaneF({9, 7}, 1));
                });
            });
            EXPECT_EQ(sums, std::vector<float>(sums.size(), 63)) << threads << " threads";
        }
    }
}

TEST(ThreadPool, RunsTasksAtTheSameTime)
{
    ThreadPool threadPool;
    threadPool.resize(3);
    const ThreadPool::Scope scope(threadPool);
    std::latch barrier(3);
    std::array<std::thread::id, 3> ids;
    parallelFor(3, [&](int index) {
        barrier.arrive_and_wait();
        ids.at(index) = std::this_thread::get_id();
    });
    EXPECT_EQ(std::set(ids.begin(), ids.end()).size(), 3U);
}

TEST(ThreadPool, KeepsTheFirstTaskOnTheCallingThread)
{
    ThreadPool threadPool;
    threadPool.resize(3);
    const ThreadPool::Scope scope(threadPool);
    const std::thread::id own = std::this_thread::get_id();
    for (int round = 0; round < 200; ++round)
        parallelInvoke([&] { EXPECT_EQ(std::this_thread::get_id(), own); }, [] {});
}

TEST(ThreadPool, IsNotUsedOutsideItsScope)
{
    ThreadPool threadPool;
    threadPool.resize(3);
    const std::thread::id own = std::this_thread::get_id();
    parallelFor(50, [&](int) { EXPECT_EQ(std::this_thread::get_id(), own); });
}

TEST(ThreadPool, RethrowsAnExceptionAndStaysUsable)
{
    ThreadPool threadPool;
    threadPool.resize(2);
    const ThreadPool::Scope scope(threadPool);
    EXPECT_THROW(parallelInvoke([] {}, [] { throw std::bad_alloc(); }), std::bad_alloc);
    int first = 0;
    int second = 0;
    parallelInvoke([&] { first = 1; }, [&] { second = 2; });
    EXPECT_EQ(first + second, 3);
}

} // namespace
} // namespace mrf
