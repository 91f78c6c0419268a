// SPDX-License-Identifier: MIT

#include <fstream>
#include <future>
#include <set>
#include <sstream>

#include <gtest/gtest.h>
#include <opencv2/core/version.hpp>
#if CV_VERSION_MAJOR >= 5
#include <opencv2/xobjdetect.hpp>
#else
#include <opencv2/objdetect.hpp>
#endif

#include "detect/face_finder.h"
#include "detect/haar_search.h"
#include "image/arithmetic.h"

namespace mrf {
namespace {

std::string pathOf(const std::string &name)
{
    return MRF_CASCADE_DIR "/haarcascade_" + name + ".xml";
}

std::string textOf(const std::string &path)
{
    std::ostringstream text;
    text << std::ifstream(path).rdbuf();
    return text.str();
}

/// Noise, with a few faces made of blurred spots. Some lie across the border.
PlaneU8 crowd(Size size, cv::RNG &random)
{
    struct Spot {
        float x, y, width, height, brightness;
    };
    constexpr std::array<Spot, 6> kFace{{{0, 0, 0.5F, 0.65F, 120},
                                         {-0.19F, -0.12F, 0.11F, 0.06F, -110},
                                         {0.19F, -0.12F, 0.11F, 0.06F, -110},
                                         {0, 0.13F, 0.09F, 0.03F, -50},
                                         {0, 0.29F, 0.16F, 0.04F, -80},
                                         {0, -0.05F, 0.05F, 0.15F, 25}}};
    PlaneF light(size, 70);
    for (int face = 0; face < 3; ++face) {
        const float side = random.uniform(0.3F, 0.8F) * std::min(size.width, size.height);
        const Point centre{random.uniform(0.1F, 0.9F) * size.width,
                           random.uniform(0.2F, 0.8F) * size.height};
        for (const Spot &spot : kFace)
            for (int y = 0; y < size.height; ++y)
                for (int x = 0; x < size.width; ++x) {
                    const float u = ((x - centre.x) / side - spot.x) / spot.width;
                    const float v = ((y - centre.y) / side - spot.y) / spot.height;
                    light.at(x, y) += spot.brightness * std::exp(-u * u - v * v);
                }
    }
    PlaneU8 luma(size);
    for (int y = 0; y < size.height; ++y)
        for (int x = 0; x < size.width; ++x)
            luma.at(x, y) = cv::saturate_cast<uint8_t>(light.at(x, y) + random.uniform(-8, 9));
    return luma;
}

using Boxes = std::multiset<std::array<int, 4>>;

Boxes byOpenCv(cv::CascadeClassifier &oracle, PlaneU8 &luma, const HaarSearch &search)
{
    std::vector<cv::Rect> found;
    oracle.detectMultiScale(cv::Mat(luma.height(), luma.width(), CV_8U, luma.data(), luma.stride()),
                            found, search.scaleStep, search.minNeighbours, 0,
                            {search.minSide, search.minSide}, {search.maxSide, search.maxSide});
    Boxes boxes;
    for (const cv::Rect &rect : found)
        boxes.insert({rect.x, rect.y, rect.br().x, rect.br().y});
    return boxes;
}

TEST(HaarSearch, FindsTheBoxesThatOpenCvFinds)
{
    for (const char *name : {"frontalface_alt2", "frontalface_default", "profileface"}) {
        cv::CascadeClassifier oracle(pathOf(name));
        const HaarCascade cascade = HaarCascade::parse(textOf(pathOf(name)));
        cv::RNG random(1);
        size_t total = 0;
        for (int round = 0; round < 60; ++round) {
            PlaneU8 luma = crowd({random.uniform(15, 200), random.uniform(15, 120)}, random);
            for (const HaarSearch &search :
                 {HaarSearch{1.2, 1, 12}, HaarSearch{1.05, 0, 28, 56}, HaarSearch{1.1, 3}}) {
                Boxes boxes;
                for (const Box &box : detectMultiScale(cascade, luma, search))
                    boxes.insert({box.left, box.top, box.right, box.bottom});
                ASSERT_EQ(boxes, byOpenCv(oracle, luma, search)) << name << ", round " << round;
                total += boxes.size();
            }
        }
        EXPECT_GT(total, 20U) << name;
    }
}

TEST(HaarCascade, RefusesADamagedFile)
{
    const std::string xml = textOf(pathOf("frontalface_alt2"));
    EXPECT_EQ(HaarCascade::parse(xml).stages.size(), 20U);
    EXPECT_THROW(HaarCascade::parse(""), std::runtime_error);
    EXPECT_THROW(HaarCascade::parse(xml.substr(0, xml.size() / 2)), std::runtime_error);
    // A rectangle outside the window, a feature that is not there, and a tree with a loop.
    for (const auto &[good, bad] : {std::pair<std::string, std::string>{"2 7 16 4", "2 7 19 4"},
                                    {"0 1 0 4.327", "0 1 99999 4.327"},
                                    {"-1 -2 1 1.307", "1 -2 1 1.307"}})
        EXPECT_THROW(HaarCascade::parse(std::string(xml).replace(xml.find(good), good.size(), bad)),
                     std::runtime_error);
}

Image3U8 crowdImage()
{
    cv::RNG random(2);
    const Size size{480, 270};
    return {crowd(size, random), PlaneU8(size, 128), PlaneU8(size, 128)};
}

TEST(FaceFinder, FindsAFaceThatHasContrastOnlyInRed)
{
    Image3U8 working = crowdImage();
    const Box face = FaceFinder().faces(working).at(0).box;
    ASSERT_FALSE(face.empty());
    working[2] = toBytes(toFloats(working[0]) * 0.4F + 128.0F);
    working[0] = PlaneU8(working[0].size(), 40);
    EXPECT_FALSE(FaceFinder().faces(working).at(0).box.within(face).empty());
}

/// OpenCV gives the body a loop's whole range at once only if it runs the loop serially.
bool loopIsDivided()
{
    std::atomic<int> calls = 0;
    cv::parallel_for_({0, 64}, [&](const cv::Range &) { ++calls; });
    return calls > 1;
}

TEST(FaceFinder, LeavesOtherOpenCvLoopsParallel)
{
    cv::setNumThreads(2);
    ASSERT_TRUE(loopIsDivided());
    const Image3U8 working = crowdImage();
    auto search =
        std::async(std::launch::async, [&] { return FaceFinder().faces(working).at(0).box; });
    int serial = 0;
    while (search.wait_for(std::chrono::milliseconds(1)) == std::future_status::timeout)
        serial += loopIsDivided() ? 0 : 1;
    EXPECT_EQ(serial, 0);
    EXPECT_FALSE(search.get().empty());
    EXPECT_EQ(cv::getNumThreads(), 2);
}

} // namespace
} // namespace mrf
