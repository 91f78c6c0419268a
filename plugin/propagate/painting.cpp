// SPDX-License-Identifier: MIT

#include "propagate/painting.h"

#include "composite/backdrop.h"
#include "composite/overlay.h"

namespace mrf {
namespace {

/// A new `output` takes effect only after renegotiation, so the frame's format takes precedence.
Output outputFor(const MappedFrame &out, Output wanted)
{
    if (out.isGrey())
        return wanted == Output::Labels ? Output::Labels : Output::Mask;
    if (!out.hasAlpha() || (wanted == Output::Overlay && out.depth() == 8))
        return Output::Overlay;
    return Output::Alpha;
}

void paintFill(const KeySet &keys, const Options &options, const MappedFrame &out)
{
    const Component mixed = keys.forDespill();
    for (const PictureRows rows : out.pictures()) {
        const MutableFrameView canvas = rows.of(out.canvas());
        if (mixed.data)
            despill(canvas, rows.of(mixed), out.depth());
        if (options.alphaMode == AlphaMode::Premultiplied)
            premultiply(rows.of(keys.of(0)), out.depth(), canvas);
        else if (options.blankHidden)
            blankHidden(rows.of(keys.of(0)), out.depth(), canvas);
    }
    writeKey(keys.of(0), out.size(), out.depth(), out.alpha());
}

void paintOverlays(const KeySet &keys, std::span<const Stroke> strokes, const MappedFrame &out)
{
    if (out.hasAlpha())
        writeKey(flatKey(true), out.size(), out.depth(), out.alpha());
    for (const int number : keys.tinted())
        for (const PictureRows rows : out.pictures())
            paintOverlay(rows.of(keys.of(number)), std::max(number - 1, 0), rows.of(out.canvas()));
    for (const Stroke &stroke : strokes)
        paintStroke(stroke, out.canvas());
}

} // namespace

void paintOutput(const KeySet &keys, std::span<const Stroke> strokes, const Options &options,
                 const MappedFrame &out)
{
    switch (outputFor(out, options.output)) {
    case Output::Mask:
        return writeKey(keys.of(0), out.size(), out.depth(), out.component(0));
    case Output::Labels:
        return writeKey(keys.labels(), out.size(), out.depth(), out.component(0));
    case Output::Alpha:
        return paintFill(keys, options, out);
    case Output::Overlay:
        return paintOverlays(keys, strokes, out);
    }
}

void paintPreview(const KeySet &keys, std::span<const Stroke> strokes, const MappedFrame &out)
{
    paintOverlays(keys, strokes, out);
    const auto &[garbage, holdout] = keys.mattes();
    if (holdout)
        paintHatching(viewOf(*holdout), false, out.canvas());
    if (garbage)
        paintHatching(viewOf(*garbage), true, out.canvas());
}

void paintKey(const Component &key, const MappedFrame &out)
{
    if (out.isGrey() && colourimetryOf(out.get()->info).fullRange)
        writeKey(key, out.size(), out.depth(), out.component(0));
    else if (out.format() == GST_VIDEO_FORMAT_v210)
        writeV210Key(key, out.canvas());
    else
        writeVideoKey(key, out.sampleDepth(), out.canvas());
}

void paintBlack(bool opaque, const MappedFrame &out)
{
    if (!out.isGrey())
        for (const PictureRows rows : out.pictures())
            blankHidden(flatKey(false), out.depth(), rows.of(out.canvas()));
    if (out.isGrey() || out.hasAlpha())
        writeKey(flatKey(opaque), out.size(), out.depth(),
                 out.isGrey() ? out.component(0) : out.alpha());
}

} // namespace mrf
