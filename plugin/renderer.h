// SPDX-License-Identifier: MIT

#pragma once

#include <optional>

#include "colour_copier.h"
#include "options.h"
#include "tracker.h"

namespace mrf {

/// All of mrfpropagate's work on pixels that depends on the negotiated formats.
class Renderer {
public:
    Renderer(const GstVideoInfo &in, const GstVideoInfo &out);

    /// The frame with 8-bit samples, for the tracker. Valid until the next call.
    FrameView narrow(const MappedFrame &in);

    /// Comes before `render`, and may run beside `narrow`.
    void copyColours(const MappedFrame &in, const MappedFrame &out);

    /// Paints the output and returns its key, which is valid while `matte` is and until the next
    /// call.
    Component render(const MappedFrame &in, const Matte &matte, const Options &options,
                     const MappedFrame &out);

    /// Draws strokes on the output, if that is an overlay.
    static void annotate(const std::vector<Stroke> &strokes, const Options &options,
                         const MappedFrame &out);

    /// The same as `render` for a frame that could not be read: black, with the fallback for its
    /// key.
    static Component renderBlack(Fallback fallback, const MappedFrame &out);

private:
    Component makeKey(const MappedFrame &in, const Matte &matte, const Options &options);

    StoragePool pool_;
    std::optional<ColourCopier> copier_;
    std::optional<ColourCopier> narrower_; // these two for input of more than 8 bits
    std::optional<ScratchFrame> narrowed_;
    BytePlane key_;
};

} // namespace mrf
