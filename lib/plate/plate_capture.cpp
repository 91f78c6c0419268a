// SPDX-License-Identifier: MIT

#include "plate/plate_capture.h"

#include "image/convert_colours.h"

namespace mrf {
namespace {

constexpr float kSeconds = 0.499F; // allows for rounding in the sum of frame times
constexpr int kMaxFrames = 256;    // that the sums can hold

} // namespace

void PlateCapture::add(const FrameView &frame, float seconds)
{
    if (frame.size != sums_[0].size()) {
        *this = {};
        sums_.fill({frame.size, 0});
    }
    Image3U8 image{PlaneU8(frame.size, 0), PlaneU8(frame.size, 0), PlaneU8(frame.size, 0)};
    // Like the tracker, it takes any video's R, G and B as they are.
    const Colourimetry working{.transfer = frame.colourimetry.transfer,
                               .primaries = frame.colourimetry.primaries};
    convertColours(frame, {}, {canvasOf(image, working)}, 8);
    for (size_t c = 0; c < 3; ++c)
        std::transform(image[c].data(), image[c].data() + image[c].paddedCount(), sums_[c].data(),
                       sums_[c].data(), std::plus<>());
    ++frames_;
    seconds_ += seconds;
}

bool PlateCapture::isComplete() const
{
    return seconds_ >= kSeconds || frames_ >= kMaxFrames;
}

Image3U8 PlateCapture::mean() const
{
    return eachChannel(sums_, [scale = 1 / static_cast<float>(frames_)](const auto &sums) {
        PlaneU8 means(sums.size());
        std::transform(
            sums.data(), sums.data() + sums.paddedCount(), means.data(),
            [scale](uint16_t total) { return static_cast<uint8_t>(std::lround(total * scale)); });
        return means;
    });
}

} // namespace mrf
