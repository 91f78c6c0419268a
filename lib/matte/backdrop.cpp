// SPDX-License-Identifier: MIT

#include "matte/backdrop.h"

#include <functional>

#include "image/arithmetic.h"
#include "image/filters.h"
#include "image/reduce.h"
#include "image/warp.h"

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
// Lets all cells count where no pure one is near.
constexpr float kLeastWeight = 1e-10F;
// Small enough for the cache, and for most tiles to be wholly on one side.
constexpr Size kTile{128, 32};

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

/// One component of the frame, and its mean over cells of `step` samples a side.
struct Layer {
    size_t index;
    BytePlane samples;
    int step;
    Field cells;

    /// Values on the grid, at the samples of a tile.
    Field enlarged(const Field &grid, const Box &tile) const
    {
        const Box under =
            Box{tile.left / step, tile.top / step, tile.right / step, tile.bottom / step}.grown(2);
        const float scale = 1 / static_cast<float>(step);
        const Point origin{static_cast<float>(tile.left - under.left * step),
                           static_cast<float>(tile.top - under.top * step)};
        return enlarge(crop(grid, under), tile.size(), origin * scale, scale);
    }
};

/// Gives the new background's samples in a tile.
using TileSource = std::function<BytePlane(const Box &)>;

enum class Cover { None, Part, Whole };

Cover coverOf(const BytePlane &alpha, const Box &tile)
{
    uint8_t any = 0;
    uint8_t all = 255;
    for (int y = tile.top; y < tile.bottom; ++y) {
        for (const uint8_t sample : std::span(alpha.row(y) + tile.left, tile.width())) {
            any |= sample;
            all &= sample;
        }
    }
    return any == 0 ? Cover::None : all == 255 ? Cover::Whole : Cover::Part;
}

/// The subject's own colour in mixed pixels, by Forte and Pitié's blur fusion. It is kept between
/// the pixel and the subject nearby, since a feathered matte claims mixing that never happened.
Field unmix(const Field &seen, const Field &alpha, const Field &subject, const Field &room)
{
    Field estimate = subject + alpha * (seen - room - alpha * (subject - room));
    return max(min(std::move(estimate), max(seen, subject)), min(seen, subject));
}

class Compositor {
public:
    Compositor(const Canvas &canvas, const Component &alpha)
        : canvas_(canvas),
          cell_(2 * std::max(1, (canvas.size.height + kGridRows) / (2 * kGridRows))),
          alpha_(readSamples(alpha, canvas.size)),
          chromaAlpha_(canvas.components[1].shiftX
                           ? alphaUnder(canvas.components[1], viewOf(alpha_), canvas.size)
                           : BytePlane()),
          cover_(sample(alpha_, Viewport::covering(canvas.size, static_cast<float>(cell_)))),
          nearSubject_(above(cover_, 255 - kPurity), kEdgeReach, 1),
          nearRoom_(room(), kEdgeReach, 1)
    {
    }

    /// 1 in the cells that show nothing of the subject.
    Field room() const { return above(kPurity, cover_); }

    void paint(const std::function<TileSource(const Layer &)> &backgroundFor) const
    {
        for (size_t c = 0; c < 3; ++c) {
            const WritableComponent &component = canvas_.components[c];
            const Size size = samplesOf(component, canvas_.size);
            Layer layer{c, readSamples(viewOf(component), size), cell_ >> component.shiftX, {}};
            layer.cells =
                sample(layer.samples, {0, 0, static_cast<float>(layer.step), cover_.size()});
            paintLayer(layer, component.shiftX ? chromaAlpha_ : alpha_, backgroundFor(layer));
        }
    }

private:
    void paintLayer(const Layer &layer, const BytePlane &alpha, const TileSource &background) const
    {
        const Field subject = nearSubject_(layer.cells);
        const Field room = nearRoom_(layer.cells);
        for (int top = 0; top < alpha.height(); top += kTile.height) {
            for (int left = 0; left < alpha.width(); left += kTile.width) {
                const Box tile = Box::of(kTile).moved(left, top).within(Box::of(alpha.size()));
                const Cover cover = coverOf(alpha, tile);
                if (cover == Cover::Whole)
                    continue;
                BytePlane samples = background(tile);
                if (cover == Cover::Part) {
                    const Field share = toField(crop(alpha, tile)) / 255.0F;
                    const Field behind = toField(samples);
                    Field front = unmix(toField(crop(layer.samples, tile)), share,
                                        layer.enlarged(subject, tile), layer.enlarged(room, tile));
                    samples = toBytes((std::move(front) - behind) * share + behind);
                }
                writeSamples(samples, left, top, canvas_.components[layer.index]);
            }
        }
    }

    Canvas canvas_;
    int cell_; // even, so that chroma has the same grid
    BytePlane alpha_;
    BytePlane chromaAlpha_;
    Field cover_;
    WeightedBlur nearSubject_;
    WeightedBlur nearRoom_;
};

} // namespace

void blurBackground(const Canvas &canvas, const Component &alpha, float strength)
{
    if (strength <= 0)
        return;
    const Compositor compositor(canvas, alpha);
    Field room = compositor.room();
    const float radius = strength * kWidestBlur * static_cast<float>(room.height());
    const WeightedBlur blur(std::move(room), radius, 2);
    compositor.paint([&](const Layer &layer) {
        return [&layer, blurred = blur(layer.cells)](const Box &tile) {
            return toBytes(layer.enlarged(blurred, tile));
        };
    });
}

void fillBackground(const Canvas &canvas, const Component &alpha, ByteColour rgb)
{
    const ByteColour colour = encodeColour(rgb, canvas.colourimetry);
    Compositor(canvas, alpha).paint([&](const Layer &layer) {
        return [value = colour[layer.index]](const Box &tile) {
            return BytePlane(tile.size(), value);
        };
    });
}

void replaceBackground(const Canvas &canvas, const Component &alpha, const BytePicture &backdrop)
{
    Compositor(canvas, alpha).paint([&](const Layer &layer) {
        return [&](const Box &tile) { return crop(backdrop[layer.index], tile); };
    });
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
