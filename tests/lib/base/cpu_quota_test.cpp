// SPDX-License-Identifier: MIT

#include <filesystem>
#include <fstream>

#include <gtest/gtest.h>

#include "base/cpu_quota.h"
#include "base/thread_pool.h"

namespace mrf {
namespace {

class CpuQuota : public testing::Test {
protected:
    void SetUp() override { ASSERT_NE(mkdtemp(root.data()), nullptr); }
    void TearDown() override { std::filesystem::remove_all(root); }

    void write(const std::string &path, const std::string &text) const
    {
        std::filesystem::create_directories(std::filesystem::path(root + path).parent_path());
        std::ofstream(root + path) << text << '\n';
    }

    void mountV2(const std::string &group) const
    {
        write("/proc/self/cgroup", "0::" + group);
        write("/proc/self/mountinfo",
              "20 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
              "30 20 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw,nsdelegate");
    }

    std::string root = testing::TempDir() + "cgroupXXXXXX";
};

TEST_F(CpuQuota, IsRoundedUpAndAbsentWithoutALimit)
{
    EXPECT_EQ(cpuQuota(root), std::nullopt);
    mountV2("/");
    EXPECT_EQ(cpuQuota(root), std::nullopt);
    for (const auto &[text, cores] :
         {std::pair<const char *, std::optional<int>>{"200000 100000", 2},
          {"250000 100000", 3},
          {"1000 100000", 1},
          {"max 100000", {}},
          {"100000 0", {}},
          {"", {}}}) {
        write("/sys/fs/cgroup/cpu.max", text);
        EXPECT_EQ(cpuQuota(root), cores) << text;
    }
}

TEST_F(CpuQuota, IsTheLeastOfTheGroupAndItsAncestors)
{
    mountV2("/pods/pod:1/app");
    write("/sys/fs/cgroup/pods/cpu.max", "800000 100000");
    write("/sys/fs/cgroup/pods/pod:1/cpu.max", "300000 100000");
    write("/sys/fs/cgroup/pods/pod:1/app/cpu.max", "max 100000");
    write("/sys/fs/cgroup/pods/other/cpu.max", "100000 100000");
    EXPECT_EQ(cpuQuota(root), 3);
    write("/sys/fs/cgroup/pods/pod:1/app/cpu.max", "100000 50000");
    EXPECT_EQ(cpuQuota(root), 2);
}

TEST_F(CpuQuota, IsReadFromVersion1WhereAContainerSeesOnlyItsOwnGroup)
{
    write("/proc/self/cgroup", "5:cpuset:/other\n4:cpu,cpuacct:/docker/a b\n0::/");
    write("/proc/self/mountinfo",
          "31 20 0:27 /other /cg/cpuset ro - cgroup cgroup rw,cpuset\n"
          "32 20 0:28 /docker/a\\040b /cg/cpu,cpuacct ro master:9 - cgroup cgroup rw,cpu,cpuacct\n"
          "33 20 0:29 / /cg/unified ro - cgroup2 cgroup2 rw");
    write("/cg/cpu,cpuacct/cpu.cfs_period_us", "100000");
    write("/cg/cpu,cpuacct/cpu.cfs_quota_us", "-1");
    EXPECT_EQ(cpuQuota(root), std::nullopt);
    write("/cg/cpu,cpuacct/cpu.cfs_quota_us", "150000");
    EXPECT_EQ(cpuQuota(root), 2);
    write("/proc/self/cgroup", "4:cpu,cpuacct:/docker/elsewhere");
    EXPECT_EQ(cpuQuota(root), std::nullopt);
}

TEST_F(CpuQuota, LowersTheUsableCoresAndNeverRaisesThem)
{
    const int cores = usableCores(root);
    mountV2("/");
    write("/sys/fs/cgroup/cpu.max", "100000 100000");
    EXPECT_EQ(usableCores(root), 1);
    write("/sys/fs/cgroup/cpu.max", "900000000 100000");
    EXPECT_EQ(usableCores(root), cores);
}

} // namespace
} // namespace mrf
