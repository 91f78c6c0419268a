// SPDX-License-Identifier: MIT

#include "image/downscale.h"

#include <vector>

#include "image/arithmetic.h"
#include "image/coverage.h"
#include "image/filters.h"
#include "image/rows.h"

namespace mrf {

PlaneU8 resize(const PlaneU8 &source, Size size)
{
    if (source.size() == size)
        return source;

    struct Tap {
        int from;
        int to;
        float fraction;
    };
    std::vector<Tap> taps;
    for (int x = 0; x < size.width; ++x)
        forEachUnder(x, static_cast<double>(source.width()) / size.width,
                     [&](int i, float fraction) {
                         taps.push_back({std::clamp(i, 0, source.width() - 1), x, fraction});
                     });

    const double stepY = static_cast<double>(source.height()) / size.height;
    const double height = std::max(stepY, 1.0);
    PlaneU8 result(size);
    // A strip is transposed, so that each tap applies to a run of samples.
    PlaneF strip({source.width(), kRowAlignment}, 0);
    for (int top = 0; top < size.height; top += kRowAlignment) {
        const int rows = std::min(kRowAlignment, size.height - top);
        for (int y = 0; y < rows; ++y)
            mixRows(source, (top + y + 0.5) * stepY - height / 2, height, 0, source.width(),
                    strip.row(y));
        const PlaneF columns = transpose(strip);
        PlaneF means({kRowAlignment, size.width}, 0);
        for (const auto [from, to, fraction] : taps) {
            std::array<float, kRowAlignment> sums{};
            for (int y = 0; y < kRowAlignment; ++y)
                sums[y] = means.at(y, to) + fraction * columns.at(y, from);
            std::ranges::copy(sums, means.row(to));
        }
        const PlaneU8 bytes = toBytes(transpose(means));
        std::copy_n(bytes.data(), rows * bytes.stride(), result.row(top));
    }
    return result;
}

} // namespace mrf
