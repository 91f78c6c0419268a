// SPDX-License-Identifier: MIT

#include "matte/soft_edge.h"

#include "image/arithmetic.h"
#include "image/filters.h"
#include "image/reduce.h"
#include "image/warp.h"

namespace mrf {
namespace {

// Even, so that tiles start on a chroma sample.
constexpr int kTileSize = 64;

// Each side's colour is a mean over this radius of working pixels, of those whose blurred label
// is purer than kMixed. The others keep a little say, for parts that are thinner than that.
constexpr float kColourRadius = 1.5F;
constexpr float kMixed = 0.1F;
constexpr float kMixedSay = 0.002F;
// Where the sides' colours are closer than the root of this, alpha follows the labels instead, by
// a ramp of this slope.
constexpr float kLabelWeight = 200;
constexpr float kLabelSlope = 1.5F;
// Stretching alpha from this range pushes noise out of the nearly clear, and the subject's own
// texture, which is stronger, out of the nearly solid.
constexpr float kClear = 0.05F;
constexpr float kSolid = 0.8F;
// Alpha may stray from the blurred labels by this factor, which confines it to a band.
constexpr float kFreedom = 4;
// Before a plate, hair and blur are followed this many working pixels beyond the labels.
constexpr float kWispReach = 4;
constexpr float kWispCoverage = 0.3F;
// The change in alpha that is surely real, and the share of the slightest that is taken each frame.
constexpr float kRealChange = 0.6F;
constexpr float kLeastTaken = 0.3F;
// Luma varies more than chroma within a surface, and so counts for less.
constexpr std::array kChannelWeights{1.0F, 3.0F, 3.0F};

/// Alpha as an affine function of colour, and its bounds. All of these vary slowly, so they can be
/// found at the working scale and applied to the full-resolution colours.
struct AlphaModel {
    Picture slope;
    Field offset;
    Field coverage; // the labels, blurred; alpha is soft only where this is
};

/// `side` is 1 on one side of the outline, and `blurred` is its blur.
Picture colourOfSide(const Picture &picture, const Field &side, const Field &blurred)
{
    Field weights = max(blurred - (1 - kMixed), 0.0F);
    addScaled(weights, side, kMixedSay);
    const Field total = spread(weights, kColourRadius) + kNoWeight;
    return eachChannel(picture, [&](const Field &channel) {
        return spread(channel * weights, kColourRadius) / total;
    });
}

AlphaModel fitAlpha(const Segmentation &segmentation)
{
    const Field &labels = segmentation.labels;
    const Field near = smooth(labels);
    AlphaModel model{{}, {}, smooth(near)};
    const Picture subject = colourOfSide(segmentation.picture, labels, near);
    Picture behind = colourOfSide(segmentation.picture, 1.0F - labels, 1.0F - near);
    if (!segmentation.plateTrust.empty()) {
        for (size_t c = 0; c < 3; ++c)
            behind[c] = behind[c] + (segmentation.plate[c] - behind[c]) * segmentation.plateTrust;
        const Field nearness = 1.0F - distanceTo(labels, kWispReach) / kWispReach;
        model.coverage =
            max(std::move(model.coverage), nearness * segmentation.beforePlate * kWispCoverage);
    }

    // The least-squares place of a colour between the two, held to the labels where they are alike.
    Field norm(near.size(), kLabelWeight);
    model.offset = (limit((near - 0.5F) * kLabelSlope, 0.5F) + 0.5F) * kLabelWeight;
    for (size_t c = 0; c < 3; ++c) {
        const Field gap = subject[c] - behind[c];
        model.slope[c] = gap * kChannelWeights[c];
        norm = std::move(norm) + model.slope[c] * gap;
        model.offset = std::move(model.offset) - model.slope[c] * behind[c];
    }
    const Field scale = (1 / (kSolid - kClear)) / std::move(norm);
    for (Field &slope : model.slope)
        slope = std::move(slope) * scale;
    model.offset = std::move(model.offset) * scale - kClear / (kSolid - kClear);
    return model;
}

FrameView partOf(FrameView frame, const Box &box)
{
    frame.size = box.size();
    for (Component &component : frame.components)
        component.data = component.row(box.top >> component.shiftY) +
                         ptrdiff_t{box.left >> component.shiftX} * component.pixelStep;
    return frame;
}

/// Takes a small change, which is noise, slowly, and a large one, which is motion, at once.
Field steadied(Field alpha, const Field &last)
{
    const Field change = limit(std::move(alpha) - 0.5F, 0.5F) + 0.5F - last;
    const Field taken = change * change * (1 / (kRealChange * kRealChange)) + kLeastTaken;
    return change * min(taken, 1.0F) + last;
}

/// `view` places the model in the frame.
BytePlane matteOfTile(const FrameView &frame, const Box &tile, const AlphaModel &model,
                      const Viewport &view, const BytePlane &last)
{
    const Point corner =
        view.fromScene({static_cast<float>(tile.left), static_cast<float>(tile.top)});
    const float step = 1 / view.step;
    const Box under = Box{0, 0, static_cast<int>(static_cast<float>(tile.width()) * step) + 4,
                          static_cast<int>(static_cast<float>(tile.height()) * step) + 4}
                          .moved(static_cast<int>(corner.x) - 1, static_cast<int>(corner.y) - 1);
    const Field coverage = crop(model.coverage, under);
    const float share = sum(coverage);
    if (share == 0 || share == static_cast<float>(under.size().area()))
        return {tile.size(), static_cast<uint8_t>(share == 0 ? 0 : 255)};

    const Point origin =
        corner - Point{static_cast<float>(under.left), static_cast<float>(under.top)};
    const auto atFullSize = [&](const Field &field) {
        return enlarge(crop(field, under), tile.size(), origin, step);
    };
    const BytePicture colours = reduce(partOf(frame, tile), 1);
    Field alpha = atFullSize(model.offset);
    for (size_t c = 0; c < 3; ++c)
        alpha = atFullSize(model.slope[c]) * toField(colours[c]) + std::move(alpha);

    if (last.size() == frame.size)
        alpha = steadied(std::move(alpha), toField(crop(last, tile)) / 255.0F);
    const Field reach = enlarge(coverage, tile.size(), origin, step) * kFreedom;
    return toBytes(max(min(std::move(alpha), reach), reach - (kFreedom - 1)) * 255.0F);
}

} // namespace

BytePlane softMatte(const FrameView &frame, int factor, const Segmentation &segmentation,
                    const BytePlane &last)
{
    BytePlane matte(frame.size, 0);
    const Viewport &inScene = segmentation.view;
    const Viewport view{inScene.left * factor, inScene.top * factor,
                        inScene.step * static_cast<float>(factor), inScene.size};
    const Box covered = view.toScene(Box::of(view.size)).within(Box::of(frame.size));
    const AlphaModel model = fitAlpha(segmentation);

    for (int top = covered.top & ~1; top < covered.bottom; top += kTileSize) {
        for (int left = covered.left & ~1; left < covered.right; left += kTileSize) {
            const Box tile{left, top, std::min(left + kTileSize, covered.right),
                           std::min(top + kTileSize, covered.bottom)};
            paste(matteOfTile(frame, tile, model, view, last), left, top, matte);
        }
    }
    return matte;
}

} // namespace mrf
