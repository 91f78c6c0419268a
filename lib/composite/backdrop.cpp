// SPDX-License-Identifier: MIT

#include "composite/backdrop.h"

#include <vector>

#include "composite/composite.h"
#include "composite/keying.h"
#include "image/arithmetic.h"
#include "image/downscale.h"
#include "image/filters.h"
#include "matte/tiled_alpha.h"

namespace mrf {
namespace {

// What varies slowly is kept on a grid with about this many rows of cells.
constexpr int kGridRows = 135;
// At full strength, the blur falls to 1/e over this share of the frame's height, twice over.
constexpr float kWidestBlur = 1.0F / 24;
// In cells: how far round an edge the colours of subject and room are gathered.
constexpr float kEdgeReach = 1;
// A cell whose mean alpha is this close to 0 or 255 shows one side only.
constexpr float kPurity = 2;
// The most that rounding takes from the mean of a solid cell.
constexpr float kRounding = 1e-3F;
// Lets all cells count where no pure one is near.
constexpr float kMinWeight = 1e-10F;

// Strips hold bytes, so that samples of any depth are moved alike.
Size bytesOf(Size samples, int depth)
{
    return {samples.width * bytesPerSample(depth), samples.height};
}

template <typename Byte>
ComponentView<Byte> bytesOf(ComponentView<Byte> component, int depth)
{
    component.pixelStep /= bytesPerSample(depth);
    return component;
}

/// Blurs values that are known only where their weight is.
class WeightedBlur {
public:
    WeightedBlur(PlaneF weights, float radius, int passes)
        : radius_(radius), passes_(passes), weights_(std::move(weights) + kMinWeight),
          total_(blur(weights_))
    {
    }

    PlaneF operator()(const PlaneF &values) const { return blur(values * weights_) / total_; }

private:
    PlaneF blur(PlaneF field) const
    {
        for (int pass = 0; pass < passes_; ++pass)
            field = exponentialBlur(field, radius_);
        return field;
    }

    float radius_;
    int passes_;
    PlaneF weights_;
    PlaneF total_;
};

/// The means of a shot over square cells.
struct Grid {
    explicit Grid(const AlphaFrameView &shot)
        : cell(2 * std::max(1, (shot.picture.size.height + kGridRows) / (2 * kGridRows))),
          alpha(Roi::covering(shot.picture.size, static_cast<float>(cell)).size),
          colours{PlaneF(alpha.size()), PlaneF(alpha.size()), PlaneF(alpha.size())}
    {
        forEachStrip(shot.picture.size, cell, [&](int top, Size strip) {
            const auto average = [&](const Component &component, int depth, PlaneF &means) {
                averageCells(fromRow(component, top), samplesOf(component, strip), depth,
                             cell >> component.shiftX, means.row(top / cell));
            };
            average(shot.alpha, 8, alpha);
            for (size_t c = 0; c < 3; ++c)
                average(shot.picture.components[c], shot.depth, colours[c]);
        });
    }

    Size cellOf(const Component &component) const
    {
        return {cell >> component.shiftX, cell >> component.shiftY};
    }

    /// 1 in the cells that show nothing else.
    PlaneF subject() const { return greater(alpha, 255 - kPurity); }
    PlaneF background() const { return greater(kPurity, alpha); }

    TileState tileStateOf(const Box &box) const
    {
        float least = 255;
        float most = 0;
        for (int y = box.top / cell; y * cell < box.bottom; ++y) {
            for (int x = box.left / cell; x * cell < box.right; ++x) {
                least = std::min(least, alpha.at(x, y));
                most = std::max(most, alpha.at(x, y));
            }
        }
        return most == 0                 ? TileState::None
               : least > 255 - kRounding ? TileState::Whole
                                         : TileState::Part;
    }

    int cell; // in pixels; even, so that chroma has the same grid
    PlaneF alpha;
    Image3F colours;
};

void writeStrip(const Image3U8 &samples, int depth, int top, const OpaqueFrameView &target)
{
    const auto &[first, second, third] = target.canvas.components;
    if (target.alphaOrPadding.pixelStep == 4)
        return packSamples(
            {viewOf(samples[0]), viewOf(samples[1]), viewOf(samples[2]), flatKey(true)},
            samples[0].size(),
            {fromRow(first, top), fromRow(second, top), fromRow(third, top),
             fromRow(target.alphaOrPadding, top)});
    for (size_t c = 0; c < 3; ++c)
        copySamples(viewOf(samples[c]), samples[c].size(),
                    bytesOf(fromRow(target.canvas.components[c], top), depth));
    if (target.alphaOrPadding.data)
        copySamples(flatKey(true), samples[0].size(), fromRow(target.alphaOrPadding, top));
}

/// Neighbouring tiles with the same cover.
struct Run {
    Box box;
    TileState cover;
};

/// Gives the bytes of one component of the new background, in a strip of its own samples.
using StripSource = std::function<PlaneU8(size_t component, int top, Size strip)>;

class Compositor {
public:
    Compositor(const AlphaFrameView &shot, const Grid &grid) : shot_(shot), grid_(grid)
    {
        const WeightedBlur nearSubject(grid.subject(), kEdgeReach, 1);
        const WeightedBlur nearBackground(grid.background(), kEdgeReach, 1);
        for (size_t c = 0; c < 3; ++c)
            sides_[c] = {nearSubject(grid.colours[c]), nearBackground(grid.colours[c])};
    }

    void paint(const StripSource &background, const OpaqueFrameView &target) const
    {
        forEachStrip(shot_.picture.size, kTile, [&](int top, Size strip) {
            const std::vector<Run> runs = runsOf(top / kTile);
            Image3U8 samples;
            for (size_t c = 0; c < 3; ++c) {
                const WritableComponent &to = target.canvas.components[c];
                samples[c] = background(c, top >> to.shiftY, samplesOf(to, strip));
                for (const Run &run : runs)
                    laySubject(c, run, samples[c]);
            }
            writeStrip(samples, shot_.depth, top, target);
        });
    }

private:
    /// Those that have some of the subject, in one row of tiles.
    std::vector<Run> runsOf(int row) const
    {
        const Size frame = shot_.picture.size;
        std::vector<Run> runs;
        for (int column = 0; column * kTile < frame.width; ++column) {
            const Box tile = tileAt(column, row, frame);
            const TileState cover = grid_.tileStateOf(tile);
            if (!runs.empty() && runs.back().cover == cover && runs.back().box.right == tile.left)
                runs.back().box.right = tile.right;
            else if (cover != TileState::None)
                runs.push_back({tile, cover});
        }
        return runs;
    }

    void laySubject(size_t c, const Run &run, PlaneU8 &strip) const
    {
        const Component seen = fromPixel(shot_.picture.components[c], run.box.left, run.box.top);
        const Size size = samplesOf(seen, run.box.size());
        const int left = run.box.left >> seen.shiftX;
        const int depth = shot_.depth;
        const Box bytes = Box::of(bytesOf(size, depth)).moved(left * bytesPerSample(depth), 0);
        if (run.cover == TileState::Whole)
            return copySamples(bytesOf(seen, depth), bytes.size(),
                               {strip.data() + bytes.left, strip.stride()});
        const Component alpha = fromPixel(shot_.alpha, run.box.left, run.box.top);
        PlaneU8 part = crop(strip, bytes);
        composite(readSamples(bytesOf(seen, depth), bytes.size()),
                  alphaUnder(seen, alpha, run.box.size()), sides_[c], grid_.cellOf(seen),
                  Box::of(size).moved(left, run.box.top >> seen.shiftY), part);
        paste(part, bytes.left, 0, strip);
    }

    const AlphaFrameView &shot_;
    const Grid &grid_;
    std::array<FgBgColours, 3> sides_;
};

} // namespace

void blurBackground(const AlphaFrameView &shot, float strength, const OpaqueFrameView &target)
{
    const Grid grid(shot);
    const float radius = strength * kWidestBlur * static_cast<float>(grid.alpha.height());
    const WeightedBlur blur(grid.background(), radius, 2);
    std::vector<GridUpsampler> blurred;
    for (size_t c = 0; c < 3; ++c) {
        const Component &component = shot.picture.components[c];
        blurred.emplace_back(blur(grid.colours[c]), grid.cellOf(component),
                             samplesOf(component, shot.picture.size).width, shot.depth);
    }
    const auto background = [&](size_t c, int top, Size strip) {
        return blurred[c].strip(top, strip.height);
    };
    Compositor(shot, grid).paint(background, target);
}

void fillBackground(const AlphaFrameView &shot, ByteColour rgb, const OpaqueFrameView &target)
{
    const std::array colour = encodeColour(rgb, target.canvas.colourimetry, shot.depth);
    const auto background = [&](size_t c, int /*top*/, Size strip) {
        PlaneU8 bytes(bytesOf(strip, shot.depth));
        for (int x = 0; x < strip.width; ++x)
            storeSample(colour[c], shot.depth, bytes.data(), x);
        for (int y = 1; y < strip.height; ++y)
            std::copy_n(bytes.data(), bytes.width(), bytes.row(y));
        return bytes;
    };
    Compositor(shot, Grid(shot)).paint(background, target);
}

void replaceBackground(const AlphaFrameView &shot, const Image3U8 &backdrop, PictureRows rows,
                       const OpaqueFrameView &target)
{
    const auto background = [&](size_t c, int top, Size strip) {
        PlaneU8 bytes(bytesOf(strip, shot.depth));
        for (int y = 0; y < strip.height; ++y)
            std::copy_n(backdrop[c].clampedRow(rows.first + (top + y) * rows.step), bytes.width(),
                        bytes.row(y));
        return bytes;
    };
    Compositor(shot, Grid(shot)).paint(background, target);
}

} // namespace mrf
