// SPDX-License-Identifier: MIT

#include "image/static_frame_skipper.h"

#include <numeric>
#include <utility>

namespace mrf {
namespace {

// At 30 frames a second, every other frame is processed, since a thumbnail misses small objects.
constexpr float kMaxSkipSeconds = 0.05F;
constexpr Size kThumbnailSize{32, 18};
// A frame has changed if this many samples differ by more than the noise level.
constexpr int kMinChangedSamples = 3;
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

bool unchanged(const std::vector<uint8_t> &last, const std::vector<uint8_t> &current)
{
    const auto changed = [](int a, int b) { return std::abs(a - b) > kNoiseLevels ? 1 : 0; };
    return !last.empty() && std::transform_reduce(last.begin(), last.end(), current.begin(), 0,
                                                  std::plus<>(), changed) < kMinChangedSamples;
}

} // namespace

std::optional<float> StaticFrameSkipper::shouldProcess(const FrameView &frame, float seconds,
                                                       bool idle)
{
    elapsedSeconds_ += seconds;
    std::vector<uint8_t> thumbnail = idle ? thumbnailOf(frame) : std::vector<uint8_t>();
    if (idle && elapsedSeconds_ < kMaxSkipSeconds && unchanged(thumbnail_, thumbnail))
        return std::nullopt;
    thumbnail_ = std::move(thumbnail);
    return std::exchange(elapsedSeconds_, 0.0F);
}

} // namespace mrf
