// SPDX-License-Identifier: MIT

#include "renderer.h"

#include "matte/keying.h"

namespace mrf {
namespace {

GstVideoInfo narrowInfoFor(const GstVideoInfo &in)
{
    GstVideoInfo info;
    gst_video_info_set_interlaced_format(
        &info, in.finfo->h_sub[1] > 0 ? GST_VIDEO_FORMAT_I420 : GST_VIDEO_FORMAT_Y42B,
        in.interlace_mode, in.width, in.height);
    info.colorimetry = in.colorimetry;
    info.chroma_site = in.chroma_site;
    info.fps_n = in.fps_n;
    info.fps_d = in.fps_d;
    return info;
}

/// A new `output` waits for its caps, so the frame's format has the last word.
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
    if (!GST_VIDEO_INFO_IS_GRAY(&out))
        copier_.emplace(in, out);
    if (GST_VIDEO_INFO_COMP_DEPTH(&in, 0) > 8) {
        narrower_.emplace(in, narrowInfoFor(in));
        narrowed_.emplace(narrowInfoFor(in));
    }
}

FrameView Renderer::narrow(const MappedFrame &in)
{
    if (!narrowed_)
        return in.view();
    narrower_->copy(in, narrowed_->frame);
    return narrowed_->frame.view();
}

void Renderer::copyColours(const MappedFrame &in, const MappedFrame &out)
{
    if (copier_)
        copier_->copy(in, out);
}

Component Renderer::render(const MappedFrame &in, const Matte &matte, const Options &options,
                           const MappedFrame &out)
{
    const StoragePool::Scope scope(pool_);
    const Component key = makeKey(in, matte, options);
    switch (outputFor(out, options.output)) {
    case Output::Mask:
        writeKey(key, out.size(), out.depth(), out.component(0));
        break;
    case Output::Alpha:
        writeKey(key, out.size(), out.depth(), out.alpha());
        if (options.blankHidden)
            blankHidden(key, out.depth(), out.canvas());
        break;
    case Output::Overlay:
        if (out.hasAlpha())
            writeKey(flatKey(true), out.size(), out.depth(), out.alpha());
        if (!matte.alpha.empty())
            paintOverlay(key, out.canvas());
        break;
    }
    return key;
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
        blankHidden(flatKey(false), out.depth(), out.canvas());
    if (out.isGrey() || out.hasAlpha())
        writeKey(key, out.size(), out.depth(), out.isGrey() ? out.component(0) : out.alpha());
    return key;
}

Component Renderer::makeKey(const MappedFrame &in, const Matte &matte, const Options &options)
{
    Component key = viewOf(matte.alpha);
    if (matte.alpha.empty()) {
        key = flatKey(options.fallback == Fallback::Opaque);
    } else if (options.shaping != Shaping{}) {
        key_ = shapeMatte(matte.alpha, options.shaping);
        key = viewOf(key_);
    }
    if (in.hasAlpha()) {
        key_ = multiplyKey(key, viewOf(in.alpha()), in.size());
        key = viewOf(key_);
    }
    return key;
}

} // namespace mrf
