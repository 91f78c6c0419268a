// SPDX-License-Identifier: MIT

#include "composite/overlay.h"

#include "image/convert_colours.h"

namespace mrf {
namespace {

constexpr std::array<ByteColour, 16> kTints{{{0, 255, 64},
                                             {255, 128, 0},
                                             {0, 96, 255},
                                             {255, 255, 0},
                                             {0, 255, 255},
                                             {255, 0, 0},
                                             {160, 0, 255},
                                             {255, 255, 255},
                                             {0, 112, 0},
                                             {128, 64, 0},
                                             {0, 0, 128},
                                             {128, 128, 0},
                                             {0, 128, 128},
                                             {255, 160, 192},
                                             {160, 192, 255},
                                             {0, 0, 0}}};
constexpr int kTintOpacity = 80; // of 255: the subject stays easy to see
constexpr ByteColour kOutline{255, 0, 255};
constexpr ByteColour kSubjectStroke{0, 255, 0};
constexpr ByteColour kBackgroundStroke{255, 0, 0};
constexpr ByteColour kGarbage{255, 0, 0};
constexpr ByteColour kHoldout{0, 255, 255};
constexpr int kHatchingOpacity = 150;
constexpr int kHatchingLines = 40; // down the frame
// The outline widens by a pixel per this many rows, to stay visible in a scaled-down preview.
constexpr int kRowsPerOutlinePixel = 540;

/// Blends `colour` in, with the weight `coverage` times `opacity`.
void paint(const Component &coverage, int opacity, ByteColour colour,
           const MutableFrameView &canvas)
{
    const std::array samples = encodeColour(colour, canvas.colourimetry);
    for (size_t c = 0; c < 3; ++c) {
        const WritableComponent &component = canvas.components[c];
        const PlaneU8 fractions = alphaUnder(viewOf(component), coverage, canvas.size);
        PlaneU8 plane = readSamples(viewOf(component), fractions.size());
        const uint8_t *fraction = fractions.data();
        uint8_t *out = plane.data();
        const auto target = static_cast<uint8_t>(samples[c]);
        for (size_t i = 0, count = plane.paddedCount(); i < count; ++i) {
            const uint16_t weight = static_cast<uint16_t>(fraction[i] * opacity) / 255;
            out[i] = static_cast<uint16_t>(out[i] * (255 - weight) + target * weight + 127) / 255;
        }
        copySamples(viewOf(plane), plane.size(), component);
    }
}

/// 255 on the foreground pixels that have background `width` pixels away.
PlaneU8 outlineOf(const Component &key, Size size, int width)
{
    const PlaneU8 source = padded(readSamples(key, size), width);
    PlaneU8 outline(size);
    for (int y = 0; y < size.height; ++y) {
        const uint8_t *upper = source.row(y) + width;
        const uint8_t *row = source.row(y + width) + width;
        const uint8_t *lower = source.row(y + 2 * width) + width;
        uint8_t *out = outline.row(y);
        for (int x = 0; x < size.width; ++x) {
            // The top bit is set where alpha is above one half.
            const int allInside = upper[x] & lower[x] & row[x - width] & row[x + width];
            out[x] = (row[x] & ~allInside & 0x80) != 0 ? 255 : 0;
        }
    }
    return outline;
}

} // namespace

void paintOverlay(const Component &key, size_t subject, const MutableFrameView &canvas)
{
    paint(key, kTintOpacity, kTints.at(subject), canvas);
    const int width = 2 + canvas.size.height / kRowsPerOutlinePixel;
    paint(viewOf(outlineOf(key, canvas.size, width)), 255, kOutline, canvas);
}

void paintHatching(const Component &matte, bool isGarbage, const MutableFrameView &canvas)
{
    const auto [width, height] = canvas.size;
    const int period = std::max(height / kHatchingLines, 4);
    // Between the lines it is a faint tint, so that a small part shows too.
    std::vector<uint8_t> lines(width + period);
    for (int x = 0; x < std::ssize(lines); ++x)
        lines[x] = x % period * 4 < period ? 255 : 85;
    PlaneU8 coverage(canvas.size);
    for (int y = 0; y < height; ++y) {
        const uint8_t *line = lines.data() + (isGarbage ? y % period : period - y % period);
        std::transform(line, line + width, matte.row(y), coverage.row(y),
                       [](uint8_t a, uint8_t b) { return std::min(a, b); });
    }
    paint(viewOf(coverage), kHatchingOpacity, isGarbage ? kGarbage : kHoldout, canvas);
}

void paintStroke(const Stroke &stroke, const MutableFrameView &canvas)
{
    const std::array samples =
        encodeColour(stroke.subject ? kSubjectStroke : kBackgroundStroke, canvas.colourimetry);
    forEachUnder(stroke, canvas.size, 1, [&](int x, int y) {
        for (size_t c = 0; c < 3; ++c) {
            const WritableComponent &to = canvas.components[c];
            to.row(y >> to.shiftY)[(x >> to.shiftX) * to.pixelStep] =
                static_cast<uint8_t>(samples[c]);
        }
    });
}

} // namespace mrf
