// SPDX-License-Identifier: MIT

#pragma once

#include <span>
#include <string>
#include <vector>

#include "image/plane.h"

namespace mrf {

/// One frame's terms, by name. Each is a plane of the coarse ROI, and is zero unless it is set.
/// Different terms may be set from different threads.
class NetworkInputs {
public:
    /// Terms are clamped to this, so they should be scaled to about 1.
    static constexpr float kLimit = 2.5F;

    explicit NetworkInputs(std::span<const std::string> names)
        : names_(names), planes_(names.size())
    {
    }

    /// Throws std::logic_error for a term that was not declared.
    void set(std::string_view name, PlaneF term);

    /// Each term's mean under a mask.
    std::vector<float> meansUnder(const PlaneF &mask) const;

    std::vector<PlaneF> take(Size size) &&;

private:
    std::span<const std::string> names_;
    std::vector<PlaneF> planes_;
};

} // namespace mrf
