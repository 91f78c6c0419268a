// SPDX-License-Identifier: MIT

#pragma once

#include <vector>

#include "image/plane.h"

// An opinion is a segmenter's belief per scene pixel, from 0 to 1.

namespace mrf {

/// Its largest few figures, largest first, each alone. Specks are left out.
std::vector<Field> figuresOf(const Field &opinion, size_t most);

/// A segmenter marks everybody. This keeps what it says about the subject.
class StrangerFilter {
public:
    void pass(float seconds) { wary_ -= seconds; }

    /// `subject` is the present labels. Empty if the opinion has missed the subject.
    Field operator()(const Field &opinion, const Field &subject);

private:
    float wary_ = 0; // seconds for which a stranger may still be touching the subject
};

} // namespace mrf
