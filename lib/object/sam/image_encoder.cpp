// SPDX-License-Identifier: MIT

#include "object/sam/image_encoder.h"

namespace mrf::sam {
namespace {

constexpr int kHeadWidth = 96; // also the first stage's width
constexpr int kCoarseSide = 7;
constexpr int kTileSide = 8;

/// The largest of each 2x2 tokens, for the first `channels`.
Matrix pooled(const Matrix &grid, int channels)
{
    const int side = sideOf(grid);
    Matrix out({channels, grid.height() / 4});
    for (int token = 0; token < out.height(); ++token) {
        const float *above = grid.row(token / (side / 2) * 2 * side + token % (side / 2) * 2);
        const float *below = above + side * grid.stride();
        const ptrdiff_t right = grid.stride();
        float *largest = out.row(token);
        for (int c = 0; c < channels; ++c)
            largest[c] = std::max(std::max(above[c], above[right + c]),
                                  std::max(below[c], below[right + c]));
    }
    return out;
}

Matrix doubled(const Matrix &grid)
{
    const int side = 2 * sideOf(grid);
    Matrix out({grid.width(), side * side});
    for (int token = 0; token < out.height(); ++token)
        std::copy_n(grid.row(token / side / 2 * (side / 2) + token % side / 2), grid.width(),
                    out.row(token));
    return out;
}

Matrix standardised(const std::array<PlaneU8, 3> &rgb)
{
    constexpr std::array kMeans{0.485F, 0.456F, 0.406F};
    constexpr std::array kDeviations{0.229F, 0.224F, 0.225F};
    const int side = rgb[0].width();
    Matrix grid({3, side * side});
    for (int y = 0; y < side; ++y)
        for (int x = 0; x < side; ++x)
            for (int c = 0; c < 3; ++c)
                grid.at(c, y * side + x) =
                    (rgb[c].at(x, y) - 255 * kMeans[c]) * (1 / (255 * kDeviations[c]));
    return grid;
}

/// Bicubic interpolation along one axis, as PyTorch does it: a row of weights for each result.
Matrix cubicWeights(int from, int to)
{
    constexpr float kA = -0.75F;
    Matrix weights({from, to}, 0);
    for (int i = 0; i < to; ++i) {
        const float at = (i + 0.5F) * static_cast<float>(from) / static_cast<float>(to) - 0.5F;
        const int first = static_cast<int>(std::floor(at)) - 1;
        for (int tap = first; tap < first + 4; ++tap) {
            const float d = std::abs(at - static_cast<float>(tap));
            weights.at(std::clamp(tap, 0, from - 1), i) +=
                d <= 1 ? ((kA + 2) * d - (kA + 3)) * d * d + 1 : (((d - 5) * d + 8) * d - 4) * kA;
        }
    }
    return weights;
}

/// Calls visit(token, place) for each token of a window that lies within the grid.
template <typename Visit>
void forEachInWindow(int side, int window, int index, const Visit &visit)
{
    const int across = (side + window - 1) / window;
    const Box box = Box::of({window, window})
                        .moved(index % across * window, index / across * window)
                        .within(Box::of({side, side}));
    int place = 0;
    for (int y = box.top; y < box.bottom; ++y)
        for (int x = box.left; x < box.right; ++x)
            visit(y * side + x, place++);
}

} // namespace

ImageEncoder::Layer::Layer(const Weights &weights, int inputs, int outputs, int window)
    : window_(window), attentionNorm_(weights / "layer_norm1", inputs, LayerNorm::kSmallEpsilon),
      projectIn_(weights / "attn.qkv", inputs, 3 * outputs),
      projectOut_(weights / "attn.proj", outputs, outputs),
      feedForwardNorm_(weights / "layer_norm2", outputs, LayerNorm::kSmallEpsilon),
      feedForward_{{weights / "mlp.proj_in", outputs, 4 * outputs},
                   {weights / "mlp.proj_out", 4 * outputs, outputs},
                   Activation::Gelu}
{
    if (inputs != outputs)
        shortcut_.emplace(weights / "proj", inputs, outputs);
}

Matrix ImageEncoder::Layer::operator()(Matrix grid, Precision precision) const
{
    const Matrix normalised = attentionNorm_(grid);
    if (shortcut_)
        grid = pooled((*shortcut_)(normalised, Activation::None, precision), 2 * grid.width());
    const Matrix attended = attendInWindows(projectIn_(normalised, Activation::None, precision));
    grid = std::move(grid) + projectOut_(attended, Activation::None, precision);
    return feedForward_(feedForwardNorm_(grid), precision) + grid;
}

Matrix ImageEncoder::Layer::attendInWindows(const Matrix &projected) const
{
    const int width = projected.width() / 3;
    const int side = sideOf(projected);
    const int window = window_ > 0 ? window_ : side;
    const int across = (side + window - 1) / window;
    const int pooling = shortcut_ ? 2 : 1;
    const Matrix fewer = shortcut_ ? pooled(projected, width) : Matrix();
    const Matrix &allQueries = shortcut_ ? fewer : projected;
    Matrix out({width, allQueries.height()});
    parallelFor(across * across, [&](int index) {
        // The model pads a window with tokens of zero, whose keys and values are the biases.
        Matrix pairs({2 * width, window * window});
        int known = 0;
        forEachInWindow(side, window, index, [&](int token, int /*place*/) {
            std::copy_n(projected.row(token) + width, 2 * width, pairs.row(known++));
        });
        while (known < pairs.height())
            std::copy_n(projectIn_.biases().data() + width, 2 * width, pairs.row(known++));

        Matrix queries({width, pairs.height()});
        int count = 0;
        forEachInWindow(side / pooling, window / pooling, index, [&](int token, int /*place*/) {
            std::copy_n(allQueries.row(token), width, queries.row(count++));
        });
        Matrix results({width, count});
        for (int column = 0; column < width; column += kHeadWidth)
            attend({queries.data() + column, count, kHeadWidth, queries.stride()},
                   {pairs.data() + column, known, kHeadWidth, pairs.stride()},
                   {pairs.data() + width + column, known, kHeadWidth, pairs.stride()},
                   results.data() + column, results.stride());
        forEachInWindow(side / pooling, window / pooling, index, [&](int token, int place) {
            std::copy_n(results.row(place), width, out.row(token));
        });
    });
    return out;
}

ImageEncoder::ImageEncoder(const Weights &model)
    : patches_(model / "vision_encoder.backbone.patch_embed.projection", 3, kHeadWidth, 7, 4),
      coarsePositions_(
          model.matrix("vision_encoder.backbone.pos_embed", kHeadWidth, kCoarseSide * kCoarseSide)),
      windowPositions_(model.matrix("vision_encoder.backbone.pos_embed_window", kHeadWidth,
                                    kTileSide * kTileSide)),
      toEighth_(model / "mask_decoder.conv_s1", kWidth, kWidth / 4),
      toQuarter_(model / "mask_decoder.conv_s0", kWidth, kWidth / 8)
{
    const std::array<std::vector<int>, 4> windows{{{8}, {8, 4}, {4, 14, 0, 14, 0, 14, 0}, {14, 7}}};
    int inputs = kHeadWidth;
    for (int stage = 0, index = 0; stage < 4; ++stage) {
        const int width = kHeadWidth << stage;
        for (const int window : windows[stage])
            stages_[stage].emplace_back(model / "vision_encoder.backbone.blocks" / index++,
                                        std::exchange(inputs, width), width, window);
        laterals_.emplace_back(model / "vision_encoder.neck.convs" / (3 - stage), width, kWidth);
    }
}

const Matrix &ImageEncoder::positions(int side)
{
    Matrix &grid = positions_[side];
    if (!grid.empty())
        return grid;
    const Matrix cubic = cubicWeights(kCoarseSide, side);
    Matrix mix({coarsePositions_.width(), side * side});
    for (int token = 0; token < mix.height(); ++token)
        for (int i = 0; i < mix.width(); ++i)
            mix.at(i, token) =
                cubic.at(i / kCoarseSide, token / side) * cubic.at(i % kCoarseSide, token % side);
    grid = Linear(coarsePositions_, Matrix({kHeadWidth, 1}, 0))(mix);
    for (int token = 0; token < grid.height(); ++token)
        for (int c = 0; c < kHeadWidth; ++c)
            grid.at(c, token) +=
                windowPositions_.at(token / side % kTileSide * kTileSide + token % kTileSide, c);
    return grid;
}

ImageFeatures ImageEncoder::operator()(const std::array<PlaneU8, 3> &rgb, Precision precision)
{
    Matrix grid = patches_(standardised(rgb)) + positions(rgb[0].width() / 4);
    std::array<Matrix, 4> levels;
    for (size_t stage = 0; stage < levels.size(); ++stage) {
        for (const Layer &layer : stages_[stage])
            grid = layer(std::move(grid), precision);
        levels[stage] = laterals_[stage](grid);
    }
    return {doubled(levels[3]) + levels[2], toEighth_(levels[1]), toQuarter_(levels[0])};
}

} // namespace mrf::sam
