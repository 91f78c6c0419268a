// SPDX-License-Identifier: MIT

#include <fstream>
#include <sstream>

#include <gtest/gtest.h>
#include <opencv2/dnn.hpp>

#include "detect/model/mobile_network.h"

namespace mrf {
namespace {

constexpr int kSide = 256;

/// A head and shoulders before stripes.
float sampleAt(int x, int y, int channel)
{
    constexpr std::array kSkin{0.8F, 0.6F, 0.5F};
    if (std::hypot(x - 128, (y - 90) * 0.75) < 40)
        return y < 62 ? 0.1F : kSkin[channel];
    if (std::hypot(x - 128, y - 240) < 105)
        return 0.1F * static_cast<float>(channel + 1);
    return 0.7F + 0.1F * std::sin(static_cast<float>(x + channel * y) / 9);
}

TEST(PersonModel, OurKernelsGiveWhatOpenCvGives)
{
    const std::ifstream stream(MRF_PERSON_MODEL, std::ios::binary);
    if (!stream)
        GTEST_SKIP() << "the person model has not been fetched";
    std::ostringstream bytes;
    bytes << stream.rdbuf();
    const std::string file = bytes.str();

    Image3F image;
    cv::Mat blob(std::vector{1, 3, kSide, kSide}, CV_32F);
    for (int c = 0; c < 3; ++c) {
        image[c] = PlaneF({kSide, kSide});
        for (int y = 0; y < kSide; ++y)
            for (int x = 0; x < kSide; ++x)
                image[c].at(x, y) = blob.ptr<float>(0, c, y)[x] = sampleAt(x, y, c);
    }
    cv::dnn::Net oracle = cv::dnn::readNetFromONNX(file.data(), file.size());
    oracle.setInput(blob);
    const cv::Mat expected = oracle.forward().reshape(1, kSide);
    ASSERT_GT(cv::mean(expected)[0], 0.05);

    PlaneF actual = MobileNetwork::of(onnxGraph(file), {kSide, kSide}).value()(image);
    EXPECT_LT(cv::norm(cv::Mat(kSide, kSide, CV_32F, actual.data()), expected, cv::NORM_INF),
              1.0 / 255); // one level of the map
}

} // namespace
} // namespace mrf
