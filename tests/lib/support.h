// SPDX-License-Identifier: MIT

#pragma once

#include <functional>
#include <ostream>
#include <random>
#include <string>
#include <vector>

#include <gtest/gtest.h>

#include "image/plane.h"

namespace mrf {

std::ostream &operator<<(std::ostream &out, Size size);
std::ostream &operator<<(std::ostream &out, const Box &box);

} // namespace mrf

namespace mrf::test {

/// Runs a test with dispatch held to one Highway target, and with new planes full of NaNs.
class PerTarget : public testing::TestWithParam<int64_t> {
public:
    /// Those that are both compiled and supported by this CPU.
    static std::vector<int64_t> targets();
    static std::string nameOf(const testing::TestParamInfo<int64_t> &target);

protected:
    void SetUp() override;
    void TearDown() override;

    /// Calls `check` with sizes from 1x1 to either side of each vector width.
    static void forEachSize(const std::function<void(Size)> &check);

private:
    BufferPool pool_;
    BufferPool::Scope scope_{pool_};
};

/// Declares a suite whose TEST_Ps run once for each target.
#define MRF_PER_TARGET_SUITE(Suite)                                                                \
    using Suite = ::mrf::test::PerTarget;                                                          \
    INSTANTIATE_TEST_SUITE_P(, Suite, testing::ValuesIn(::mrf::test::PerTarget::targets()),        \
                             ::mrf::test::PerTarget::nameOf)

using PixelFunction = std::function<double(int x, int y)>;

/// A plane whose padding holds NaNs.
PlaneF floatsOf(Size size, const PixelFunction &value);

/// Seeded test data. Bounds are inclusive, and the padding of planes is poisoned.
class Random {
public:
    explicit Random(unsigned seed = 1) : engine_(seed) {}

    int integer(int low, int high);
    float real(float low, float high);
    PlaneF floats(Size size, float low, float high);
    /// 1 with the given probability, else 0.
    PlaneF mask(Size size, float probability);
    Image3F image(Size size);
    PlaneU8 bytes(Size size);

private:
    std::mt19937 engine_;
};

/// Beyond the plane, its border repeats.
template <typename T>
double clampedAt(const Plane<T> &plane, int x, int y)
{
    return plane.clampedRow(y)[std::clamp(x, 0, plane.width() - 1)];
}

/// Sums term(x, y) over the pixels.
double sumOver(Size size, const PixelFunction &term);

/// |dY| + 2|dU| + 2|dV| between a pixel of `a` and a pixel of `b`.
double colourDistanceAt(const Image3F &a, int ax, int ay, const Image3F &b, int bx, int by);

/// The product of the edge weights from (x, y) to (x, toY).
double columnPath(const PlaneF &down, int x, int y, int toY);

/// Interpolates between pixel centres, which lie at whole coordinates. The border repeats.
double bilinearAt(const PlaneF &plane, double x, double y);

/// Whether `actual` has this size and is everywhere within `tolerance` of `expected`.
testing::AssertionResult matches(const PlaneF &actual, Size size, const PixelFunction &expected,
                                 double tolerance = 0);
testing::AssertionResult matches(const PlaneU8 &actual, Size size, const PixelFunction &expected,
                                 double tolerance = 0);

} // namespace mrf::test
