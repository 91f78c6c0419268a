// SPDX-License-Identifier: MIT

#include "network/active_pixels.h"

namespace mrf {

ActivePixels::ActivePixels(const PlaneU8 &mask)
    : numbers_(Box::of(mask.size()).grown(kMaxDilation).size(), 0)
{
    // Most of the mask is zero, and is skipped a word at a time.
    constexpr int kWord = sizeof(uint64_t);
    const auto [width, height] = mask.size();
    for (int y = 0; y < height; ++y) {
        const uint8_t *row = mask.row(y);
        int32_t *numbers = numbers_.row(y + kMaxDilation) + kMaxDilation;
        for (int left = 0; left < width; left += kWord) {
            uint64_t word = 0;
            std::memcpy(&word, row + left, kWord);
            for (int x = left; word != 0 && x < std::min(left + kWord, width); ++x) {
                if (row[x] != 0) {
                    numbers[x] = count();
                    pixels_.push_back({x, y});
                }
            }
        }
    }
}

} // namespace mrf
