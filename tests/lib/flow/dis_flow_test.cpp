// SPDX-License-Identifier: MIT

#include "flow/dis_flow.h"
#include "synthetic_flow.h"

namespace mrf::test {
namespace {

MRF_PER_TARGET_SUITE(OpticalFlow);

Flow flowBetween(const Image3F &from, const Image3F &to, std::span<const Point> hints = {})
{
    return estimateFlow(buildPyramid(from), buildPyramid(to), hints);
}

TEST_P(OpticalFlow, FindsAShift)
{
    Random random;
    const Image3F to = texture(random, kFrameSize);
    for (const Point shift : {Point{0, 0}, {0.4F, -0.3F}, {-3.5F, 2.25F}, {9, -7}}) {
        const Image3F from = before(to, shiftBy(shift));
        const Box inner = Box::of(kFrameSize).grown(-16);
        EXPECT_LT(meanError(flowBetween(from, to), shiftBy(shift), inner), 0.1) << shift.x;
    }
}

TEST_P(OpticalFlow, FindsARotationAndZoomThroughAChangeOfExposure)
{
    Random random;
    const Image3F to = texture(random, kFrameSize);
    const Motion motion = [](int x, int y) {
        const Point at{static_cast<float>(x - 60), static_cast<float>(y - 50)};
        return at * 0.03F + Point{-at.y, at.x} * 0.04F;
    };
    Image3F from = before(to, motion);
    from[0] = from[0] + 6.0F;
    EXPECT_LT(meanError(flowBetween(from, to), motion, Box::of(kFrameSize).grown(-8)), 0.25);
}

TEST_P(OpticalFlow, SeparatesAFastObjectFromItsBackgroundGivenAHint)
{
    Random random;
    const Image3F object = texture(random, {28, 28});
    Image3F from = texture(random, kFrameSize);
    Image3F to = from;
    for (size_t c = 0; c < 3; ++c) {
        paste(object[c], 20, 30, from[c]);
        paste(object[c], 75, 41, to[c]);
    }
    const std::array hints{Point{54, 12}};
    const Flow flow = flowBetween(from, to, hints);
    EXPECT_LT(meanError(flow, shiftBy({55, 11}), Box{20, 30, 48, 58}.grown(-4)), 0.3);
    EXPECT_LT(meanError(flow, shiftBy({}), {0, 0, kFrameSize.width, 20}), 0.1);
}

TEST_P(OpticalFlow, IsZeroBetweenEqualImagesOfAnySize)
{
    Random random;
    forEachSize([&](Size size) {
        const Image3F flat{PlaneF(size, 90), PlaneF(size, 128), PlaneF(size, 128)};
        for (const Image3F &image : {random.image(size), flat}) {
            const Flow flow = flowBetween(image, image);
            ASSERT_EQ(flow.x.size(), size);
            EXPECT_EQ(meanError(flow, shiftBy({}), Box::of(size)), 0);
        }
    });
}

TEST_P(OpticalFlow, IsFiniteBetweenUnrelatedImages)
{
    Random random;
    const std::array hints{Point{500, -500}};
    forEachSize([&](Size size) {
        const Flow flow = flowBetween(random.image(size), random.image(size), hints);
        EXPECT_TRUE(std::isfinite(meanError(flow, shiftBy({}), Box::of(size))));
    });
}

} // namespace
} // namespace mrf::test
