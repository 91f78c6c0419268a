// SPDX-License-Identifier: MIT

#pragma once

#include "formats.h"

// Chooses the caps of each output.

namespace mrf {

/// For `transform_caps`: the same video in the formats of `formats`, within `filter` if given.
GstCaps *reformatCaps(GstCaps *caps, const GstPtr<GstCaps> &formats, GstCaps *filter);

/// For `fixate_caps`: picks the output that changes the input's samples least. It takes ownership
/// of `candidates`.
GstCaps *fixateOutput(GstCaps *input, GstCaps *candidates, bool wantAlpha);

/// The caps for a key of this video that suit the peer of `pad`: full-range GRAY8 by preference,
/// and otherwise YUV in video range.
GstPtr<GstCaps> negotiateKey(GstCaps *video, GstPad *pad);
GstPtr<GstCaps> negotiatePreview(GstCaps *video, GstPad *pad);

} // namespace mrf
