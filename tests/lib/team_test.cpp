// SPDX-License-Identifier: MIT

#include <latch>
#include <set>

#include <gtest/gtest.h>

#include "image/arithmetic.h"
#include "parallel/team.h"

namespace mrf {
namespace {

TEST(Team, RunsEveryTaskOfNestedJobsOnce)
{
    Team team;
    StoragePool pool;
    const StoragePool::Scope pooled(pool);
    for (const int threads : {1, 2, 5, 0, 1}) {
        team.resize(threads);
        const Team::Scope scope(team);
        for (int count = 0; count < 20; ++count) {
            std::vector<float> sums(size_t{3} * count, 0);
            inParallel(count, [&](int outer) {
                inParallel(3, [&](int inner) { sums[3 * outer + inner] += sum(Field({9, 7}, 1)); });
            });
            EXPECT_EQ(sums, std::vector<float>(sums.size(), 63)) << threads << " threads";
        }
    }
}

TEST(Team, RunsTasksAtTheSameTime)
{
    Team team;
    team.resize(3);
    const Team::Scope scope(team);
    std::latch meeting(3);
    std::array<std::thread::id, 3> ids;
    inParallel(3, [&](int index) {
        meeting.arrive_and_wait();
        ids.at(index) = std::this_thread::get_id();
    });
    EXPECT_EQ(std::set(ids.begin(), ids.end()).size(), 3U);
}

TEST(Team, KeepsTheFirstTaskOnTheCallingThread)
{
    Team team;
    team.resize(3);
    const Team::Scope scope(team);
    const std::thread::id own = std::this_thread::get_id();
    for (int round = 0; round < 200; ++round)
        together([&] { EXPECT_EQ(std::this_thread::get_id(), own); }, [] {});
}

TEST(Team, IsNotUsedOutsideItsScope)
{
    Team team;
    team.resize(3);
    const std::thread::id own = std::this_thread::get_id();
    inParallel(50, [&](int) { EXPECT_EQ(std::this_thread::get_id(), own); });
}

TEST(Team, PassesOnAFailureAndCarriesOn)
{
    Team team;
    team.resize(2);
    const Team::Scope scope(team);
    EXPECT_THROW(together([] {}, [] { throw std::bad_alloc(); }), std::bad_alloc);
    int first = 0;
    int second = 0;
    together([&] { first = 1; }, [&] { second = 2; });
    EXPECT_EQ(first + second, 3);
}

} // namespace
} // namespace mrf
