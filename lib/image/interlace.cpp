// SPDX-License-Identifier: MIT

#include "image/interlace.h"

#include "image/samples.h"

namespace mrf {

PlaneU8 deinterlace(const Component &component, Size samples, PictureRows field)
{
    PlaneU8 plane = readSamples(component, samples);
    for (int y = 1 - field.first; y < samples.height; y += 2) {
        const uint8_t *upper = plane.row(y > 0 ? y - 1 : y + 1);
        const uint8_t *lower = plane.row(y + 1 < samples.height ? y + 1 : y - 1);
        uint8_t *row = plane.row(y);
        for (int x = 0; x < samples.width; ++x)
            row[x] = std::clamp(row[x], std::min(upper[x], lower[x]), std::max(upper[x], lower[x]));
    }
    return plane;
}

} // namespace mrf
