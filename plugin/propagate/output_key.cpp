// SPDX-License-Identifier: MIT

#include "propagate/output_key.h"

namespace mrf {

void OutputKey::set(const Component &alpha, Size frame, PictureRows rows, const KeyEffects &effects)
{
    view_ = rows.of(alpha);
    if (effects.any()) {
        storage_ = {}; // so that its memory is used again, while it is in the cache
        storage_ = applyEffects(
            view_, rows.of(frame),
            {effects.fade, effects.from, rows.of(effects.holdout), rows.of(effects.garbage)});
        view_ = viewOf(storage_);
    }
    if (!rows.isField())
        return;
    if (woven_.size() != frame)
        woven_ = PlaneU8(frame, 0);
    copySamples(view_, rows.of(frame), rows.of(WritableComponent{woven_.data(), woven_.stride()}));
    view_ = viewOf(woven_);
}

void OutputKey::multiply(const Component &alpha, Size frame)
{
    storage_ = multiplyKey(view_, alpha, frame);
    view_ = viewOf(storage_);
}

} // namespace mrf
