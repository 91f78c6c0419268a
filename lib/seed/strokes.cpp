// SPDX-License-Identifier: MIT

#include "seed/strokes.h"

#include "seed/mask.h"

namespace mrf {
namespace {

// A stroke's colour exceeds both others by this much, and is this many times as strong. Few things
// in a photograph are as pure, so strokes may be painted on the frame itself.
constexpr int kLeastLead = 100;
constexpr int kLeastRatio = 2;
// An opinion whose brightest level is no more than this counts in labels, not in probabilities.
constexpr uint8_t kBrightestLabel = 1;

bool leads(int colour, int other, int another)
{
    const int rival = std::max(other, another);
    return colour >= rival + kLeastLead && colour >= kLeastRatio * rival;
}

} // namespace

BytePlane paintingOf(const Bitmap &picture)
{
    BytePlane painting(picture.size());
    bool painted = false;
    for (int y = 0; y < painting.height(); ++y) {
        std::ranges::transform(picture.row(y), painting.row(y), [&](Rgba pixel) -> uint8_t {
            const bool green = leads(pixel.green, pixel.red, pixel.blue);
            if (pixel.alpha < 128 || (!green && !leads(pixel.red, pixel.green, pixel.blue)))
                return kUnpainted;
            painted = true;
            return green ? 255 : 0;
        });
    }
    return painted ? painting : BytePlane();
}

BytePlane opinionOf(const Bitmap &picture)
{
    const auto clear = [](Rgba pixel) { return pixel.alpha < 128; };
    const auto graded = [](Rgba pixel) { return pixel.green > kBrightestLabel; };
    const auto coloured = [](Rgba pixel) {
        return std::abs(pixel.red - pixel.green) + std::abs(pixel.blue - pixel.green) > kLeastLead;
    };
    const auto pixels = picture.pixels();
    if (std::ranges::any_of(pixels, clear) || std::ranges::none_of(pixels, graded) ||
        std::ranges::any_of(pixels, coloured))
        return maskOf(picture);
    BytePlane opinion(picture.size());
    for (int y = 0; y < opinion.height(); ++y)
        std::ranges::transform(picture.row(y), opinion.row(y), [](Rgba pixel) {
            return std::max({pixel.red, pixel.green, pixel.blue});
        });
    return opinion;
}

} // namespace mrf
