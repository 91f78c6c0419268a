// SPDX-License-Identifier: MIT

#pragma once

#include <gst/video/video.h>

#include "support.h"

// The formats that the elements accept and produce, and caps negotiation.

namespace mrf {

enum FormatSet : unsigned {
    kGreySet = 1 << 0,
    kOpaqueSet = 1 << 1, // 8-bit colour
    kAlphaSet = 1 << 2,  // 8-bit colour with alpha
    kDeepOpaqueSet = 1 << 3,
    kDeepAlphaSet = 1 << 4,
    kOpaque422Set = 1 << 5, // 8-bit colour whose chroma samples are not square
    kOtherSet = 1 << 6,     // every other format that GStreamer can unpack
};

/// Raw video of any supported size, in a union of FormatSets. The formats of `fallbackSets` come in
/// a second structure, so that a source with a free choice does not pick them.
GstPtr<GstCaps> capsOf(unsigned sets, unsigned fallbackSets = 0);

/// Whether the elements read this format in place. The others are converted first.
bool isNative(GstVideoFormat format);

/// The native format to convert to, on the way from `input` to `output`.
GstVideoInfo nativeInfoFor(const GstVideoInfo &input, const GstVideoInfo &output);

/// The same video in another format of the same colour model.
GstVideoInfo withFormat(const GstVideoInfo &info, GstVideoFormat format);

/// Posts an error and returns false unless each buffer holds a whole frame.
bool checkInterlaceMode(GstElement *element, const GstVideoInfo &info);

/// Raw video of any supported size, in any format that has plain rows.
GstPtr<GstCaps> capsOfAnyFormat();

void addPadTemplate(GstElementClass *element, const char *name, GstPadDirection direction,
                    GstPadPresence presence, const GstPtr<GstCaps> &caps);

/// For `transform_caps`: the same video in the formats of `formats`, within `filter` if given.
GstCaps *reformatCaps(GstCaps *caps, const GstPtr<GstCaps> &formats, GstCaps *filter);

/// For `fixate_caps`: picks the output that changes the input's samples least. It takes ownership
/// of `candidates`.
GstCaps *fixateOutput(GstCaps *input, GstCaps *candidates, bool wantAlpha);

/// The same video as full-range GRAY8.
GstPtr<GstCaps> matteCapsFor(GstCaps *video);

} // namespace mrf
