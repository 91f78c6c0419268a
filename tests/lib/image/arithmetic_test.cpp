// SPDX-License-Identifier: MIT

#include "image/arithmetic.h"

#include "support.h"

namespace mrf::test {
namespace {

struct BinaryCase {
    const char *name;
    PlaneF (*kernel)(Operand, Operand);
    double (*reference)(double, double);
    bool positiveOnly;
    double tolerance;
};

const std::array<BinaryCase, 13> kBinaryCases{{
    {"add", mrf::operator+, [](double a, double b) { return a + b; }, false, 1e-5},
    {"subtract", mrf::operator-, [](double a, double b) { return a - b; }, false, 1e-5},
    {"multiply", mrf::operator*, [](double a, double b) { return a * b; }, false, 1e-5},
    {"divide", mrf::operator/, [](double a, double b) { return a / b; }, false, 1e-5},
    {"min", min, [](double a, double b) { return std::min(a, b); }, false, 0},
    {"max", max, [](double a, double b) { return std::max(a, b); }, false, 0},
    {"absDifference", absDifference, [](double a, double b) { return std::abs(a - b); }, false,
     1e-5},
    {"length", length, [](double a, double b) { return std::hypot(a, b); }, false, 1e-5},
    {"greater", greater, [](double a, double b) { return a > b ? 1.0 : 0.0; }, false, 0},
    {"expNeg", expNeg, [](double a, double b) { return std::exp(-a / b); }, true, 2e-4},
    {"logRatio", logRatio, [](double a, double b) { return std::log(a / b); }, true, 1e-3},
    {"clampAbs", clampAbs, [](double a, double b) { return std::clamp(a, -b, b); }, false, 0},
    {"softsign", softsign, [](double a, double b) { return a / (std::abs(a) + b); }, false, 1e-6},
}};

void checkEveryOperandKind(const BinaryCase &operation, const PlaneF &a, const PlaneF &b)
{
    const auto check = [&](const PlaneF &result, const PlaneF &left, const PlaneF &right) {
        const auto expected = [&](int x, int y) {
            return operation.reference(left.at(x, y), right.at(x, y));
        };
        EXPECT_TRUE(matches(result, a.size(), expected, operation.tolerance)) << operation.name;
    };
    const PlaneF constant(a.size(), 3);
    check(operation.kernel(a, b), a, b);
    check(operation.kernel(PlaneF(a), b), a, b);
    check(operation.kernel(a, PlaneF(b)), a, b);
    check(operation.kernel(b, b), b, b);
    check(operation.kernel(a, 3.0F), a, constant);
    check(operation.kernel(3.0F, PlaneF(b)), constant, b);
}

MRF_PER_TARGET_SUITE(Arithmetic);

TEST_P(Arithmetic, OperationsMatchTheirFormulas)
{
    Random random;
    forEachSize([&](Size size) {
        for (const BinaryCase &operation : kBinaryCases)
            checkEveryOperandKind(operation,
                                  random.floats(size, operation.positiveOnly ? 0.01F : -9, 9),
                                  random.floats(size, 0.5F, 9));
    });
}

TEST_P(Arithmetic, ApproximationsHoldTheirBoundsOverTheWholeRange)
{
    const Size size{4001, 1};
    const PlaneF ramp = floatsOf(size, [](int x, int) { return x * 0.02; });
    const PlaneF decayed = expNeg(ramp, 1.0F);
    const PlaneF exact =
        floatsOf(size, [&](int x, int) { return std::exp(-std::min(ramp.at(x, 0), 40.0F)); });
    EXPECT_TRUE(matches(
        decayed / exact, size, [](int, int) { return 1; }, 2e-4));

    const PlaneF powers = floatsOf(size, [](int x, int) { return std::exp(x * 0.04 - 80); });
    EXPECT_TRUE(matches(
        logRatio(powers, 1.0F), size, [](int x, int) { return x * 0.04 - 80; }, 1e-3));
}

TEST_P(Arithmetic, SumsIgnoreThePadding)
{
    Random random;
    forEachSize([&](Size size) {
        const PlaneF a = random.floats(size, -1, 2);
        const PlaneF b = random.floats(size, -1, 2);
        EXPECT_NEAR(sum(a), sumOver(size, [&](int x, int y) { return a.at(x, y); }), 1e-3);
        EXPECT_NEAR(dot(a, b), sumOver(size, [&](int x, int y) { return a.at(x, y) * b.at(x, y); }),
                    1e-3);
    });
}

TEST_P(Arithmetic, AccumulationAndColourDistanceMatchTheirFormulas)
{
    Random random;
    forEachSize([&](Size size) {
        const Image3F a = random.image(size);
        const Image3F b = random.image(size);
        PlaneF total = a[0];
        addScaled(total, b[0], -0.25F);
        const auto scaledSum = [&](int x, int y) { return a[0].at(x, y) - b[0].at(x, y) / 4; };
        EXPECT_TRUE(matches(total, size, scaledSum, 1e-4));
        addProduct(total, a[1], b[1], 0.01F);
        const auto withProduct = [&](int x, int y) {
            return scaledSum(x, y) + a[1].at(x, y) * b[1].at(x, y) / 100;
        };
        EXPECT_TRUE(matches(total, size, withProduct, 1e-3));
        const auto distance = [&](int x, int y) { return colourDistanceAt(a, x, y, b, x, y); };
        EXPECT_TRUE(matches(colourDistance(a, b), size, distance, 1e-3));
    });
}

TEST_P(Arithmetic, BytesConvertWithRoundingAndSaturation)
{
    Random random;
    forEachSize([&](Size size) {
        const PlaneU8 bytes = random.bytes(size);
        EXPECT_TRUE(matches(toFloats(bytes), size, [&](int x, int y) { return bytes.at(x, y); }));
        for (const float bound : {300.0F, 1e5F, 1e12F}) {
            const PlaneF plane = random.floats(size, -bound, bound);
            const auto saturated = [&](int x, int y) {
                return std::clamp(plane.at(x, y), 0.0F, 255.0F);
            };
            EXPECT_TRUE(matches(toBytes(plane), size, saturated, 0.5));
        }
    });
}

} // namespace
} // namespace mrf::test
