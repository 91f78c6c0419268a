// SPDX-License-Identifier: MIT

#pragma once

#include "image/plane.h"

namespace mrf {

/// Notices a model that marks everything or nothing, as one does whose input is scaled wrongly.
class ModelCheck {
public:
    /// In the order in which one outweighs another.
    enum class Coverage { NotRun, Nothing, Everything, Part };

    static Coverage coverageOf(const PlaneU8 &probability);

    /// Returns what to warn of: each fault once, and none after the model has marked a part.
    Coverage add(Coverage coverage);

    /// Whether its map would only reveal the whole background.
    bool marksEverything() const { return seen_ == Coverage::Everything; }

private:
    Coverage seen_ = Coverage::NotRun;
};

} // namespace mrf
