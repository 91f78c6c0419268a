// SPDX-License-Identifier: MIT

#pragma once

#include <algorithm>
#include <cmath>

namespace mrf {

/// Calls visit(index, fraction) for each pixel that overlaps [begin, begin + length).
template <typename Visit>
void forEachCovered(double begin, double length, Visit visit)
{
    const double end = begin + length;
    for (auto i = static_cast<int>(std::floor(begin)); i < end - 1e-6; ++i) {
        const double overlap = std::min<double>(end, i + 1) - std::max<double>(begin, i);
        visit(i, static_cast<float>(overlap / length));
    }
}

/// The same for pixel `index` of a grid whose pixels are `step` long. Covering at least one whole
/// pixel turns upsampling into linear interpolation.
template <typename Visit>
void forEachUnder(int index, double step, Visit visit)
{
    const double length = std::max(step, 1.0);
    forEachCovered((index + 0.5) * step - length / 2, length, visit);
}

} // namespace mrf
