// SPDX-License-Identifier: MIT

#include "image/downscale.h"

#include <vector>

#include "image/arithmetic.h"
#include "image/coverage.h"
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
    PlaneF line({source.width(), 1});
    for (int y = 0; y < size.height; ++y) {
        mixRows(source, (y + 0.5) * stepY - height / 2, height, 0, source.width(), line.data());
        PlaneF means({size.width, 1}, 0);
        for (const Tap &tap : taps)
            means.data()[tap.to] += tap.fraction * line.data()[tap.from];
        paste(toBytes(means), 0, y, result);
    }
    return result;
}

} // namespace mrf
