// SPDX-License-Identifier: MIT

#include "renderer.h"

#include "composite/backdrop.h"
#include "composite/keying.h"
#include "formats.h"

namespace mrf {
namespace {

GstVideoInfo narrowInfoFor(const GstVideoInfo &in)
{
    if (in.finfo->w_sub[1] == 0)
        return withFormat(in, GST_VIDEO_FORMAT_Y444);
    return withFormat(in, in.finfo->h_sub[1] > 0 ? GST_VIDEO_FORMAT_I420 : GST_VIDEO_FORMAT_Y42B);
}

/// A new `output` takes effect only after renegotiation, so the frame's format takes precedence.
Output outputFor(const MappedFrame &out, Output wanted)
{
    if (out.isGrey())
        return Output::Mask;
    if (!out.hasAlpha() || (wanted == Output::Overlay && out.depth() == 8))
        return Output::Overlay;
    return Output::Alpha;
}

} // namespace

Renderer::Renderer(const GstVideoInfo &in, const GstVideoInfo &out)
{
    GstVideoInfo native = in;
    if (!isNative(GST_VIDEO_INFO_FORMAT(&in))) {
        native = nativeInfoFor(in, out);
        unpacker_.emplace(in, native);
        unpacked_.emplace(native);
    }
    if (!GST_VIDEO_INFO_IS_GRAY(&out))
        copier_.emplace(native, out);
    if (GST_VIDEO_INFO_COMP_DEPTH(&native, 0) > 8) {
        narrower_.emplace(native, narrowInfoFor(native));
        narrowed_.emplace(narrowInfoFor(native));
    }
}

const MappedFrame &Renderer::toNative(const MappedFrame &in)
{
    if (!unpacked_)
        return in;
    unpacker_->copy(in, unpacked_->like(in));
    return unpacked_->frame;
}

FrameView Renderer::trackerInput(const MappedFrame &in, PictureRows rows)
{
    if (narrowed_)
        narrower_->copy(in, narrowed_->like(in));
    FrameView view = narrowed_ ? narrowed_->frame.view() : in.view();
    if (!rows.isField())
        return view;
    const BufferPool::Scope scope(pool_);
    for (size_t c = 0; c < 3; ++c) {
        Component &component = view.components[c];
        PlaneU8 &plane = deinterlaced_[c];
        plane = deinterlace(component, samplesOf(component, view.size), rows);
        component = {plane.data(), plane.stride(), 1, component.shiftX, component.shiftY};
    }
    return view;
}

void Renderer::copyColours(const MappedFrame &in, const MappedFrame &out)
{
    if (copier_)
        copier_->copy(in, out);
}

void Renderer::setMatte(const Matte &matte, Size frame, PictureRows rows, const Options &options)
{
    const BufferPool::Scope scope(pool_);
    hasSubject_ = !matte.alpha.empty();
    key_ = hasSubject_ ? viewOf(matte.alpha) : flatKey(options.fallback == Fallback::Opaque);
    if (hasSubject_ && options.adjustments != MatteAdjustments{}) {
        storage_ = adjustMatte(matte.alpha, options.adjustments);
        key_ = viewOf(storage_);
    }
    if (!rows.isField())
        return;
    if (woven_.empty())
        woven_ = PlaneU8(frame);
    copySamples(rows.of(key_), rows.of(frame),
                rows.of(WritableComponent{woven_.data(), woven_.stride()}));
    key_ = viewOf(woven_);
}

Component Renderer::render(const MappedFrame &in, const Options &options, const MappedFrame &out)
{
    const BufferPool::Scope scope(pool_);
    const Output output = outputFor(out, options.output);
    // The input's own alpha is straight already, so only the matte says which pixels are mixed.
    if (output == Output::Alpha && options.despill && hasSubject_)
        for (const PictureRows rows : out.pictures())
            despill(rows.of(out.canvas()), rows.of(key_), out.depth());
    if (in.hasAlpha()) {
        storage_ = multiplyKey(key_, in.narrowAlpha(narrowedAlpha_), in.size());
        key_ = viewOf(storage_);
    }
    switch (output) {
    case Output::Mask:
        writeKey(key_, out.size(), out.depth(), out.component(0));
        break;
    case Output::Alpha:
        writeKey(key_, out.size(), out.depth(), out.alpha());
        if (options.blankHidden)
            for (const PictureRows rows : out.pictures())
                blankHidden(rows.of(key_), out.depth(), rows.of(out.canvas()));
        break;
    case Output::Overlay:
        if (out.hasAlpha())
            writeKey(flatKey(true), out.size(), out.depth(), out.alpha());
        if (hasSubject_)
            for (const PictureRows rows : out.pictures())
                paintOverlay(rows.of(key_), rows.of(out.canvas()));
        break;
    }
    return key_;
}

void Renderer::annotate(const std::vector<Stroke> &strokes, const Options &options,
                        const MappedFrame &out)
{
    if (outputFor(out, options.output) == Output::Overlay)
        for (const Stroke &stroke : strokes)
            paintStroke(stroke, out.canvas());
}

Component Renderer::renderBlack(Fallback fallback, const MappedFrame &out)
{
    const Component key = flatKey(fallback == Fallback::Opaque);
    if (!out.isGrey())
        for (const PictureRows rows : out.pictures())
            blankHidden(flatKey(false), out.depth(), rows.of(out.canvas()));
    if (out.isGrey() || out.hasAlpha())
        writeKey(key, out.size(), out.depth(), out.isGrey() ? out.component(0) : out.alpha());
    return key;
}

} // namespace mrf
