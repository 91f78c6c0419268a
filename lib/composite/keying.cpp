// SPDX-License-Identifier: MIT

#include "composite/keying.h"

#include "composite/encode_colour.h"

namespace mrf {
namespace {

constexpr size_t kMaxWidth = 8192;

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

void blankRow(const uint8_t *key, int count, int pixelStep, uint8_t black, uint8_t *out)
{
    withConstantStep(pixelStep, [=](auto step) {
        for (int x = 0; x < count; ++x) {
            const uint8_t sample = out[x * step];
            out[x * step] = key[x] == 0 ? black : sample;
        }
    });
}

} // namespace

Component flatKey(bool opaque)
{
    static constexpr std::array<uint8_t, kMaxWidth> kTransparent{};
    static constexpr auto kOpaque = [] {
        std::array<uint8_t, kMaxWidth> row{};
        row.fill(255);
        return row;
    }();
    return {opaque ? kOpaque.data() : kTransparent.data(), 0};
}

PlaneU8 multiplyKey(const Component &key, const Component &alpha, Size frame)
{
    PlaneU8 product(frame);
    forEachStrip(frame, kStripRows, [&](int top, Size strip) {
        copySamples(fromRow(alpha, top), strip, {product.row(top), product.stride()});
        for (int y = top; y < top + strip.height; ++y) {
            const uint8_t *in = key.row(y);
            uint8_t *out = product.row(y);
            for (int x = 0; x < strip.width; ++x)
                out[x] = static_cast<uint16_t>(in[x] * out[x] + 127) / 255;
        }
    });
    return product;
}

void writeKey(const Component &key, Size frame, int depth, const WritableComponent &alpha)
{
    forEachStrip(frame, kStripRows, [&](int top, Size strip) {
        if (depth == 8)
            return copySamples(fromRow(key, top), strip, fromRow(alpha, top));
        for (int y = top; y < top + strip.height; ++y) {
            const uint8_t *in = key.row(y);
            uint8_t *out = alpha.row(y);
            for (ptrdiff_t x = 0; x < strip.width; ++x)
                storeWide(in[x] << 2 | in[x] >> 6, out + 2 * x);
        }
    });
}

void blankHidden(const Component &key, int depth, const MutableFrameView &canvas)
{
    const std::array black = encodeColour({0, 0, 0}, canvas.colourimetry, depth);
    for (size_t c = 0; c < 3; ++c) {
        const WritableComponent &component = canvas.components[c];
        const Size size = samplesOf(component, canvas.size);
        const bool direct = component.shiftX == 0 || key.stride == 0;
        const PlaneU8 means = direct ? PlaneU8() : alphaUnder(viewOf(component), key, canvas.size);
        const Component shown = direct ? key : viewOf(means);
        for (int y = 0; y < size.height; ++y)
            for (int byte = 0; byte * 8 < depth; ++byte)
                blankRow(shown.row(y), size.width, component.pixelStep,
                         static_cast<uint8_t>(black[c] >> 8 * byte), component.row(y) + byte);
    }
}

void paintOverlay(const Component &key, size_t subject, const MutableFrameView &canvas)
{
    paint(key, kTintOpacity, kTints.at(subject), canvas);
    const int width = 2 + canvas.size.height / kRowsPerOutlinePixel;
    paint(viewOf(outlineOf(key, canvas.size, width)), 255, kOutline, canvas);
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
