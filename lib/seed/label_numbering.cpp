// SPDX-License-Identifier: MIT

#include "seed/label_numbering.h"

#include <span>

namespace mrf {

std::vector<int> LabelNumbering::apply(PlaneU8 &labels, int maxSubjects)
{
    std::array<uint8_t, 256> numbers{};
    for (int y = 0; y < labels.height(); ++y)
        for (const uint8_t label : std::span(labels.row(y), labels.width()))
            numbers[label] = 1;
    numbers[0] = 0;
    std::vector<uint8_t> used;
    for (size_t label = 1; label < numbers.size(); ++label)
        if (numbers[label] != 0)
            used.push_back(static_cast<uint8_t>(label));
    if (!std::ranges::includes(known_, used))
        known_ = used;

    std::vector<int> leftOut;
    for (const uint8_t label : used) {
        const ptrdiff_t number = std::ranges::find(known_, label) - known_.begin() + 1;
        numbers[label] = static_cast<uint8_t>(number <= maxSubjects ? number : 0);
        if (number > maxSubjects)
            leftOut.push_back(label);
    }
    for (int y = 0; y < labels.height(); ++y)
        for (uint8_t &label : std::span(labels.row(y), labels.width()))
            label = numbers[label];
    return leftOut;
}

} // namespace mrf
