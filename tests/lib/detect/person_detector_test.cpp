// SPDX-License-Identifier: MIT

#include "detect/person_detector.h"

#include "detect/people_splitter.h"
#include "image/arithmetic.h"
#include "support.h"

namespace mrf::test {
namespace {

constexpr Size kSize{320, 180};

/// A person is wherever V is high.
Image3U8 imageWith(const std::vector<Box> &people)
{
    Image3U8 image{PlaneU8(kSize, 150), PlaneU8(kSize, 128), PlaneU8(kSize, 128)};
    for (const Box &person : people)
        paste(PlaneU8(person.size(), 200), person.left, person.top, image[2]);
    return image;
}

PlaneU8 exactModel(const Image3U8 &image)
{
    return toBytes(greater(toFloats(image[2]), 160.0F) * 255.0F);
}

DetectionResult detect(const DetectionRequest &request,
                       const PersonSearch::Model &model = exactModel)
{
    const auto run = [&](const Image3U8 &image, const std::stop_token &) { return model(image); };
    return PersonDetector({run, false}, nullptr).detect(request, {});
}

TEST(PersonDetector, FindsAPersonAnywhereFromCropsThatTheyFill)
{
    for (const int left : {0, 70, 130, 260}) {
        const Image3U8 image = imageWith({{left, 60, left + 60, 180}});
        Size last;
        const DetectionResult found =
            detect({.image = image, .wanted = 1}, [&](const Image3U8 &input) {
                last = input[0].size();
                EXPECT_LE(last.width, last.height);
                return exactModel(input);
            });
        ASSERT_EQ(found.candidates.size(), 1U);
        EXPECT_TRUE(found.candidates[0].map == exactModel(image)) << left;
        EXPECT_LT(last.area(), 2 * 60 * 120) << left;
    }
}

TEST(PersonDetector, FindsNobodyInASpeckOrAnUncertainMap)
{
    EXPECT_TRUE(detect({.image = imageWith({{50, 50, 60, 60}}), .wanted = 1}).candidates.empty());
    const auto unsure = [](const Image3U8 &) { return PlaneU8({8, 8}, 180); };
    EXPECT_TRUE(detect({.image = imageWith({}), .wanted = 1}, unsure).candidates.empty());
}

TEST(PersonDetector, IsConvincedOnlyByTheSizeAndPlaceOfAPerson)
{
    const auto convinces = [](const Box &box) {
        return detect({.image = imageWith({box}), .wanted = 1}).candidates.at(0).isConvincing();
    };
    EXPECT_TRUE(convinces({130, 120, 180, 180})) << "seated";
    EXPECT_TRUE(convinces({130, 60, 155, 160})) << "standing";
    EXPECT_FALSE(convinces({130, 20, 180, 80})) << "on the wall";
    EXPECT_FALSE(convinces({0, 60, 30, 180})) << "cut by the side";
}

TEST(PersonDetector, IsNotConvincedByWhatTheModelMissesInAMirror)
{
    Image3U8 image = imageWith({{120, 60, 200, 180}});
    paste(PlaneU8({160, 180}, 220), 0, 0, image[0]);
    const auto oneSided = [](const Image3U8 &input) {
        const bool isMirrored = input[0].at(0, 0) < input[0].at(input[0].width() - 1, 0);
        return isMirrored ? PlaneU8({8, 8}, 0) : exactModel(input);
    };
    EXPECT_TRUE(detect({.image = image, .wanted = 1}).candidates.at(0).isConvincing());
    EXPECT_FALSE(detect({.image = image, .wanted = 1}, oneSided).candidates.at(0).isConvincing());
}

TEST(PersonDetector, FollowsThoseWhoAreKnownAndProposesTheOthersLargestFirst)
{
    const std::vector<Box> people{{10, 60, 70, 180}, {130, 100, 180, 180}, {240, 40, 300, 180}};
    const PlaneU8 known = exactModel(imageWith({people[0]}));
    const DetectionResult found = detect({.image = imageWith(people),
                                          .known = toFloats(known) / 255.0F,
                                          .knownCount = 1,
                                          .followed = {{5, people[0]}},
                                          .wanted = 2});
    EXPECT_EQ(found.followed.at(0).subject, 5U);
    EXPECT_TRUE(found.followed.at(0).map == known);
    ASSERT_EQ(found.candidates.size(), 2U);
    EXPECT_EQ(found.candidates[0].box, people[2]);
    EXPECT_EQ(found.candidates[1].box, people[1]);
}

TEST(PersonDetector, ShowsTheModelAWholeCloseUp)
{
    const Image3U8 image = imageWith({{40, 0, 280, 180}});
    const auto needsBothSides = [](const Image3U8 &input) {
        return input[0].width() == kSize.width ? exactModel(input) : PlaneU8({8, 8}, 100);
    };
    const DetectionResult found = detect({.image = image, .wanted = 1}, needsBothSides);
    EXPECT_TRUE(found.candidates.at(0).map == exactModel(image));
}

/// A head on shoulders, which rest on the lower edge.
bool inBust(int x, int y, int centre, int scale)
{
    const int height = 180 - y;
    return std::abs(x - centre) <= (height < 10 * scale   ? 5 * scale
                                    : height < 16 * scale ? 2 * scale
                                                          : -1);
}

/// Whether one component holds both points.
bool areJoined(const PlaneF &map, Point a, Point b)
{
    return std::ranges::any_of(connectedComponents(map), [&](const Blob &blob) {
        PlaneF own(map.size(), 0);
        blob.paint(own, 1);
        return own.at(static_cast<int>(a.x), static_cast<int>(a.y)) *
                   own.at(static_cast<int>(b.x), static_cast<int>(b.y)) >
               0;
    });
}

TEST(SplitPeople, PartsEqualsOnlyWhenAskedAndNeverARaisedArm)
{
    const auto noFace = [](const Box &) { return Box(); };
    for (const bool equalsToo : {false, true}) {
        PlaneF two = floatsOf(
            kSize, [](int x, int y) { return inBust(x, y, 110, 10) || inBust(x, y, 205, 10); });
        splitPeople(two, imageWith({}), noFace, equalsToo);
        EXPECT_EQ(areJoined(two, {110, 50}, {205, 50}), !equalsToo);
        PlaneF waving = floatsOf(kSize, [](int x, int y) {
            return inBust(x, y, 110, 10) || (x > 150 && x < 165 && y > 30);
        });
        splitPeople(waving, imageWith({}), noFace, equalsToo);
        EXPECT_TRUE(areJoined(waving, {110, 50}, {158, 50}));
    }
}

TEST(SplitPeople, PartsSomebodyBehindWhoHasAFaceAlongTheCallersShoulder)
{
    const PlaneF caller = floatsOf(kSize, [](int x, int y) { return inBust(x, y, 180, 10); });
    PlaneF both = max(floatsOf(kSize, [](int x, int y) { return inBust(x, y, 112, 7); }), caller);
    Image3U8 image = imageWith({});
    image[1] = toBytes(caller * 60.0F + 100.0F);
    splitPeople(
        both, image,
        [](const Box &) {
            return Box{100, 72, 124, 96};
        },
        false);
    EXPECT_FALSE(areJoined(both, {180, 50}, {112, 85}));
    EXPECT_FALSE(areJoined(both, {180, 50}, {120, 160}));
    EXPECT_GT(weightedMean(both, caller), 0.99F);
}

} // namespace
} // namespace mrf::test
