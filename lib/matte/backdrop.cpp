// SPDX-License-Identifier: MIT

#include "matte/backdrop.h"

#include <vector>

#include "image/arithmetic.h"
#include "image/filters.h"
#include "image/reduce.h"
#include "matte/composite.h"
#include "matte/keying.h"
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
constexpr float kLeastWeight = 1e-10F;

/// Blurs values that are known only where their weight is.
class WeightedBlur {
public:
    WeightedBlur(Field weights, float radius, int passes)
        : radius_(radius), passes_(passes), weights_(std::move(weights) + kLeastWeight),
          total_(blur(weights_))
    {
    }

    Field operator()(const Field &values) const { return blur(values * weights_) / total_; }

private:
    Field blur(Field field) const
    {
        for (int pass = 0; pass < passes_; ++pass)
            field = spread(field, radius_);
        return field;
    }

    float radius_;
    int passes_;
    Field weights_;
    Field total_;
};

/// The means of a shot over square cells.
struct Grid {
    explicit Grid(const Shot &shot)
        : cell(2 * std::max(1, (shot.picture.size.height + kGridRows) / (2 * kGridRows))),
          alpha(Viewport::covering(shot.picture.size, static_cast<float>(cell)).size),
          colours{Field(alpha.size()), Field(alpha.size()), Field(alpha.size())}
    {
        forEachStrip(shot.picture.size, cell, [&](int top, Size strip) {
            const auto average = [&](const Component &component, Field &means) {
                averageCells(fromRow(component, top), samplesOf(component, strip),
                             cell >> component.shiftX, means.row(top / cell));
            };
            average(shot.alpha, alpha);
            for (size_t c = 0; c < 3; ++c)
                average(shot.picture.components[c], colours[c]);
        });
    }

    /// 1 in the cells that show nothing else.
    Field subject() const { return above(alpha, 255 - kPurity); }
    Field room() const { return above(kPurity, alpha); }

    Cover coverOf(const Box &box) const
    {
        float least = 255;
        float most = 0;
        for (int y = box.top / cell; y * cell < box.bottom; ++y) {
            for (int x = box.left / cell; x * cell < box.right; ++x) {
                least = std::min(least, alpha.at(x, y));
                most = std::max(most, alpha.at(x, y));
            }
        }
        return most == 0 ? Cover::None : least > 255 - kRounding ? Cover::Whole : Cover::Part;
    }

    int cell; // in pixels; even, so that chroma has the same grid
    Field alpha;
    Picture colours;
};

void writeStrip(const BytePicture &samples, int top, const OpaqueCanvas &target)
{
    const auto &[first, second, third] = target.canvas.components;
    if (target.spare.pixelStep == 4)
        return packSamples(
            {viewOf(samples[0]), viewOf(samples[1]), viewOf(samples[2]), flatKey(true)},
            samples[0].size(),
            {fromRow(first, top), fromRow(second, top), fromRow(third, top),
             fromRow(target.spare, top)});
    for (size_t c = 0; c < 3; ++c)
        copySamples(viewOf(samples[c]), samples[c].size(),
                    fromRow(target.canvas.components[c], top));
    if (target.spare.data)
        copySamples(flatKey(true), samples[0].size(), fromRow(target.spare, top));
}

/// Neighbouring tiles with the same cover.
struct Run {
    Box box;
    Cover cover;
};

/// Gives one component of the new background, in a strip of its own samples.
using StripSource = std::function<BytePlane(size_t component, int top, Size strip)>;

class Compositor {
public:
    Compositor(const Shot &shot, const Grid &grid) : shot_(shot), grid_(grid)
    {
        const WeightedBlur nearSubject(grid.subject(), kEdgeReach, 1);
        const WeightedBlur nearRoom(grid.room(), kEdgeReach, 1);
        for (size_t c = 0; c < 3; ++c)
            sides_[c] = {nearSubject(grid.colours[c]), nearRoom(grid.colours[c])};
    }

    void paint(const StripSource &background, const OpaqueCanvas &target) const
    {
        forEachStrip(shot_.picture.size, kTile, [&](int top, Size strip) {
            const std::vector<Run> runs = runsOf(top / kTile);
            BytePicture samples;
            for (size_t c = 0; c < 3; ++c) {
                const WritableComponent &to = target.canvas.components[c];
                samples[c] = background(c, top >> to.shiftY, samplesOf(to, strip));
                for (const Run &run : runs)
                    laySubject(c, run, samples[c]);
            }
            writeStrip(samples, top, target);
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
            const Cover cover = grid_.coverOf(tile);
            if (!runs.empty() && runs.back().cover == cover && runs.back().box.right == tile.left)
                runs.back().box.right = tile.right;
            else if (cover != Cover::None)
                runs.push_back({tile, cover});
        }
        return runs;
    }

    void laySubject(size_t c, const Run &run, BytePlane &strip) const
    {
        const Component seen = fromPixel(shot_.picture.components[c], run.box.left, run.box.top);
        const Size size = samplesOf(seen, run.box.size());
        const int left = run.box.left >> seen.shiftX;
        if (run.cover == Cover::Whole)
            return copySamples(seen, size, {strip.data() + left, strip.stride()});
        const Component alpha = fromPixel(shot_.alpha, run.box.left, run.box.top);
        BytePlane part = crop(strip, Box::of(size).moved(left, 0));
        composite(readSamples(seen, size), alphaUnder(seen, alpha, run.box.size()), sides_[c],
                  grid_.cell >> seen.shiftX, Box::of(size).moved(left, run.box.top >> seen.shiftY),
                  part);
        paste(part, left, 0, strip);
    }

    const Shot &shot_;
    const Grid &grid_;
    std::array<Sides, 3> sides_;
};

} // namespace

void blurBackground(const Shot &shot, float strength, const OpaqueCanvas &target)
{
    const Grid grid(shot);
    const float radius = strength * kWidestBlur * static_cast<float>(grid.alpha.height());
    const WeightedBlur blur(grid.room(), radius, 2);
    std::vector<Enlargement> blurred;
    for (size_t c = 0; c < 3; ++c) {
        const Component &component = shot.picture.components[c];
        blurred.emplace_back(blur(grid.colours[c]), grid.cell >> component.shiftX,
                             samplesOf(component, shot.picture.size).width);
    }
    const auto background = [&](size_t c, int top, Size strip) {
        return blurred[c].strip(top, strip.height);
    };
    Compositor(shot, grid).paint(background, target);
}

void fillBackground(const Shot &shot, ByteColour rgb, const OpaqueCanvas &target)
{
    const ByteColour colour = encodeColour(rgb, target.canvas.colourimetry);
    const auto background = [&](size_t c, int /*top*/, Size strip) {
        return BytePlane(strip, colour[c]);
    };
    Compositor(shot, Grid(shot)).paint(background, target);
}

void replaceBackground(const Shot &shot, const BytePicture &backdrop, const OpaqueCanvas &target)
{
    const auto background = [&](size_t c, int top, Size strip) {
        return crop(backdrop[c], Box::of(strip).moved(0, top));
    };
    Compositor(shot, Grid(shot)).paint(background, target);
}

BytePicture fitBackdrop(const Bitmap &picture, const Canvas &canvas, double pixelAspect)
{
    const auto [width, height] = picture.size();
    const double aspect = pixelAspect * canvas.size.width / canvas.size.height;
    const Size shown{static_cast<int>(std::clamp<double>(std::round(height * aspect), 1, width)),
                     static_cast<int>(std::clamp<double>(std::round(width / aspect), 1, height))};
    BytePicture planes{BytePlane(shown), BytePlane(shown), BytePlane(shown)};
    for (int y = 0; y < shown.height; ++y) {
        const auto row =
            picture.row((height - shown.height) / 2 + y).subspan((width - shown.width) / 2);
        for (int x = 0; x < shown.width; ++x) {
            const ByteColour colour =
                encodeColour({row[x].red, row[x].green, row[x].blue}, canvas.colourimetry);
            for (size_t c = 0; c < 3; ++c)
                planes[c].at(x, y) = colour[c];
        }
    }
    for (size_t c = 0; c < 3; ++c)
        planes[c] = resize(planes[c], samplesOf(canvas.components[c], canvas.size));
    return planes;
}

} // namespace mrf
