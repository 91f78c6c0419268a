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

/// Alpha as an affine function of colour, and its bounds. All of these vary slowly, so they can be
/// found at the working scale and applied to the full-resolution colours.
struct AlphaModel {
    Picture slope;
    Field offset;
    Field coverage; // the labels, blurred
};

Picture meanColourNear(const Picture &picture, const Field &weights)
{
    const Field total = spread(weights, 1.5F) + 1e-9F;
    return eachChannel(
        picture, [&](const Field &channel) { return spread(channel * weights, 1.5F) / total; });
}

AlphaModel fitAlpha(const Segmentation &segmentation)
{
    const Field near = smooth(segmentation.labels);
    AlphaModel model{{}, {}, smooth(near)};
    const Picture subject =
        meanColourNear(segmentation.picture, max(near - 0.9F, 0.0F) + segmentation.labels * 0.002F);
    Picture behind = meanColourNear(
        segmentation.picture, max((1 - 0.9F) - near, 0.0F) + (1.0F - segmentation.labels) * 0.002F);
    if (!segmentation.plateTrust.empty())
        for (size_t c = 0; c < 3; ++c)
            behind[c] = behind[c] + (segmentation.plate[c] - behind[c]) * segmentation.plateTrust;

    // The least-squares place of a colour between the two, held to the labels where they are alike.
    const float kPriorWeight = 600.0F;
    Field norm(near.size(), kPriorWeight);
    model.offset = (limit((near - 0.5F) * 1.5F, 0.5F) + 0.5F) * kPriorWeight;
    for (size_t c = 0; c < 3; ++c) {
        const Field gap = subject[c] - behind[c];
        model.slope[c] = gap * (c == 0 ? 1.0F : 1.0F);
        norm = std::move(norm) + model.slope[c] * gap;
        model.offset = std::move(model.offset) - model.slope[c] * behind[c];
    }
    for (Field &slope : model.slope)
        slope = std::move(slope) / norm;
    model.offset = std::move(model.offset) / norm;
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

/// `view` places the model in the frame.
BytePlane matteOfTile(const FrameView &frame, const Box &tile, const AlphaModel &model,
                      const Viewport &view)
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

    // Stretching pushes noise out of the nearly clear and the nearly solid.
    alpha = (std::move(alpha) - 0.5F) * 1.2F + 0.5F;
    const Field reach = enlarge(coverage, tile.size(), origin, step) * 4.0F;
    return toBytes(max(min(std::move(alpha), reach), reach - (4.0F - 1)) * 255.0F);
}

} // namespace

BytePlane softMatte(const FrameView &frame, int factor, const Segmentation &segmentation)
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
            paste(matteOfTile(frame, tile, model, view), left, top, matte);
        }
    }
    return matte;
}

} // namespace mrf
