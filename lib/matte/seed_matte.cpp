// SPDX-License-Identifier: MIT

#include "matte/seed_matte.h"

#include <numeric>

#include "image/samples.h"
#include "matte/separable_filter.h"
#include "matte/soften_seed.h"

namespace mrf {
namespace {

// The seed is kept this many tiles from its edge. The outermost fade it out.
constexpr int kReachTiles = 2;
// A tile fits if its change is below the sum of these multiples of the noise and of its variance.
constexpr float kNoiseFactor = 2;
constexpr float kVarianceFactor = 0.02F;
// The noise is the lower quartile of the changes. In case all tiles have moved, it is at most this
// fraction of the upper quartile of their variances.
constexpr float kMaxNoise = 0.05F;
constexpr float kCommonNoise = 12; // squared levels; so much is believed even of a plain picture
// A uniform change is more often the light than the subject, and counts for less.
constexpr float kUniformChangeWeight = 0.1F;
// A tile is no longer tested when neither it nor a neighbour has been used for this long.
constexpr float kMaxIdleSeconds = 0.5F;
// The seed was misplaced where the labels' outline lies further from its own than this many of the
// labels' pixels. Each tile is tested once in this many frames.
constexpr float kMaxOffset = 2;
constexpr int kOffsetPeriod = 4;
// A hard seed is softened in blocks, each with a margin for the network's receptive field.
constexpr int kBlockSide = 16 * kTile;
constexpr int kBlockMargin = 2 * kTile;

/// The mean square of the differences in a box at most a tile wide, summed over Y, U and V. Their
/// mean counts only by `meanWeight`. `b` may be null, for zeros.
float meanSquare(const Box &box, const Image3U8 &a, const Image3U8 *b, float meanWeight)
{
    // Rows of a fixed width, masked to the box, let the compiler vectorise this.
    static constexpr std::array<uint8_t, kTile> kZeros{};
    std::array<int16_t, kTile> inside{};
    std::fill_n(inside.begin(), box.width(), 1);
    const auto area = static_cast<float>(box.size().area());
    float total = 0;
    for (size_t c = 0; c < 3; ++c) {
        std::array<int16_t, kTile> sums{};
        int squares = 0;
        for (int y = box.top; y < box.bottom; ++y) {
            const uint8_t *first = a[c].row(y) + box.left;
            const uint8_t *second = b ? (*b)[c].row(y) + box.left : kZeros.data();
#pragma GCC unroll 1
            for (size_t x = 0; x < kTile; ++x) {
                const auto difference = static_cast<int16_t>((first[x] - second[x]) * inside[x]);
                sums[x] = static_cast<int16_t>(sums[x] + difference);
                squares += difference * difference;
            }
        }
        const float mean = static_cast<float>(std::reduce(sums.begin(), sums.end(), 0)) / area;
        total += static_cast<float>(squares) / area - (1 - meanWeight) * mean * mean;
    }
    return total;
}

float quantile(std::vector<float> values, float fraction)
{
    const auto at =
        values.begin() + static_cast<ptrdiff_t>(fraction * static_cast<float>(values.size()));
    std::ranges::nth_element(values, at);
    return *at;
}

/// `corners` are the weights of `from` at the tile's corners, 0 or 1, in raster order.
void blendTile(const PlaneU8 &from, const Box &tile, const std::array<int, 4> &corners, PlaneU8 &to)
{
    constexpr int kSteps = 2 * kTile; // pixel centres lie at the odd ones
    for (int y = tile.top; y < tile.bottom; ++y) {
        const int down = 2 * (y - tile.top) + 1;
        const int left = corners[0] * (kSteps - down) + corners[2] * down;
        const int right = corners[1] * (kSteps - down) + corners[3] * down;
        const uint8_t *in = from.row(y) + tile.left;
        uint8_t *out = to.row(y) + tile.left;
        if (left + right == 2 * kSteps) {
            std::memcpy(out, in, kTile);
            continue;
        }
        for (int x = 0; x < kTile; ++x) {
            const int weight = left * kSteps + (right - left) * (2 * x + 1);
            out[x] = static_cast<uint8_t>(
                (in[x] * weight + out[x] * (kSteps * kSteps - weight) + kSteps * kSteps / 2) /
                (kSteps * kSteps));
        }
    }
}

} // namespace

void SeedMatte::keep(PlaneU8 alpha, const WorkingFrame &working)
{
    forget();
    seed_ = std::move(alpha);
    working_ = working;
}

void SeedMatte::apply(const FrameView &frame, const WorkingFrame &working,
                      const Segmentation &segmentation, TiledAlpha &matte)
{
    if (seed_.size() != frame.size || working.factor != working_.factor)
        return forget();
    if (tiles_.empty())
        findTiles();
    if (segmentation.source != LabelSource::Unchanged)
        dropMisplacedTiles(segmentation, matte.tiles);
    if (tiles_.empty())
        return forget();

    // A corner has the seed's alpha if all four tiles around it fit, so that no seam shows.
    const PlaneU8 fits = fittingTiles(working, matte.tiles);
    PlaneU8 used(matte.tiles.size(), 0);
    for (const Tile &tile : tiles_) {
        const auto cornerAt = [&](int right, int down) {
            const uint8_t *at = &fits.at(tile.column + right, tile.row + down);
            return at[0] & at[1] & at[fits.stride()] & at[fits.stride() + 1];
        };
        const std::array corners{cornerAt(0, 0), cornerAt(1, 0), cornerAt(0, 1), cornerAt(1, 1)};
        TileState &state = matte.tiles.at(tile.column, tile.row);
        if (corners == std::array{0, 0, 0, 0} || (state == tile.state && state != TileState::Part))
            continue;
        const Box box = tileAt(tile.column, tile.row, frame.size);
        softenAround(frame, box);
        blendTile(softened_.empty() ? seed_ : softened_, box, corners, matte.alpha);
        state = TileState::Part;
        used.at(tile.column, tile.row) = 1;
    }

    used = filterSquare(used, 1, kDilate);
    for (Tile &tile : tiles_)
        tile.idleSeconds =
            used.at(tile.column, tile.row) != 0 ? 0 : tile.idleSeconds + working.seconds;
    std::erase_if(tiles_, [](const Tile &tile) { return tile.idleSeconds > kMaxIdleSeconds; });
    if (tiles_.empty())
        forget();
}

void SeedMatte::findTiles()
{
    const Size tiles = tilesOf(seed_.size());
    PlaneU8 someSet(tiles), someClear(tiles);
    uint8_t soft = 0;
    for (int row = 0; row < tiles.height; ++row) {
        PlaneU8 any({seed_.width(), 1}, 0), all({seed_.width(), 1}, 255);
        for (int y = row * kTile; y < std::min((row + 1) * kTile, seed_.height()); ++y) {
            const std::span alphas(seed_.row(y), seed_.width());
            std::transform(alphas.begin(), alphas.end(), any.data(), any.data(),
                           std::bit_or<uint8_t>());
            std::transform(alphas.begin(), alphas.end(), all.data(), all.data(),
                           std::bit_and<uint8_t>());
            for (const uint8_t alpha : alphas)
                soft |= static_cast<uint8_t>(alpha + 1) & 0xfe;
        }
        for (int column = 0; column < tiles.width; ++column) {
            const Box box = tileAt(column, 0, seed_.size());
            someSet.at(column, row) =
                std::ranges::max(std::span(any.data() + box.left, box.width())) != 0;
            someClear.at(column, row) =
                std::ranges::min(std::span(all.data() + box.left, box.width())) != 255;
        }
    }
    if (soft == 0) {
        softened_ = PlaneU8(seed_.size());
        softenedBlocks_ = PlaneU8(Roi::covering(seed_.size(), kBlockSide).size, 0);
        // Softening reaches into the next tile.
        someSet = filterSquare(someSet, 1, kDilate);
        someClear = filterSquare(someClear, 1, kDilate);
    }
    const auto near = [](const PlaneU8 &flags) {
        return cascade(cascade(flags, 1, 0, kReachTiles, kDilate), 0, 1, kReachTiles, kDilate);
    };
    const PlaneU8 nearSet = near(someSet);
    const PlaneU8 nearClear = near(someClear);
    const Roi toWorking{0, 0, 1 / static_cast<float>(working_.factor), {}};
    std::vector<float> variances;
    for (int row = 0; row < tiles.height; ++row) {
        for (int column = 0; column < tiles.width; ++column) {
            if ((nearSet.at(column, row) & nearClear.at(column, row)) == 0)
                continue;
            const TileState state = !someSet.at(column, row)    ? TileState::None
                                    : someClear.at(column, row) ? TileState::Part
                                                                : TileState::Whole;
            const Box box = toWorking.toParent(tileAt(column, row, seed_.size()))
                                .within(Box::of(working_.size()));
            variances.push_back(meanSquare(box, working_.image, nullptr, 0));
            tiles_.push_back({column, row, state, box, variances.back()});
        }
    }
    maxNoise_ =
        variances.empty() ? 0 : std::max(kMaxNoise * quantile(variances, 0.75F), kCommonNoise);
}

/// The offset is the difference of the two areas over the length of the seed's outline, which is
/// small for strands and gaps that the labels have only smoothed over.
void SeedMatte::dropMisplacedTiles(const Segmentation &segmentation,
                                   const Plane<TileState> &tracked)
{
    constexpr int kGap = 2; // between samples
    const Roi &view = segmentation.view;
    const auto factor = static_cast<float>(working_.factor);
    // The labels' pixel under each of the frame's, or -1.
    const auto placesAlong = [&](int pixels, int origin, int count) {
        std::vector<int> places(pixels);
        for (int i = 0; i < pixels; i += kGap) {
            const float at = ((static_cast<float>(i) + 0.5F) / factor - origin) / view.step;
            places[i] = at >= 0 && at < static_cast<float>(count) ? static_cast<int>(at) : -1;
        }
        return places;
    };
    const std::vector<int> columns = placesAlong(seed_.width(), view.left, view.size.width);
    const std::vector<int> rows = placesAlong(seed_.height(), view.top, view.size.height);
    const auto labelAt = [&](int x, int y) {
        return std::min(columns[x], rows[y]) >= 0 &&
               segmentation.labels.at(columns[x], rows[y]) > 0.5F;
    };
    const int turn = frames_++ % kOffsetPeriod;
    std::erase_if(tiles_, [&](const Tile &tile) {
        const bool alike =
            tile.state != TileState::Part && tile.state == tracked.at(tile.column, tile.row);
        if (alike || (tile.column + tile.row) % kOffsetPeriod != turn)
            return false;
        const Box box = tileAt(tile.column, tile.row, seed_.size());
        int area = 0;
        int outline = 0;
        for (int y = box.top; y + kGap < box.bottom; y += kGap) {
            for (int x = box.left; x + kGap < box.right; x += kGap) {
                const int alpha = seed_.at(x, y);
                area += (labelAt(x, y) ? 255 : 0) - (alpha > 127 ? 255 : 0);
                outline += std::max(std::abs(seed_.at(x + kGap, y) - alpha),
                                    std::abs(seed_.at(x, y + kGap) - alpha));
            }
        }
        const int length = std::max(outline * kGap, 255 * kTile / 2);
        return static_cast<float>(std::abs(area) * kGap * kGap) >
               kMaxOffset * view.step * factor * static_cast<float>(length);
    });
}

/// 1 for each tile that fits, with a replicated border of one tile.
PlaneU8 SeedMatte::fittingTiles(const WorkingFrame &working, const Plane<TileState> &tracked) const
{
    std::vector<float> changes(tiles_.size());
    std::ranges::transform(tiles_, changes.begin(), [&](const Tile &tile) {
        return meanSquare(tile.inWorking, working.image, &working_.image, kUniformChangeWeight);
    });
    const float noise = std::min(quantile(changes, 0.25F), maxNoise_);
    PlaneU8 fits(tracked.size(), 0);
    for (size_t i = 0; i < tiles_.size(); ++i) {
        const Tile &tile = tiles_[i];
        // A subject can move unseen over a background of its own colour.
        const TileState state = tracked.at(tile.column, tile.row);
        const bool agrees =
            state == tile.state || state == TileState::Part || tile.state == TileState::Part;
        const bool fit =
            agrees && changes[i] <= kNoiseFactor * noise + kVarianceFactor * tile.variance;
        fits.at(tile.column, tile.row) = fit;
    }
    return padded(fits, 1);
}

/// The frame stands in for the seed's, which it matches at the tile.
void SeedMatte::softenAround(const FrameView &frame, const Box &tile)
{
    const int column = tile.left / kBlockSide;
    const int row = tile.top / kBlockSide;
    if (softened_.empty() || std::exchange(softenedBlocks_.at(column, row), 1) != 0)
        return;
    const Box whole = Box::of(frame.size);
    const Box block = Box::of({kBlockSide, kBlockSide})
                          .moved(column * kBlockSide, row * kBlockSide)
                          .within(whole);
    const Box context = block.grown(kBlockMargin).within(whole);
    FrameView part{context.size(), frame.components, frame.colourimetry};
    for (Component &component : part.components)
        component = fromPixel(component, context.left, context.top);
    const PlaneU8 alpha =
        softenSeed(downscale(part, 1), crop(seed_, context), MattingNetwork(seedEdgeWeights()));
    paste(crop(alpha, block.moved(-context.left, -context.top)), block.left, block.top, softened_);
}

} // namespace mrf
