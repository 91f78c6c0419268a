// SPDX-License-Identifier: MIT

#include "background/backdrop_cache.h"

namespace mrf {

const Image3U8 *BackdropCache::get(const Key &key, double blur,
                                   const std::function<std::optional<BackdropView>()> &view)
{
    if (key != key_) {
        *this = {};
        const std::optional<BackdropView> backdrop = view();
        if (!backdrop)
            return nullptr;
        sharp_ = renderBackdrop(*backdrop, key.colour, key.format);
        key_ = key;
    }
    if (blur == 0)
        return &sharp_;
    if (std::exchange(blur_, blur) != blur)
        soft_ = softenBackdrop(sharp_, blur, key.format);
    return &soft_;
}

} // namespace mrf
