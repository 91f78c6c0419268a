// SPDX-License-Identifier: MIT

#include "composite/backdrop.h"

#include <optional>
#include <vector>

#include "composite/grid.h"
#include "composite/light_wrap.h"
#include "image/filters.h"

namespace mrf {
namespace {

// At full strength, each of two blur passes falls to 1/e over this fraction of the frame's height.
constexpr float kWidestBlur = 1.0F / 24;
// The radius, in cells, over which foreground and background colours are averaged near an edge.
constexpr float kEdgeRadius = 1;
// Lets all cells count where no pure one is near.
constexpr float kMinWeight = 1e-10F;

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

/// Adjacent tiles with the same state.
struct TileRun {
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

    void paint(const StripSource &background, const OpaqueFrameView &target, float wrap)
    {
        if (wrap > 0)
            wrap_.emplace(grid_.alpha,
                          Image3F{colours_[0].subject, colours_[1].subject, colours_[2].subject},
                          cellsOf(background), source_.picture.colourimetry, source_.depth, wrap);
        forEachStrip(source_.picture.size, kTile, [&](int top, Size strip) {
            const std::vector<TileRun> runs = runsOf(top / kTile);
            Image3U8 samples;
            for (size_t c = 0; c < 3; ++c) {
                const Component &from = source_.picture.components[c];
                samples[c] = background(c, top >> from.shiftY, samplesOf(from, strip));
                for (const TileRun &run : runs)
                    compositeRun(c, run, samples[c]);
            }
            write(samples, top, target);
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
    void write(const Image3U8 &samples, int top, OpaqueFrameView target) const
    {
        const FrameView &source = source_.picture;
        const Component &chroma = source.components[1];
        MutableFrameView &canvas = target.canvas;
        if (encodeAlike(source.colourimetry, canvas.colourimetry) &&
            chroma.shiftX == canvas.components[1].shiftX &&
            chroma.shiftY == canvas.components[1].shiftY)
            return writeStrip(samples, source_.depth, top, target);
        FrameView strip = viewOf(samples, source.colourimetry);
        for (size_t c = 0; c < 3; ++c) {
            strip.components[c].shiftX = source.components[c].shiftX;
            strip.components[c].shiftY = source.components[c].shiftY;
            canvas.components[c] = fromRow(canvas.components[c], top);
        }
        canvas.size = strip.size;
        if (target.alphaOrPadding.data)
            target.alphaOrPadding = fromRow(target.alphaOrPadding, top);
        convertColours(strip, {}, target, 8);
    }

    /// Each cell's first row stands for it, since the result is blurred.
    Image3F cellsOf(const StripSource &background) const
    {
        Image3F cells;
        for (size_t c = 0; c < 3; ++c) {
            const Component &component = source_.picture.components[c];
            const Size cell = grid_.cellOf(component);
            const Size row{samplesOf(component, source_.picture.size).width, 1};
            cells[c] = PlaneF(grid_.alpha.size());
            for (int y = 0; y < cells[c].height(); ++y)
                averageCells(viewOf(background(c, y * cell.height, row)), row, source_.depth,
                             cell.width, cells[c].row(y));
        }
        return cells;
    }

    TileState stateOf(const Box &tile) const
    {
        const TileState state = grid_.tileStateOf(tile);
        if (state != TileState::Whole || !wrap_)
            return state;
        // A pixel's weight is interpolated, so the cells around the tile count too.
        const Box near = tile.grown(grid_.cell).within(Box::of(source_.picture.size));
        return grid_.rangeOf(wrap_->weight, near).second > 0 ? TileState::Part : state;
    }

    /// The runs that contain foreground, in one row of tiles.
    std::vector<TileRun> runsOf(int row) const
    {
        const Size frame = source_.picture.size;
        std::vector<TileRun> runs;
        for (int column = 0; column * kTile < frame.width; ++column) {
            const Box tile = tileAt(column, row, frame);
            const TileState state = stateOf(tile);
            if (!runs.empty() && runs.back().state == state && runs.back().box.right == tile.left)
                runs.back().box.right = tile.right;
            else if (state != TileState::None)
                runs.push_back({tile, state});
        }
        return runs;
    }

    void compositeRun(size_t c, const TileRun &run, PlaneU8 &strip) const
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
                  blend, part, wrap_ ? WrapPlanes{&wrap_->weight, &wrap_->lit[c]} : WrapPlanes{});
    }

    const AlphaFrameView &source_;
    const Grid &grid_;
    std::array<FgBgColours, 3> colours_;
    std::optional<LightWrap> wrap_;
};

} // namespace

void blurBackground(const AlphaFrameView &source, float strength, const OpaqueFrameView &target,
                    float wrap)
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
    Compositor(source, grid).paint(background, target, wrap);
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

void fillBackground(const AlphaFrameView &source, ByteColour rgb, const OpaqueFrameView &target,
                    float wrap)
{
    const std::array colour = encodeColour(rgb, target.canvas.colourimetry, source.depth);
    const auto background = [&](size_t c, int /*top*/, Size strip) {
        return flatSamples(colour[c], source.depth, strip);
    };
    Compositor(source, Grid(source)).paint(background, target, wrap);
}

void replaceBackground(const AlphaFrameView &source, const Image3U8 &backdrop, PictureRows rows,
                       const OpaqueFrameView &target, float wrap)
{
    const auto background = [&](size_t c, int top, Size strip) {
        PlaneU8 bytes(bytesOf(strip, source.depth));
        for (int y = 0; y < strip.height; ++y)
            std::copy_n(backdrop[c].clampedRow(rows.first + (top + y) * rows.step), bytes.width(),
                        bytes.row(y));
        return bytes;
    };
    Compositor(source, Grid(source)).paint(background, target, wrap);
}

} // namespace mrf
