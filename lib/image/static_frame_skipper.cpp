// SPDX-License-Identifier: MIT

#include "image/static_frame_skipper.h"

#include <numeric>
#include <utility>

namespace mrf {
namespace {

// At 30 frames a second, every other frame is looked at, since a glimpse misses small things.
constexpr float kLongestRest = 0.05F;
constexpr Size kThumbnailSize{32, 18};
// Something has happened if so many samples have changed by more than noise would.
constexpr int kStirredSamples = 3;
constexpr int kNoiseLevels = 20;

std::vector<uint8_t> thumbnailOf(const FrameView &frame)
{
    const Component &first = frame.components[0];
    std::vector<uint8_t> samples;
    samples.reserve(kThumbnailSize.area());
    for (int row = 0; row < kThumbnailSize.height; ++row) {
        const uint8_t *line =
            first.row((2 * row + 1) * frame.size.height / (2 * kThumbnailSize.height));
        for (int column = 0; column < kThumbnailSize.width; ++column) {
            const ptrdiff_t x = (2 * column + 1) * frame.size.width / (2 * kThumbnailSize.width);
            samples.push_back(line[x * first.pixelStep]);
        }
    }
    return samples;
}

bool alike(const std::vector<uint8_t> &last, const std::vector<uint8_t> &now)
{
    const auto stirred = [](int a, int b) { return std::abs(a - b) > kNoiseLevels ? 1 : 0; };
    return !last.empty() && std::transform_reduce(last.begin(), last.end(), now.begin(), 0,
                                                  std::plus<>(), stirred) < kStirredSamples;
}

} // namespace

std::optional<float> StaticFrameSkipper::shouldProcess(const FrameView &frame, float seconds,
                                                       bool idle)
{
    passedSeconds_ += seconds;
    std::vector<uint8_t> thumbnail = idle ? thumbnailOf(frame) : std::vector<uint8_t>();
    if (idle && passedSeconds_ < kLongestRest && alike(thumbnail_, thumbnail))
        return std::nullopt;
    thumbnail_ = std::move(thumbnail);
    return std::exchange(passedSeconds_, 0.0F);
}

} // namespace mrf
