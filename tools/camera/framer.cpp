// SPDX-License-Identifier: MIT

#include "framer.h"

namespace mrf::tools::camera {
namespace {

// A webcam's picture is too soft for more zoom than this.
constexpr float kMinScale = 0.6F;
// The view is this much larger than the people. The second is the room above their heads.
constexpr float kMargin = 1.3F;
constexpr float kHeadroom = 0.12F;
// The view rests until it is this far from where it should be.
constexpr float kDeadZone = 0.07F;
constexpr float kEaseSeconds = 0.45F;
constexpr float kAbsentSeconds = 2;

} // namespace

void Framer::View::approach(const View &other, float rate)
{
    centre = centre + (other.centre - centre) * rate;
    scale += (other.scale - scale) * rate;
}

Box Framer::crop(Size frame, double aspect, const Box &people, bool follows, float seconds)
{
    const auto width = static_cast<float>(frame.width);
    const auto height = static_cast<float>(frame.height);
    const Point largest{std::min(width, static_cast<float>(height * aspect)),
                        std::min(height, static_cast<float>(width / aspect))};
    absentSeconds_ = people.empty() ? absentSeconds_ + seconds : 0;
    if (!follows || absentSeconds_ > kAbsentSeconds) {
        target_ = {};
    } else if (!people.empty()) {
        const float needed = kMargin * std::max(static_cast<float>(people.width()) / largest.x,
                                                static_cast<float>(people.height()) / largest.y);
        const float scale = std::clamp(needed, kMinScale, 1.0F);
        const View ideal{
            {static_cast<float>(people.left + people.right) / 2 / width,
             (static_cast<float>(people.top) + (0.5F - kHeadroom) * scale * largest.y) / height},
            scale};
        if ((ideal.centre - target_.centre).length() + std::abs(scale - target_.scale) > kDeadZone)
            target_ = ideal;
    }
    const float rate = 1 - std::exp(-seconds / kEaseSeconds);
    eased_.approach(target_, rate);
    shown_.approach(eased_, rate);

    // Even sizes and offsets keep chroma in place.
    const auto even = [](float value) { return 2 * static_cast<int>(std::lround(value / 2)); };
    const Size size{std::clamp(even(largest.x * shown_.scale), 1, frame.width),
                    std::clamp(even(largest.y * shown_.scale), 1, frame.height)};
    const auto start = [&](float centre, int length, int whole) {
        return std::clamp(even(centre - static_cast<float>(length) / 2), 0, (whole - length) & ~1);
    };
    return Box::of(size).moved(start(shown_.centre.x * width, size.width, frame.width),
                               start(shown_.centre.y * height, size.height, frame.height));
}

} // namespace mrf::tools::camera
