// SPDX-License-Identifier: MIT

#include "propagate/output_key.h"

#include "composite/keying.h"

namespace mrf {

void OutputKey::set(const PlaneU8 &alpha, Size frame, PictureRows rows,
                    const MatteAdjustments &adjustments, Fallback fallback)
{
    hasSubject_ = !alpha.empty();
    view_ = hasSubject_ ? viewOf(alpha) : flatKey(fallback == Fallback::Opaque);
    if (hasSubject_ && adjustments != MatteAdjustments{}) {
        storage_ = adjustMatte(alpha, adjustments);
        view_ = viewOf(storage_);
    }
    if (!rows.isField())
        return;
    if (woven_.empty())
        woven_ = PlaneU8(frame, 0);
    copySamples(rows.of(view_), rows.of(frame),
                rows.of(WritableComponent{woven_.data(), woven_.stride()}));
    view_ = viewOf(woven_);
}

void OutputKey::multiply(const Component &alpha, Size frame)
{
    storage_ = multiplyKey(view_, alpha, frame);
    view_ = viewOf(storage_);
}

} // namespace mrf
