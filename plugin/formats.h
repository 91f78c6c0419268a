// SPDX-License-Identifier: MIT

#pragma once

#include <vector>

#include <gst/video/video.h>

#include "support.h"

// The formats that the elements accept and produce.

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
bool isReadable(GstVideoFormat format);

/// The readable format to convert to, on the way from `input` to `output`. No colour changes.
GstVideoInfo readableInfoFor(const GstVideoInfo &input, const GstVideoInfo &output);

/// The same video in another format of the same colour model.
GstVideoInfo withFormat(const GstVideoInfo &info, GstVideoFormat format);

/// Posts an error and returns false unless each buffer holds a whole frame.
bool checkInterlaceMode(GstElement *element, const GstVideoInfo &info);

/// Raw video of any supported size, in any format that has plain rows.
GstPtr<GstCaps> capsOfAnyFormat();

void addPadTemplate(GstElementClass *element, const char *name, GstPadDirection direction,
                    GstPadPresence presence, const GstPtr<GstCaps> &caps);

/// All that a key or a preview can be.
GstPtr<GstCaps> keyCaps();
GstPtr<GstCaps> previewCaps();

/// The names of the output formats for an input, best first.
std::vector<const char *> preferredOutputs(const GstVideoInfo &input, bool wantAlpha);

} // namespace mrf
