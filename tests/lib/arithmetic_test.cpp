// SPDX-License-Identifier: MIT

#include "image/arithmetic.h"

#include "image/filters.h"
#include "mrf/pairwise.h"
#include "mrf/permeability.h"
#include "support.h"

namespace mrf::test {
namespace {

/// Sums term(x, y) over the pixels.
double sumOver(Size size, const PixelFunction &term)
{
    double total = 0;
    for (int y = 0; y < size.height; ++y)
        for (int x = 0; x < size.width; ++x)
            total += term(x, y);
    return total;
}

double colourGap(const Image3F &a, int ax, int ay, const Image3F &b, int bx, int by)
{
    const auto gap = [&](size_t c) {
        return std::abs(clampedAt(a[c], ax, ay) - clampedAt(b[c], bx, by));
    };
    return gap(0) + 2 * gap(1) + 2 * gap(2);
}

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
    {"above", greater, [](double a, double b) { return a > b ? 1.0 : 0.0; }, false, 0},
    {"decay", expNeg, [](double a, double b) { return std::exp(-a / b); }, true, 2e-4},
    {"logRatio", logRatio, [](double a, double b) { return std::log(a / b); }, true, 1e-3},
    {"clampAbs", limit, [](double a, double b) { return std::clamp(a, -b, b); }, false, 0},
    {"squash", softsign, [](double a, double b) { return a / (std::abs(a) + b); }, false, 1e-6},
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
                                  random.field(size, operation.positiveOnly ? 0.01F : -9, 9),
                                  random.field(size, 0.5F, 9));
    });
}

TEST_P(Arithmetic, ApproximationsHoldTheirBoundsOverTheWholeRange)
{
    const Size size{4001, 1};
    const PlaneF ramp = fieldOf(size, [](int x, int) { return x * 0.02; });
    const PlaneF decayed = expNeg(ramp, 1.0F);
    const PlaneF exact =
        fieldOf(size, [&](int x, int) { return std::exp(-std::min(ramp.at(x, 0), 40.0F)); });
    EXPECT_TRUE(matches(
        decayed / exact, size, [](int, int) { return 1; }, 2e-4));

    const PlaneF powers = fieldOf(size, [](int x, int) { return std::exp(x * 0.04 - 80); });
    EXPECT_TRUE(matches(
        logRatio(powers, 1.0F), size, [](int x, int) { return x * 0.04 - 80; }, 1e-3));
}

TEST_P(Arithmetic, SumsIgnoreThePadding)
{
    Random random;
    forEachSize([&](Size size) {
        const PlaneF a = random.field(size, -1, 2);
        const PlaneF b = random.field(size, -1, 2);
        EXPECT_NEAR(sum(a), sumOver(size, [&](int x, int y) { return a.at(x, y); }), 1e-3);
        EXPECT_NEAR(dot(a, b), sumOver(size, [&](int x, int y) { return a.at(x, y) * b.at(x, y); }),
                    1e-3);
    });
}

TEST_P(Arithmetic, AccumulationAndColourDistanceMatchTheirFormulas)
{
    Random random;
    forEachSize([&](Size size) {
        const Image3F a = random.picture(size);
        const Image3F b = random.picture(size);
        PlaneF total = a[0];
        addScaled(total, b[0], -0.25F);
        const auto scaledSum = [&](int x, int y) { return a[0].at(x, y) - b[0].at(x, y) / 4; };
        EXPECT_TRUE(matches(total, size, scaledSum, 1e-4));
        addProduct(total, a[1], b[1], 0.01F);
        const auto withProduct = [&](int x, int y) {
            return scaledSum(x, y) + a[1].at(x, y) * b[1].at(x, y) / 100;
        };
        EXPECT_TRUE(matches(total, size, withProduct, 1e-3));
        const auto distance = [&](int x, int y) { return colourGap(a, x, y, b, x, y); };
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
            const PlaneF field = random.field(size, -bound, bound);
            const auto saturated = [&](int x, int y) {
                return std::clamp(field.at(x, y), 0.0F, 255.0F);
            };
            EXPECT_TRUE(matches(toBytes(field), size, saturated, 0.5));
        }
    });
}

MRF_PER_TARGET_SUITE(Filters);

TEST_P(Filters, TransposeSwapsTheAxes)
{
    Random random;
    forEachSize([&](Size size) {
        const PlaneF field = random.field(size, -1, 1);
        EXPECT_TRUE(matches(transpose(field), {size.height, size.width},
                            [&](int x, int y) { return field.at(y, x); }));
    });
}

TEST_P(Filters, SmoothIsTheBinomialBlur)
{
    Random random;
    forEachSize([&](Size size) {
        const PlaneF field = random.field(size, -1, 1);
        const auto blurred = [&](int x, int y) {
            return sumOver({3, 3}, [&](int i, int j) {
                return (1 + i % 2) * (1 + j % 2) * clampedAt(field, x + i - 1, y + j - 1) / 16;
            });
        };
        EXPECT_TRUE(matches(blur3x3(field), size, blurred, 1e-6));
    });
}

TEST_P(Filters, SteepestRiseIsToTheGreatestNeighbour)
{
    Random random;
    forEachSize([&](Size size) {
        const PlaneF field = random.field(size, -1, 1);
        const auto rise = [&](int x, int y) {
            return std::max({clampedAt(field, x - 1, y), clampedAt(field, x + 1, y),
                             clampedAt(field, x, y - 1), clampedAt(field, x, y + 1)}) -
                   field.at(x, y);
        };
        EXPECT_TRUE(matches(dilationResidual(field), size, rise, 1e-6));
    });
}

/// One axis of `spread`, written out: an exponential mean forwards, and another back.
PlaneF spreadRowsAndTurn(const PlaneF &field, double keep)
{
    PlaneF result({field.height(), field.width()});
    for (int y = 0; y < field.height(); ++y) {
        std::vector<double> line(field.row(y), field.row(y) + field.width());
        for (size_t x = 1; x < line.size(); ++x)
            line[x] = std::lerp(line[x], line[x - 1], keep);
        for (size_t x = line.size() - 1; x-- > 0;)
            line[x] = std::lerp(line[x], line[x + 1], keep);
        for (int x = 0; x < field.width(); ++x)
            result.at(y, x) = static_cast<float>(line[x]);
    }
    return result;
}

TEST_P(Filters, SpreadMatchesThePlainRecursion)
{
    Random random;
    forEachSize([&](Size size) {
        const PlaneF field = random.field(size, -1, 1);
        const double keep = std::exp(-1 / 2.5);
        const PlaneF plain = spreadRowsAndTurn(spreadRowsAndTurn(field, keep), keep);
        EXPECT_TRUE(matches(
            exponentialBlur(field, 2.5F), size, [&](int x, int y) { return plain.at(x, y); },
            1e-5));
    });
}

TEST_P(Filters, SpreadFallsExponentiallyAndKeepsTheMass)
{
    const Size size{61, 61};
    const PlaneF result =
        exponentialBlur(fieldOf(size, [](int x, int y) { return x == 30 && y == 30; }), 2.0F);
    const auto falling = [&](int x, int y) {
        return result.at(30, 30) * std::exp(-(std::abs(x - 30) + std::abs(y - 30)) / 2.0);
    };
    EXPECT_TRUE(matches(result, size, falling, 1e-6));
    EXPECT_NEAR(sum(result), 1, 1e-4);
}

TEST_P(Filters, DistanceIsToTheNearestSetPixel)
{
    Random random;
    forEachSize([&](Size size) {
        const PlaneF mask = random.mask(size, 0.02F);
        const auto nearest = [&](int x, int y) {
            int least = 9;
            for (int j = std::max(y - 9, 0); j < std::min(y + 9, size.height); ++j)
                for (int i = std::max(x - 9, 0); i < std::min(x + 9, size.width); ++i)
                    if (mask.at(i, j) > 0)
                        least = std::min(least, std::abs(i - x) + std::abs(j - y));
            return least;
        };
        EXPECT_TRUE(matches(distanceTransformL1(mask, 9), size, nearest));
    });
}

/// The product of the links from (x, y) to (x, toY).
double columnPath(const PlaneF &down, int x, int y, int toY)
{
    double product = 1;
    for (int row = std::min(y, toY); row < std::max(y, toY); ++row)
        product *= down.at(x, row);
    return product;
}

TEST_P(Filters, SweepSumsEachColumnAlongItsLinks)
{
    Random random;
    forEachSize([&](Size size) {
        const PlaneF field = random.field(size, -1, 1);
        const PlaneF links = random.field(size, 0, 1);
        const auto swept = [&](int x, int y) {
            return sumOver({1, size.height}, [&](int, int row) {
                return field.at(x, row) * columnPath(links, x, y, row);
            });
        };
        EXPECT_TRUE(matches(recursiveFilterY(field, links), size, swept, 1e-5));
    });
}

MRF_PER_TARGET_SUITE(Permeability);

PixelFunction sumOverBothPaths(const PlaneF &field, const EdgeWeights &links)
{
    return [&, across = transpose(links.right)](int x, int y) {
        return sumOver(field.size(), [&](int i, int j) {
            return field.at(i, j) * (columnPath(across, y, x, i) * columnPath(links.down, i, y, j) +
                                     columnPath(links.down, x, y, j) * columnPath(across, j, x, i));
        });
    };
}

TEST_P(Permeability, EqualsTheSumOverBothPaths)
{
    Random random;
    for (const Size size : {Size{1, 1}, {1, 6}, {7, 1}, {3, 5}, {17, 9}, {6, 19}}) {
        const PlaneF field = random.field(size, -1, 1);
        const EdgeWeights links{random.field(size, 0, 1), random.field(size, 0, 1)};
        EXPECT_TRUE(
            matches(PermeabilityFilter(links)(field), size, sumOverBothPaths(field, links), 1e-4));
    }
}

TEST_P(Permeability, FallsWithContrastAndDistance)
{
    Random random;
    const Size size{17, 9};
    const PlaneF field = random.field(size, -1, 1);
    const EdgeWeights contrast{random.field(size, 0, 30), random.field(size, 0, 30)};
    const auto permeability = [&](const PlaneF &of) {
        return fieldOf(size, [&](int x, int y) { return std::exp(-of.at(x, y) / 20 - 1 / 4.0); });
    };
    const EdgeWeights links{permeability(contrast.right), permeability(contrast.down)};
    EXPECT_TRUE(matches(PermeabilityFilter(contrast, 20, 4)(field), size,
                        sumOverBothPaths(field, links), 2e-3));
}

TEST_P(Permeability, ContrastIsTheColourDistanceToTheNextPixel)
{
    Random random;
    forEachSize([&](Size size) {
        const Image3F picture = random.picture(size);
        const auto towards = [&](int dx, int dy) -> PixelFunction {
            return [&, dx, dy](int x, int y) {
                return colourGap(picture, x, y, picture, x + dx, y + dy);
            };
        };
        const EdgeWeights contrast = contrastOf(picture);
        EXPECT_TRUE(matches(contrast.right, size, towards(1, 0), 1e-3));
        EXPECT_TRUE(matches(contrast.down, size, towards(0, 1), 1e-3));
    });
}

TEST_P(Permeability, SmoothnessFallsWithContrast)
{
    Random random;
    forEachSize([&](Size size) {
        const auto channel = [&] { return random.field(size, 100, 120); };
        const Image3F picture{channel(), channel(), channel()};
        const EdgeWeights links = pairwiseWeights(picture);
        const auto check = [&](const PlaneF &field, int dx, int dy) {
            const Size inner{size.width - dx, size.height - dy};
            const auto cost = [&](int x, int y) {
                const double contrast = colourGap(picture, x, y, picture, x + dx, y + dy);
                return 0.9 * (0.15 + std::exp(-contrast / 15));
            };
            if (inner.area() == 0)
                return;
            EXPECT_TRUE(matches(crop(field, Box::of(inner)), inner, cost, 1e-3));
        };
        check(links.right, 1, 0);
        check(links.down, 0, 1);
    });
}

} // namespace
} // namespace mrf::test
