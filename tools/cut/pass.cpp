// SPDX-License-Identifier: MIT

#include "cut/pass.h"

#include "cut/plane_codec.h"
#include "image/arithmetic.h"
#include "image/connected_components.h"

namespace mrf::tools::cut {

Pass::Pass(Spool &spool, Span span, Size working)
    : spool_(&spool), span_(span), working_(working), entries_(span.count())
{
}

void Pass::set(int frame, const PlaneF &coverage, float confidence)
{
    Entry &entry = entries_[frame - span_.first];
    entry = {{.isTracked = true}, {}, {}};
    const Box box = boundingBox(coverage);
    if (box.empty())
        return;
    const PlaneF levels = coverage * 255.0F;
    entry.result = {true, box, sum(coverage), confidence};
    entry.stored = boundingBox(levels);
    entry.bytes = spool_->append(encodeLossless(toBytes(crop(levels, entry.stored))));
}

PlaneF Pass::coverage(int frame) const
{
    PlaneF whole(working_, 0);
    if (const auto &[result, stored, bytes] = entries_[frame - span_.first]; !stored.empty())
        paste(toFloats(decodeLossless(spool_->read(bytes), stored.size())) / 255.0F, stored.left,
              stored.top, whole);
    return whole;
}

float overlapOf(const PlaneF &a, const PlaneF &b)
{
    return (sum(min(a, b)) + 1) / (sum(max(a, b)) + 1);
}

} // namespace mrf::tools::cut
