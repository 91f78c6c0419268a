// SPDX-License-Identifier: MIT

#pragma once

#include <functional>
#include <optional>

#include "composite/fit_backdrop.h"

namespace mrf {

/// The finished backdrop, which is made again only as far as its source or its look has changed.
class BackdropCache {
public:
    /// All that the sharp backdrop depends on.
    struct Key {
        std::shared_ptr<const void> source;
        BackdropFormat format;
        Fit fit;
        ByteColour colour;

        bool operator==(const Key &) const = default;
    };

    /// `view` is called only for a new key, and may fail. The result is then null, and otherwise
    /// lasts until the next call.
    const Image3U8 *get(const Key &key, double blur,
                        const std::function<std::optional<BackdropView>()> &view);

    void releaseSource() { key_.reset(); }

private:
    std::optional<Key> key_;
    Image3U8 sharp_;
    double blur_ = 0; // of `soft_`
    Image3U8 soft_;
};

} // namespace mrf
