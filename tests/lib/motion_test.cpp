// SPDX-License-Identifier: MIT

#include "flow/camera_motion.h"
#include "flow/dis_flow.h"
#include "flow/patch_matcher.h"
#include "image/arithmetic.h"
#include "image/filters.h"
#include "support.h"

namespace mrf::test {
namespace {

using Corner = PatchMatcher::Corner;
using Motion = std::function<Point(int x, int y)>;

/// Detail at several scales, as in a photograph.
Image3F texture(Random &random, Size size)
{
    const auto channel = [&](float contrast) {
        const PlaneF noise = random.field(size, -contrast, contrast);
        return blur3x3(blur3x3(noise)) + exponentialBlur(noise, 3) * 3.0F + 128.0F;
    };
    return {channel(120), channel(30), channel(30)};
}

Flow flowOf(Size size, const Motion &motion)
{
    return {fieldOf(size, [&](int x, int y) { return motion(x, y).x; }),
            fieldOf(size, [&](int x, int y) { return motion(x, y).y; })};
}

/// The picture from which `motion` leads to `to`.
Image3F before(const Image3F &to, const Motion &motion)
{
    return Warp(flowOf(to[0].size(), motion))(to);
}

Motion shiftBy(Point shift)
{
    return [shift](int, int) { return shift; };
}

double meanError(const Flow &flow, const Motion &motion, const Box &box)
{
    double total = 0;
    for (int y = box.top; y < box.bottom; ++y)
        for (int x = box.left; x < box.right; ++x)
            total += (flow.at(x, y) - motion(x, y)).length();
    return total / box.size().area();
}

/// How one pixel differs from its counterpart: luma interpolated, chroma from the nearest pixel.
std::array<double, 3> differenceAt(const Image3F &from, const Image3F &to, int x, int y,
                                   Point shift)
{
    const double toX = x + double{shift.x};
    const double toY = y + double{shift.y};
    return {bilinearAt(to[0], toX, toY) - from[0].at(x, y),
            bilinearAt(to[1], std::round(toX), std::round(toY)) - from[1].at(x, y),
            bilinearAt(to[2], std::round(toX), std::round(toY)) - from[2].at(x, y)};
}

double plainCost(const Image3F &from, const Image3F &to, Corner corner, Point shift)
{
    double mean = 0;
    double squares = 0;
    for (int y = 0; y < kPatchSize; ++y) {
        for (int x = 0; x < kPatchSize; ++x) {
            const auto [luma, u, v] = differenceAt(from, to, corner.x + x, corner.y + y, shift);
            mean += luma / (kPatchSize * kPatchSize);
            squares += (luma * luma + 4 * (y % 2 ? v * v : u * u)) / (kPatchSize * kPatchSize);
        }
    }
    return squares - 0.85 * mean * mean;
}

Corner randomCorner(Random &random, Size size)
{
    return {random.integer(0, size.width - kPatchSize),
            random.integer(0, size.height - kPatchSize)};
}

MRF_PER_TARGET_SUITE(Patches);

TEST_P(Patches, CostMatchesItsFormulaInsideAndOutsideThePicture)
{
    Random random;
    for (const Size size : {Size{8, 8}, {9, 17}, {16, 8}, {35, 21}}) {
        const Image3F from = random.picture(size);
        const Image3F to = random.picture(size);
        const PatchMatcher matcher(from, to);
        for (int trial = 0; trial < 60; ++trial) {
            const Corner corner = randomCorner(random, size);
            const float reach = trial % 2 ? 3 : 60;
            const Point shift{random.real(-reach, reach), random.real(-reach, reach)};
            const double expected = plainCost(from, to, corner, shift);
            ASSERT_NEAR(matcher.cost(corner, shift), expected, expected * 1e-4) << size;
        }
    }
}

TEST_P(Patches, VotesAreWeighedByHowWellEachPixelMatches)
{
    Random random;
    const Size size{19, 11};
    const Image3F from = texture(random, size);
    const Image3F to = texture(random, size);
    const PatchMatcher matcher(from, to);
    for (int trial = 0; trial < 20; ++trial) {
        const Corner corner = randomCorner(random, size);
        const Point shift{random.real(-9, 9), random.real(-9, 9)};
        Flow total{PlaneF(size, 0), PlaneF(size, 0)};
        PlaneF weights(size, 0);
        matcher.vote(corner, shift, total, weights);
        matcher.vote(corner, shift, total, weights);
        const auto times = [&](double factor) -> PixelFunction {
            return [&, factor](int x, int y) {
                const Box patch = Box::of({kPatchSize, kPatchSize}).moved(corner.x, corner.y);
                if (patch.within({x, y, x + 1, y + 1}).empty())
                    return 0.0;
                const auto [luma, u, v] = differenceAt(from, to, x, y, shift);
                return factor / std::pow(3 + std::abs(luma) + 2 * std::abs(u) + 2 * std::abs(v), 2);
            };
        };
        EXPECT_TRUE(matches(weights, size, times(2), 1e-5));
        EXPECT_TRUE(matches(total.x, size, times(2 * shift.x), 1e-4));
        EXPECT_TRUE(matches(total.y, size, times(2 * shift.y), 1e-4));
    }
}

TEST_P(Patches, RefinementFindsAFractionalShift)
{
    Random random;
    const Image3F to = texture(random, {33, 31});
    for (int trial = 0; trial < 20; ++trial) {
        const Point shift{random.real(-3, 3), random.real(-3, 3)};
        const Image3F from = before(to, shiftBy(shift));
        const PatchMatcher matcher(from, to);
        const Corner corner{random.integer(5, 19), random.integer(5, 17)};
        const Point start = shift + Point{0.7F, -0.6F};
        const auto match = matcher.refine(corner, {start, matcher.cost(corner, start)});
        EXPECT_LT((match.shift - shift).length(), 0.1F);
        EXPECT_EQ(match.cost, matcher.cost(corner, match.shift));
    }
}

MRF_PER_TARGET_SUITE(OpticalFlow);

constexpr Size kScene{131, 97};

Flow flowBetween(const Image3F &from, const Image3F &to, size_t finest = 0,
                 std::span<const Point> hints = {})
{
    return estimateFlow(buildPyramid(from), buildPyramid(to), hints, finest);
}

TEST_P(OpticalFlow, FindsAShiftAtEachFinestLevel)
{
    Random random;
    const Image3F to = texture(random, kScene);
    for (const Point shift : {Point{0, 0}, {0.4F, -0.3F}, {-3.5F, 2.25F}, {9, -7}}) {
        const Image3F from = before(to, shiftBy(shift));
        const Box inner = Box::of(kScene).grown(-16);
        EXPECT_LT(meanError(flowBetween(from, to, 0), shiftBy(shift), inner), 0.1) << shift.x;
        EXPECT_LT(meanError(flowBetween(from, to, 1), shiftBy(shift), inner), 0.25) << shift.x;
    }
}

TEST_P(OpticalFlow, FollowsATurnAndZoomThroughAChangeOfExposure)
{
    Random random;
    const Image3F to = texture(random, kScene);
    const Motion motion = [](int x, int y) {
        const Point at{static_cast<float>(x - 60), static_cast<float>(y - 50)};
        return at * 0.03F + Point{-at.y, at.x} * 0.04F;
    };
    Image3F from = before(to, motion);
    from[0] = from[0] + 6.0F;
    EXPECT_LT(meanError(flowBetween(from, to), motion, Box::of(kScene).grown(-8)), 0.25);
}

TEST_P(OpticalFlow, SeparatesAFastObjectFromItsBackgroundGivenAHint)
{
    Random random;
    const Image3F object = texture(random, {28, 28});
    Image3F from = texture(random, kScene);
    Image3F to = from;
    for (size_t c = 0; c < 3; ++c) {
        paste(object[c], 20, 30, from[c]);
        paste(object[c], 75, 41, to[c]);
    }
    const std::array hints{Point{54, 12}};
    const Flow flow = flowBetween(from, to, 0, hints);
    EXPECT_LT(meanError(flow, shiftBy({55, 11}), Box{20, 30, 48, 58}.grown(-4)), 0.3);
    EXPECT_LT(meanError(flow, shiftBy({}), {0, 0, kScene.width, 20}), 0.1);
}

TEST_P(OpticalFlow, IsZeroBetweenEqualPicturesOfAnySize)
{
    Random random;
    forEachSize([&](Size size) {
        const Image3F flat{PlaneF(size, 90), PlaneF(size, 128), PlaneF(size, 128)};
        for (const Image3F &picture : {random.picture(size), flat}) {
            for (const size_t finest : {0, 1, 9}) {
                const Flow flow = flowBetween(picture, picture, finest);
                ASSERT_EQ(flow.x.size(), size);
                EXPECT_EQ(meanError(flow, shiftBy({}), Box::of(size)), 0);
            }
        }
    });
}

TEST_P(OpticalFlow, IsFiniteBetweenUnrelatedPictures)
{
    Random random;
    const std::array hints{Point{500, -500}};
    forEachSize([&](Size size) {
        const Flow flow = flowBetween(random.picture(size), random.picture(size), 0, hints);
        EXPECT_TRUE(std::isfinite(meanError(flow, shiftBy({}), Box::of(size))));
    });
}

MRF_PER_TARGET_SUITE(Camera);

Point panAndTilt(int x, int y)
{
    const Point at{static_cast<float>(x - 70), static_cast<float>(y - 40)};
    return Point{4, -2} + at * (0.02F + 1e-4F * at.x - 2e-4F * at.y) + Point{-at.y, at.x} * 0.01F;
}

TEST_P(Camera, IgnoresWhatMovesOnItsOwn)
{
    Random random;
    const Flow flow = flowOf(kScene, [&](int x, int y) {
        const Point noise{random.real(-0.2F, 0.2F), random.real(-0.2F, 0.2F)};
        return x > 40 && x < 90 && y > 30 ? Point{-9, 6} : panAndTilt(x, y) + noise;
    });
    EXPECT_LT(meanError(fitCameraFlow(flow, PlaneF(kScene, 1)), panAndTilt, Box::of(kScene)), 0.05);
}

TEST_P(Camera, IgnoresAMajorityWithoutWeight)
{
    const PlaneF weights =
        fieldOf(kScene, [](int x, int y) { return x < 15 || x > 115 || y < 10 || y > 85; });
    const Flow flow = flowOf(kScene, [&](int x, int y) {
        return weights.at(x, y) > 0 ? panAndTilt(x, y) : Point{5, -1};
    });
    EXPECT_LT(meanError(fitCameraFlow(flow, weights), panAndTilt, Box::of(kScene)), 0.02);
}

TEST_P(Camera, FitsAShiftAtAnySizeAndIsStillWithoutSamples)
{
    const auto check = [](Size size) {
        const Motion shift = shiftBy({2, -3});
        const Flow flow = flowOf(size, shift);
        EXPECT_LT(meanError(fitCameraFlow(flow, PlaneF(size, 1)), shift, Box::of(size)), 1e-3);
        EXPECT_EQ(meanError(fitCameraFlow(flow, PlaneF(size, 0)), shiftBy({}), Box::of(size)), 0);
    };
    forEachSize(check);
    check({900, 1});
}

} // namespace
} // namespace mrf::test
