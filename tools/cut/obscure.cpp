// SPDX-License-Identifier: MIT

#include "cut/obscure.h"

#include "image/convert_colours.h"
#include "image/filters.h"

namespace mrf::tools::cut {
namespace {

PlaneF cellMeans(const Component &component, Size samples, int depth, Size cell)
{
    PlaneF means({(samples.width + cell.width - 1) / cell.width,
                  (samples.height + cell.height - 1) / cell.height},
                 0);
    for (int row = 0; row < means.height(); ++row) {
        const int top = row * cell.height;
        const int height = std::min(cell.height, samples.height - top);
        for (int column = 0; column < means.width(); ++column) {
            const int left = column * cell.width;
            const int width = std::min(cell.width, samples.width - left);
            int64_t total = 0;
            for (int y = top; y < top + height; ++y)
                for (int x = left; x < left + width; ++x) {
                    const uint8_t *sample = component.row(y) + ptrdiff_t{x} * component.pixelStep;
                    total += depth > 8 ? loadWide(sample) : *sample;
                }
            means.at(column, row) = static_cast<float>(total) / static_cast<float>(width * height);
        }
    }
    return means;
}

float interpolated(const PlaneF &means, Size cell, int x, int y)
{
    const auto tap = [](int at, int side, int count) {
        const float place = std::clamp((at + 0.5F) / side - 0.5F, 0.0F, count - 1.0F);
        return std::tuple(static_cast<int>(place), std::min(static_cast<int>(place) + 1, count - 1),
                          place - std::floor(place));
    };
    const auto [left, right, across] = tap(x, cell.width, means.width());
    const auto [top, bottom, down] = tap(y, cell.height, means.height());
    const auto along = [&, left = left, right = right, across = across](int row) {
        return means.at(left, row) + (means.at(right, row) - means.at(left, row)) * across;
    };
    return along(top) + (along(bottom) - along(top)) * down;
}

} // namespace

void obscure(const MutableFrameView &frame, int depth, const PlaneU8 &cover, Redaction how,
             int cell)
{
    const std::array<int, 3> black = encodeColour({0, 0, 0}, frame.colourimetry, depth);
    parallelFor(3, [&](int c) {
        const WritableComponent &component = frame.components[c];
        const Size samples = samplesOf(component, frame.size);
        const Size cells{cell >> component.shiftX, cell >> component.shiftY};
        PlaneF means = how == Redaction::Black
                           ? PlaneF()
                           : cellMeans(viewOf(component), samples, depth, cells);
        if (how == Redaction::Blur)
            means = blur3x3(means);
        const PlaneU8 alpha = alphaUnder(viewOf(component), viewOf(cover), frame.size);
        for (int y = 0; y < samples.height; ++y) {
            for (int x = 0; x < samples.width; ++x) {
                if (alpha.at(x, y) == 0)
                    continue;
                uint8_t *sample = component.row(y) + ptrdiff_t{x} * component.pixelStep;
                auto level = static_cast<float>(black[c]);
                if (how == Redaction::Pixelate)
                    level = means.at(x / cells.width, y / cells.height);
                if (how == Redaction::Blur)
                    level = std::lerp(static_cast<float>(depth > 8 ? loadWide(sample) : *sample),
                                      interpolated(means, cells, x, y), alpha.at(x, y) / 255.0F);
                storeSample(static_cast<int>(std::lround(level)), depth, sample, 0);
            }
        }
    });
}

} // namespace mrf::tools::cut
