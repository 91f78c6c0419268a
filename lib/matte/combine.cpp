// SPDX-License-Identifier: MIT

#include "matte/combine.h"

#include <vector>

#include "base/thread_pool.h"

namespace mrf {
namespace {

// Two edges that overlap this much, in levels, close any gap in their sum.
constexpr int kSeamGain = 4;

TileState stateAt(const TiledAlpha &matte, int column, int row)
{
    if (matte.alpha.empty())
        return TileState::None;
    return matte.tiles.empty() ? TileState::Part : matte.tiles.at(column, row);
}

template <typename Matte>
void findPresent(std::span<Matte *const> mattes, int column, int row, std::vector<size_t> &present)
{
    present.clear();
    for (size_t i = 0; i < mattes.size(); ++i)
        if (stateAt(*mattes[i], column, row) != TileState::None)
            present.push_back(i);
}

struct RowSums {
    std::array<uint16_t, kTile> total{};
    std::array<uint8_t, kTile> most{};
    std::array<uint8_t, kTile> strongest{}; // from 1

    template <typename Matte>
    RowSums(std::span<Matte *const> mattes, const std::vector<size_t> &present, int left, int y)
    {
        for (const size_t i : present) {
            const uint8_t *alpha = mattes[i]->alpha.row(y) + left;
            for (size_t x = 0; x < kTile; ++x) {
                total[x] += alpha[x];
                strongest[x] = alpha[x] > most[x] ? static_cast<uint8_t>(i + 1) : strongest[x];
                most[x] = std::max(most[x], alpha[x]);
            }
        }
    }
};

void shareTile(std::span<TiledAlpha *const> mattes, const std::vector<size_t> &present,
               const Box &tile, PlaneU8 &sum)
{
    for (int y = tile.top; y < tile.bottom; ++y) {
        const RowSums sums(mattes, present, tile.left, y);
        for (int x = 0; x < tile.width(); ++x) {
            const int total = sums.total[x];
            const int wanted = std::min(total + kSeamGain * (total - sums.most[x]), 255);
            sum.at(tile.left + x, y) = static_cast<uint8_t>(wanted);
            if (wanted == total)
                continue;
            // The strongest takes what rounding leaves.
            int rest = wanted;
            for (const size_t i : present) {
                uint8_t &alpha = mattes[i]->alpha.at(tile.left + x, y);
                alpha = static_cast<uint8_t>(alpha * wanted / total);
                rest -= alpha;
            }
            mattes[sums.strongest[x] - 1]->alpha.at(tile.left + x, y) += rest;
        }
    }
}

} // namespace

TiledAlpha combineMattes(std::span<TiledAlpha *const> mattes, Size frame, TiledAlpha last)
{
    if (last.alpha.size() != frame)
        last = {PlaneU8(frame, 0), {tilesOf(frame), TileState::None}};
    parallelFor(last.tiles.height(), [&](int row) {
        std::vector<size_t> present;
        for (int column = 0; column < last.tiles.width(); ++column) {
            findPresent(mattes, column, row, present);
            const Box tile = tileAt(column, row, frame);
            const TileState state = present.empty() ? TileState::None
                                    : present.size() > 1
                                        ? TileState::Part
                                        : stateAt(*mattes[present[0]], column, row);
            if (std::exchange(last.tiles.at(column, row), state) == state &&
                state != TileState::Part)
                continue;
            if (present.size() > 1) {
                shareTile(mattes, present, tile, last.alpha);
                for (const size_t i : present)
                    if (!mattes[i]->tiles.empty())
                        mattes[i]->tiles.at(column, row) = TileState::Part;
                continue;
            }
            for (int y = tile.top; y < tile.bottom; ++y) {
                if (present.empty())
                    std::memset(last.alpha.row(y) + tile.left, 0, kTile);
                else
                    std::memcpy(last.alpha.row(y) + tile.left,
                                mattes[present[0]]->alpha.row(y) + tile.left, kTile);
            }
        }
    });
    return last;
}

PlaneU8 strongestOf(std::span<const TiledAlpha *const> mattes, Size frame)
{
    PlaneU8 labels(frame, 0);
    const Size tiles = tilesOf(frame);
    parallelFor(tiles.height, [&](int row) {
        std::vector<size_t> present;
        for (int column = 0; column < tiles.width; ++column) {
            findPresent(mattes, column, row, present);
            const Box tile = tileAt(column, row, frame);
            for (int y = tile.top; y < tile.bottom && !present.empty(); ++y) {
                const RowSums sums(mattes, present, tile.left, y);
                uint8_t *out = labels.row(y) + tile.left;
                for (size_t x = 0; x < kTile; ++x)
                    out[x] = sums.total[x] > 127 ? sums.strongest[x] : 0;
            }
        }
    });
    return labels;
}

} // namespace mrf
