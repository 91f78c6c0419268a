// SPDX-License-Identifier: MIT

#include "support.h"

#include <hwy/targets.h>

namespace mrf {

std::ostream &operator<<(std::ostream &out, Size size)
{
    return out << size.width << 'x' << size.height;
}

std::ostream &operator<<(std::ostream &out, const Box &box)
{
    return out << box.size() << " at " << box.left << ',' << box.top;
}

} // namespace mrf

namespace mrf::test {
namespace {

// As a float, four of these make a NaN.
constexpr uint8_t kPoison = 0xff;

/// Poisons the memory that the thread's pool will allocate next: more than any test uses.
void poisonPool()
{
    constexpr size_t kBytes = size_t{2} << 20;
    std::memset(AlignedBuffer(kBytes).data(), kPoison, kBytes);
}

template <typename T>
Plane<T> planeOf(Size size, const PixelFunction &value)
{
    Plane<T> plane(size);
    std::memset(plane.data(), kPoison, plane.paddedCount() * sizeof(T));
    for (int y = 0; y < size.height; ++y)
        for (int x = 0; x < size.width; ++x)
            plane.at(x, y) = static_cast<T>(value(x, y));
    return plane;
}

template <typename T>
testing::AssertionResult planeMatches(const Plane<T> &actual, Size size,
                                      const PixelFunction &expected, double tolerance)
{
    if (actual.size() != size)
        return testing::AssertionFailure() << "the size is " << actual.size() << ", not " << size;
    for (int y = 0; y < size.height; ++y) {
        for (int x = 0; x < size.width; ++x) {
            const double found = actual.at(x, y);
            const double wanted = expected(x, y);
            if (!(std::abs(found - wanted) <= tolerance))
                return testing::AssertionFailure() << "pixel " << x << ',' << y << " of " << size
                                                   << " is " << found << ", not " << wanted;
        }
    }
    return testing::AssertionSuccess();
}

} // namespace

std::vector<int64_t> PerTarget::targets()
{
    return hwy::SupportedAndGeneratedTargets();
}

std::string PerTarget::nameOf(const testing::TestParamInfo<int64_t> &target)
{
    return hwy::TargetName(target.param);
}

void PerTarget::SetUp()
{
    hwy::SetSupportedTargetsForTest(GetParam());
    poisonPool();
}

void PerTarget::TearDown()
{
    hwy::SetSupportedTargetsForTest(0);
}

void PerTarget::forEachSize(const std::function<void(Size)> &check)
{
    constexpr std::array<Size, 12> kSizes{{{1, 1},
                                           {1, 6},
                                           {7, 1},
                                           {2, 2},
                                           {3, 5},
                                           {9, 17},
                                           {15, 4},
                                           {16, 16},
                                           {17, 3},
                                           {32, 7},
                                           {33, 19},
                                           {67, 34}}};
    for (const Size size : kSizes) {
        SCOPED_TRACE(size);
        poisonPool();
        check(size);
    }
}

PlaneF floatsOf(Size size, const PixelFunction &value)
{
    return planeOf<float>(size, value);
}

int Random::integer(int low, int high)
{
    return std::uniform_int_distribution(low, high)(engine_);
}

float Random::real(float low, float high)
{
    return std::uniform_real_distribution(low, high)(engine_);
}

PlaneF Random::floats(Size size, float low, float high)
{
    return floatsOf(size, [&](int, int) { return real(low, high); });
}

PlaneF Random::mask(Size size, float probability)
{
    return floatsOf(size, [&](int, int) { return real(0, 1) < probability; });
}

Image3F Random::image(Size size)
{
    return {floats(size, 16, 235), floats(size, 16, 240), floats(size, 16, 240)};
}

PlaneU8 Random::bytes(Size size)
{
    return planeOf<uint8_t>(size, [&](int, int) { return integer(0, 255); });
}

double sumOver(Size size, const PixelFunction &term)
{
    double total = 0;
    for (int y = 0; y < size.height; ++y)
        for (int x = 0; x < size.width; ++x)
            total += term(x, y);
    return total;
}

double colourDistanceAt(const Image3F &a, int ax, int ay, const Image3F &b, int bx, int by)
{
    const auto gap = [&](size_t c) {
        return std::abs(clampedAt(a[c], ax, ay) - clampedAt(b[c], bx, by));
    };
    return gap(0) + 2 * gap(1) + 2 * gap(2);
}

double columnPath(const PlaneF &down, int x, int y, int toY)
{
    double product = 1;
    for (int row = std::min(y, toY); row < std::max(y, toY); ++row)
        product *= down.at(x, row);
    return product;
}

double bilinearAt(const PlaneF &plane, double x, double y)
{
    const auto left = static_cast<int>(std::floor(x));
    const auto top = static_cast<int>(std::floor(y));
    const auto across = [&](int row) {
        return std::lerp(clampedAt(plane, left, row), clampedAt(plane, left + 1, row), x - left);
    };
    return std::lerp(across(top), across(top + 1), y - top);
}

testing::AssertionResult matches(const PlaneF &actual, Size size, const PixelFunction &expected,
                                 double tolerance)
{
    return planeMatches(actual, size, expected, tolerance);
}

testing::AssertionResult matches(const PlaneU8 &actual, Size size, const PixelFunction &expected,
                                 double tolerance)
{
    return planeMatches(actual, size, expected, tolerance);
}

} // namespace mrf::test
