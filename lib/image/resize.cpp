// SPDX-License-Identifier: MIT

#include "image/reduce.h"

#include <vector>

#include "image/arithmetic.h"
#include "image/coverage.h"
#include "image/rows.h"

namespace mrf {

BytePlane resize(const BytePlane &source, Size size)
{
    if (source.size() == size)
        return source;

    struct Tap {
        int from;
        int to;
        float share;
    };
    std::vector<Tap> taps;
    for (int x = 0; x < size.width; ++x)
        forEachUnder(x, static_cast<double>(source.width()) / size.width, [&](int i, float share) {
            taps.push_back({std::clamp(i, 0, source.width() - 1), x, share});
        });

    const double stepY = static_cast<double>(source.height()) / size.height;
    const double height = std::max(stepY, 1.0);
    BytePlane result(size);
    Field line({source.width(), 1});
    for (int y = 0; y < size.height; ++y) {
        mixRows(source, (y + 0.5) * stepY - height / 2, height, 0, source.width(), line.data());
        Field means({size.width, 1}, 0);
        for (const Tap &tap : taps)
            means.data()[tap.to] += tap.share * line.data()[tap.from];
        paste(toBytes(means), 0, y, result);
    }
    return result;
}

} // namespace mrf
