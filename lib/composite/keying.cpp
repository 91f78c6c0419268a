// SPDX-License-Identifier: MIT

#include "composite/keying.h"

#include <array>
#include <cstring>
#include <span>

#include "image/tiled_alpha.h"
#include "image/v210.h"

namespace mrf {
namespace {

// Most of a key is flat, so its rows are taken in pieces of this many pixels: whole v210 groups.
constexpr int kPiece = 48;

/// Calls visit(state, begin, end) for the runs of a row that are clear, opaque or neither.
template <typename Visit>
void forEachRun(const uint8_t *key, int width, Visit visit)
{
    const auto stateAt = [&](int x) {
        if (x + kPiece > width)
            return TileState::Part;
        std::array<uint64_t, kPiece / sizeof(uint64_t)> words{};
        std::memcpy(words.data(), key + x, kPiece);
        uint64_t any = 0;
        uint64_t all = ~any;
        for (const uint64_t word : words) {
            any |= word;
            all &= word;
        }
        return any == 0 ? TileState::None : ~all == 0 ? TileState::Whole : TileState::Part;
    };
    TileState state = stateAt(0);
    int begin = 0;
    for (int x = kPiece; x < width; x += kPiece)
        if (const TileState next = stateAt(x); next != state)
            visit(std::exchange(state, next), std::exchange(begin, x), x);
    visit(state, begin, width);
}

/// Sets the samples from `begin` to `end` to change(x, sample).
template <typename Change>
void changeSamples(uint8_t *row, int pixelStep, int depth, int begin, int end, Change change)
{
    withConstantStep(pixelStep, [=](auto step) {
        if (depth == 8)
            for (ptrdiff_t x = begin; x < end; ++x)
                row[x * step] = static_cast<uint8_t>(change(x, row[x * step]));
        else
            for (ptrdiff_t x = begin; x < end; ++x)
                storeWide(change(x, loadWide(row + x * step)), row + x * step);
    });
}

void fillSamples(uint8_t *row, int pixelStep, int depth, int begin, int end, int level)
{
    changeSamples(row, pixelStep, depth, begin, end,
                  [level](ptrdiff_t /*x*/, int /*sample*/) { return level; });
}

/// Makes samples black where the key is 0. shade(sample, key, black) gives the others.
template <typename Shade>
void darken(const Component &key, int depth, const MutableFrameView &canvas, Shade shade)
{
    const std::array blacks = encodeColour({0, 0, 0}, canvas.colourimetry, depth);
    forEachStrip(canvas.size, kStripRows, [&](int top, Size strip) {
        const Component chroma = viewOf(canvas.components[1]);
        const Component own = fromRow(key, top);
        const PlaneU8 means = chroma.shiftX == 0 ? PlaneU8() : alphaUnder(chroma, own, strip);
        for (size_t c = 0; c < 3; ++c) {
            const WritableComponent to = fromRow(canvas.components[c], top);
            const Size size = samplesOf(to, strip);
            const int black = blacks[c];
            for (int y = 0; y < size.height; ++y) {
                const uint8_t *alpha = to.shiftX == 0 ? own.row(y) : means.row(y);
                forEachRun(alpha, size.width, [&](TileState state, int begin, int end) {
                    if (state == TileState::None)
                        fillSamples(to.row(y), to.pixelStep, depth, begin, end, black);
                    else if (state == TileState::Part)
                        changeSamples(to.row(y), to.pixelStep, depth, begin, end,
                                      [=](ptrdiff_t x, int sample) {
                                          return shade(sample, alpha[x], black);
                                      });
                });
            }
        }
    });
}

/// The luma for each level of a key.
std::array<uint16_t, 256> lumaTable(const Colourimetry &colourimetry, SampleDepth depth)
{
    const auto [red, green, blue, black] = colourimetry.fromRgb(depth.bits)[0];
    std::array<uint16_t, 256> table{};
    for (size_t i = 0; i < table.size(); ++i)
        table[i] = static_cast<uint16_t>(
            std::lround(black + (red + green + blue) * static_cast<float>(i) / 255) << depth.shift);
    return table;
}

/// Sets each sample of `out` to mix(sample, other).
template <typename Mix>
void mixRow(const uint8_t *other, int count, uint8_t *out, Mix mix)
{
    for (int x = 0; x < count; ++x)
        out[x] = static_cast<uint8_t>(mix(out[x], other[x]));
}

} // namespace

PlaneU8 applyEffects(const Component &key, Size frame, const KeyEffects &effects)
{
    const auto weight = static_cast<uint8_t>(std::lround(effects.fade * 255));
    const auto rest = static_cast<uint16_t>(effects.from * (255 - weight) + 127);
    PlaneU8 result(frame);
    forEachStrip(frame, kStripRows, [&](int top, Size strip) {
        for (int y = top; y < top + strip.height; ++y) {
            uint8_t *out = result.row(y);
            if (weight == 255)
                std::copy_n(key.row(y), strip.width, out);
            else
                std::transform(key.row(y), key.row(y) + strip.width, out, [=](uint8_t alpha) {
                    return static_cast<uint8_t>(static_cast<uint16_t>(alpha * weight + rest) / 255);
                });
            if (effects.holdout.data)
                mixRow(effects.holdout.row(y), strip.width, out,
                       [](uint8_t alpha, uint8_t holdout) { return std::max(alpha, holdout); });
            if (effects.garbage.data)
                mixRow(effects.garbage.row(y), strip.width, out,
                       [](uint8_t alpha, uint8_t garbage) {
                           return std::min(alpha, static_cast<uint8_t>(~garbage));
                       });
        }
    });
    return result;
}

void subtractKey(const PlaneU8 &part, float fraction, PlaneU8 &sum)
{
    const auto weight = static_cast<uint8_t>(std::lround(fraction * 255));
    for (int y = 0; y < sum.height(); ++y)
        mixRow(part.row(y), sum.width(), sum.row(y), [weight](uint8_t total, uint8_t alpha) {
            return std::max(total - static_cast<uint16_t>(alpha * weight + 127) / 255, 0);
        });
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

bool isOpaque(const Component &alpha, Size frame)
{
    uint8_t all = 255;
    withConstantStep(alpha.pixelStep, [&](auto step) {
        for (int y = 0; y < frame.height && all == 255; ++y) {
            const uint8_t *row = alpha.row(y);
            uint8_t inRow = 255;
            for (ptrdiff_t x = 0; x < frame.width; ++x)
                inRow &= row[x * step];
            all = inRow;
        }
    });
    return all == 255;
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

void writeChangedTiles(const Component &key, const Plane<TileState> &tiles, Size frame,
                       const WritableComponent &alpha, std::vector<TileState> &written)
{
    if (tiles.empty()) {
        written.clear();
        return writeKey(key, frame, 8, alpha);
    }
    written.resize(tiles.size().area(), TileState::Part);
    parallelFor(tiles.height(), [&](ptrdiff_t row) {
        const TileState *now = tiles.row(row);
        TileState *before = written.data() + row * tiles.width();
        std::vector<ptrdiff_t> lefts;
        for (ptrdiff_t column = 0; column < tiles.width(); ++column)
            if (std::exchange(before[column], now[column]) != now[column] ||
                now[column] == TileState::Part)
                lefts.push_back(column * kTile);
        const Box first = tileAt(0, row, frame);
        for (int y = first.top; y < first.bottom; ++y) {
            const uint8_t *in = key.row(y);
            uint8_t *out = alpha.row(y);
            // The plane is rarely in cache, and the edge goes on in the tiles below.
            const uint8_t *below = alpha.row(std::min(y + kTile, frame.height - 1));
            for (const ptrdiff_t left : lefts) {
                __builtin_prefetch(below + left, 1);
                if (left + kTile <= frame.width)
                    std::memcpy(out + left, in + left, kTile);
                else
                    std::copy(in + left, in + frame.width, out + left);
            }
        }
    });
}

void writeVideoKey(const Component &key, SampleDepth depth, const MutableFrameView &canvas)
{
    const std::array luma = lumaTable(canvas.colourimetry, depth);
    const int neutral = 1 << (depth.bits - 1 + depth.shift);
    forEachStrip(canvas.size, kStripRows, [&](int top, Size strip) {
        const WritableComponent &to = canvas.components[0];
        for (int y = top; y < top + strip.height; ++y) {
            const uint8_t *alpha = key.row(y);
            forEachRun(alpha, strip.width, [&](TileState state, int begin, int end) {
                if (state == TileState::Part)
                    changeSamples(to.row(y), to.pixelStep, depth.bits, begin, end,
                                  [&](ptrdiff_t x, int /*sample*/) { return luma[alpha[x]]; });
                else
                    fillSamples(to.row(y), to.pixelStep, depth.bits, begin, end,
                                luma[alpha[begin]]);
            });
        }
        if (canvas.colourimetry.model == Colourimetry::Model::Grey)
            return;
        for (const WritableComponent &chroma : std::span(canvas.components).subspan<1>()) {
            const Size size = samplesOf(chroma, strip);
            for (int y = 0; y < size.height; ++y)
                fillSamples(fromRow(chroma, top).row(y), chroma.pixelStep, depth.bits, 0,
                            size.width, neutral);
        }
    });
}

void writeV210Key(const Component &key, const MutableFrameView &canvas)
{
    const std::array luma = lumaTable(canvas.colourimetry, {10});
    const int width = canvas.size.width;
    const auto pack = [&](const uint8_t *alpha, int left, uint8_t *out) {
        std::array<uint16_t, kV210GroupPixels> levels{};
        for (int i = 0; i < kV210GroupPixels; ++i)
            levels[i] = luma[alpha[std::min(left + i, width - 1)]];
        packGreyV210(levels, out);
    };
    forEachStrip(canvas.size, kStripRows, [&](int top, Size strip) {
        for (int y = top; y < top + strip.height; ++y) {
            uint8_t *out = canvas.components[0].row(y);
            forEachRun(key.row(y), width, [&](TileState state, int begin, int end) {
                std::array<uint8_t, kV210GroupBytes> group{};
                for (int x = begin; x < end; x += kV210GroupPixels) {
                    if (state == TileState::Part || x == begin)
                        pack(key.row(y), x, group.data());
                    std::memcpy(out + x / kV210GroupPixels * group.size(), group.data(),
                                group.size());
                }
            });
        }
    });
}

void blankHidden(const Component &key, int depth, const MutableFrameView &canvas)
{
    darken(key, depth, canvas,
           [](int sample, int alpha, int black) { return alpha == 0 ? black : sample; });
}

void premultiply(const Component &key, int depth, const MutableFrameView &canvas)
{
    darken(key, depth, canvas, [](int sample, int alpha, int black) {
        return static_cast<unsigned>(sample * alpha + black * (255 - alpha) + 127) / 255;
    });
}

} // namespace mrf
