// SPDX-License-Identifier: MIT

#include "composite/backdrop.h"

#include <vector>

#include "composite/composite.h"
#include "composite/keying.h"
#include "image/arithmetic.h"
#include "image/downscale.h"
#include "image/filters.h"
#include "image/tiled_alpha.h"

namespace mrf {
namespace {

// Low-frequency data is kept on a grid with about this many rows of cells.
constexpr int kGridRows = 135;
// At full strength, each of two blur passes falls to 1/e over this fraction of the frame's height.
constexpr float kWidestBlur = 1.0F / 24;
// The radius, in cells, over which foreground and background colours are averaged near an edge.
constexpr float kEdgeRadius = 1;
// A cell whose mean alpha is this close to 0 or 255 is pure background or pure foreground.
constexpr float kPurity = 2;
// The largest rounding error in the mean alpha of an opaque cell.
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

/// Normalised convolution (Knutsson and Westin): blurs values that are valid only where weighted.
class WeightedBlur {
public:
    WeightedBlur(PlaneF weights, float radius, int passes)
        : radius_(radius), passes_(passes), weights_(std::move(weights) + kMinWeight),
          total_(blur(weights_))
    {
    }

    PlaneF operator()(const PlaneF &values) const { return blur(values * weights_) / total_; }

private:
    PlaneF blur(PlaneF plane) const
    {
        for (int pass = 0; pass < passes_; ++pass)
            plane = exponentialBlur(plane, radius_);
        return plane;
    }

    float radius_;
    int passes_;
    PlaneF weights_;
    PlaneF total_;
};

/// The means of a frame's colours and alpha over square cells.
struct Grid {
    explicit Grid(const AlphaFrameView &source)
        : cell(2 * std::max(1, (source.picture.size.height + kGridRows) / (2 * kGridRows))),
          alpha(Roi::covering(source.picture.size, static_cast<float>(cell)).size),
          colours{PlaneF(alpha.size()), PlaneF(alpha.size()), PlaneF(alpha.size())}
    {
        forEachStrip(source.picture.size, cell, [&](int top, Size strip) {
            const auto average = [&](const Component &component, int depth, PlaneF &means) {
                averageCells(fromRow(component, top), samplesOf(component, strip), depth,
                             cell >> component.shiftX, means.row(top / cell));
            };
            average(source.alpha, 8, alpha);
            for (size_t c = 0; c < 3; ++c)
                average(source.picture.components[c], source.depth, colours[c]);
        });
    }

    Size cellOf(const Component &component) const
    {
        return {cell >> component.shiftX, cell >> component.shiftY};
    }

    /// 1 in the pure cells of that class.
    PlaneF subject() const { return greater(alpha, 255 - kPurity); }
    PlaneF background() const { return greater(kPurity, alpha); }

    TileState tileStateOf(const Box &box) const
    {
        float minAlpha = 255;
        float maxAlpha = 0;
        for (int y = box.top / cell; y * cell < box.bottom; ++y) {
            for (int x = box.left / cell; x * cell < box.right; ++x) {
                minAlpha = std::min(minAlpha, alpha.at(x, y));
                maxAlpha = std::max(maxAlpha, alpha.at(x, y));
            }
        }
        return maxAlpha == 0                ? TileState::None
               : minAlpha > 255 - kRounding ? TileState::Whole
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

/// Adjacent tiles with the same state.
struct Run {
    Box box;
    TileState state;
};

/// Returns the bytes of one strip of the new background. `top` and `strip` count component samples.
using StripSource = std::function<PlaneU8(size_t component, int top, Size strip)>;

class Compositor {
public:
    Compositor(const AlphaFrameView &source, const Grid &grid) : source_(source), grid_(grid)
    {
        const WeightedBlur nearForeground(grid.subject(), kEdgeRadius, 1);
        const WeightedBlur nearBackground(grid.background(), kEdgeRadius, 1);
        for (size_t c = 0; c < 3; ++c)
            colours_[c] = {nearForeground(grid.colours[c]), nearBackground(grid.colours[c])};
    }

    void paint(const StripSource &background, const OpaqueFrameView &target) const
    {
        forEachStrip(source_.picture.size, kTile, [&](int top, Size strip) {
            const std::vector<Run> runs = runsOf(top / kTile);
            Image3U8 samples;
            for (size_t c = 0; c < 3; ++c) {
                const WritableComponent &to = target.canvas.components[c];
                samples[c] = background(c, top >> to.shiftY, samplesOf(to, strip));
                for (const Run &run : runs)
                    compositeRun(c, run, samples[c]);
            }
            writeStrip(samples, source_.depth, top, target);
        });
    }

    /// Writes the foreground's own colours to the soft pixels.
    void despill(const MutableFrameView &target) const
    {
        forEachStrip(source_.picture.size, kTile, [&](int top, Size /*strip*/) {
            for (const auto &[box, state] : runsOf(top / kTile)) {
                for (size_t c = 0; state == TileState::Part && c < 3; ++c) {
                    const WritableComponent to =
                        bytesOf(fromPixel(target.components[c], box.left, box.top), source_.depth);
                    PlaneU8 part =
                        readSamples(viewOf(to), bytesOf(samplesOf(to, box.size()), source_.depth));
                    blendBox(c, box, Blend::Replace, part);
                    copySamples(viewOf(part), part.size(), to);
                }
            }
        });
    }

private:
    /// The runs that contain foreground, in one row of tiles.
    std::vector<Run> runsOf(int row) const
    {
        const Size frame = source_.picture.size;
        std::vector<Run> runs;
        for (int column = 0; column * kTile < frame.width; ++column) {
            const Box tile = tileAt(column, row, frame);
            const TileState state = grid_.tileStateOf(tile);
            if (!runs.empty() && runs.back().state == state && runs.back().box.right == tile.left)
                runs.back().box.right = tile.right;
            else if (state != TileState::None)
                runs.push_back({tile, state});
        }
        return runs;
    }

    void compositeRun(size_t c, const Run &run, PlaneU8 &strip) const
    {
        const Component input = fromPixel(source_.picture.components[c], run.box.left, run.box.top);
        const Size size = samplesOf(input, run.box.size());
        const int left = run.box.left >> input.shiftX;
        const int depth = source_.depth;
        const Box bytes = Box::of(bytesOf(size, depth)).moved(left * bytesPerSample(depth), 0);
        if (run.state == TileState::Whole)
            return copySamples(bytesOf(input, depth), bytes.size(),
                               {strip.data() + bytes.left, strip.stride()});
        PlaneU8 part = crop(strip, bytes);
        blendBox(c, run.box, Blend::Over, part);
        paste(part, bytes.left, 0, strip);
    }

    /// `part` holds the bytes of one component within `box`.
    void blendBox(size_t c, const Box &box, Blend blend, PlaneU8 &part) const
    {
        const Component input = fromPixel(source_.picture.components[c], box.left, box.top);
        const Component alpha = fromPixel(source_.alpha, box.left, box.top);
        composite(readSamples(bytesOf(input, source_.depth), part.size()),
                  alphaUnder(input, alpha, box.size()), colours_[c], grid_.cellOf(input),
                  Box::of(samplesOf(input, box.size()))
                      .moved(box.left >> input.shiftX, box.top >> input.shiftY),
                  blend, part);
    }

    const AlphaFrameView &source_;
    const Grid &grid_;
    std::array<FgBgColours, 3> colours_;
};

} // namespace

void blurBackground(const AlphaFrameView &source, float strength, const OpaqueFrameView &target)
{
    const Grid grid(source);
    const float radius = strength * kWidestBlur * static_cast<float>(grid.alpha.height());
    const WeightedBlur blur(grid.background(), radius, 2);
    std::vector<GridUpsampler> blurred;
    for (size_t c = 0; c < 3; ++c) {
        const Component &component = source.picture.components[c];
        blurred.emplace_back(blur(grid.colours[c]), grid.cellOf(component),
                             samplesOf(component, source.picture.size).width, source.depth);
    }
    const auto background = [&](size_t c, int top, Size strip) {
        return blurred[c].strip(top, strip.height);
    };
    Compositor(source, grid).paint(background, target);
}

void despill(const MutableFrameView &frame, const Component &alpha, int depth)
{
    const auto &[first, second, third] = frame.components;
    const AlphaFrameView source{
        {frame.size, {viewOf(first), viewOf(second), viewOf(third)}, frame.colourimetry},
        alpha,
        depth};
    Compositor(source, Grid(source)).despill(frame);
}

void fillBackground(const AlphaFrameView &source, ByteColour rgb, const OpaqueFrameView &target)
{
    const std::array colour = encodeColour(rgb, target.canvas.colourimetry, source.depth);
    const auto background = [&](size_t c, int /*top*/, Size strip) {
        PlaneU8 bytes(bytesOf(strip, source.depth));
        for (int x = 0; x < strip.width; ++x)
            storeSample(colour[c], source.depth, bytes.data(), x);
        for (int y = 1; y < strip.height; ++y)
            std::copy_n(bytes.data(), bytes.width(), bytes.row(y));
        return bytes;
    };
    Compositor(source, Grid(source)).paint(background, target);
}

void replaceBackground(const AlphaFrameView &source, const Image3U8 &backdrop, PictureRows rows,
                       const OpaqueFrameView &target)
{
    const auto background = [&](size_t c, int top, Size strip) {
        PlaneU8 bytes(bytesOf(strip, source.depth));
        for (int y = 0; y < strip.height; ++y)
            std::copy_n(backdrop[c].clampedRow(rows.first + (top + y) * rows.step), bytes.width(),
                        bytes.row(y));
        return bytes;
    };
    Compositor(source, Grid(source)).paint(background, target);
}

} // namespace mrf
