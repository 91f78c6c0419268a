// SPDX-License-Identifier: MIT

#pragma once

#include <gst/video/video.h>

#include "support.h"

// Which formats the elements take and give, and how they choose among them.

namespace mrf {

enum FormatSet : unsigned {
    kGreySet = 1 << 0,
    kOpaqueSet = 1 << 1, // 8-bit colour
    kAlphaSet = 1 << 2,  // 8-bit colour with alpha
    kDeepOpaqueSet = 1 << 3,
    kDeepAlphaSet = 1 << 4,
    kOpaque422Set = 1 << 5, // 8-bit colour whose chroma samples are not square
};

/// Raw video of any supported size, in a union of FormatSets.
Ref<GstCaps> capsOf(unsigned sets);

/// Raw video of any supported size, in any format that has plain rows.
Ref<GstCaps> capsOfAnyFormat();

void addPadTemplate(GstElementClass *element, const char *name, GstPadDirection direction,
                    GstPadPresence presence, const Ref<GstCaps> &caps);

/// For `transform_caps`: the same pictures in the formats of `sets`, within `filter` if given.
GstCaps *reformatCaps(GstCaps *caps, unsigned sets, GstCaps *filter);

/// For `fixate_caps`: picks from `candidates`, which it takes, the output that changes the
/// input's samples least.
GstCaps *fixateOutput(GstCaps *input, GstCaps *candidates, bool wantAlpha);

/// The same pictures as full-range GRAY8.
Ref<GstCaps> matteCapsFor(GstCaps *video);

} // namespace mrf
