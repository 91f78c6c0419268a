// SPDX-License-Identifier: MIT

#include "propagate/renderer.h"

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
        return wanted == Output::Labels ? Output::Labels : Output::Mask;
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

void Renderer::setMattes(const Tracker &tracker, const Matte &all, Size frame, PictureRows rows,
                         const Options &options, SubjectSet separate)
{
    const BufferPool::Scope scope(pool_);
    keys_[0].set(all.alpha, frame, rows, options.adjustments, options.fallback);
    const std::vector<const Matte *> mattes = tracker.mattes();
    if (options.output == Output::Overlay && mattes.size() > 1)
        separate |= SubjectSet().set() >> (kMaxSubjects - mattes.size());
    // While another subject is in view, an absent one must not bring the background with it.
    const Fallback fallback = all.alpha.empty() ? options.fallback : Fallback::Transparent;
    static const PlaneU8 kAbsent;
    for (size_t i = 0; i < separate.size(); ++i)
        if (separate[i])
            keys_[i + 1].set(i < mattes.size() ? mattes[i]->alpha : kAbsent, frame, rows,
                             options.adjustments, fallback);
    separate_ = separate;
    tintsEach_ = options.output == Output::Overlay && mattes.size() > 1;
    if (options.output == Output::Labels) {
        labels_ = tracker.labels(frame);
        labelKey_.set(labels_, frame, rows, {}, Fallback::Transparent);
    }
}

void Renderer::render(const MappedFrame &in, const Options &options, const MappedFrame *out)
{
    const BufferPool::Scope scope(pool_);
    // The input's own alpha is straight already, so only the matte says which pixels are mixed.
    if (out && outputFor(*out, options.output) == Output::Alpha && options.despill &&
        keys_[0].hasSubject())
        for (const PictureRows rows : out->pictures())
            despill(rows.of(out->canvas()), rows.of(keys_[0].view()), out->depth());
    if (in.hasAlpha()) {
        const Component alpha = in.narrowAlpha(narrowedAlpha_);
        for (size_t number = 0; number < keys_.size(); ++number)
            if (number == 0 || separate_[number - 1])
                keys_[number].multiply(alpha, in.size());
    }
    if (out)
        paint(options, *out);
}

void Renderer::paint(const Options &options, const MappedFrame &out) const
{
    const Output output = outputFor(out, options.output);
    const Component &key = keys_[0].view();
    switch (output) {
    case Output::Mask:
    case Output::Labels:
        writeKey(output == Output::Mask ? key : labelKey_.view(), out.size(), out.depth(),
                 out.component(0));
        break;
    case Output::Alpha:
        writeKey(key, out.size(), out.depth(), out.alpha());
        if (options.blankHidden)
            for (const PictureRows rows : out.pictures())
                blankHidden(rows.of(key), out.depth(), rows.of(out.canvas()));
        break;
    case Output::Overlay:
        paintOverlays(out);
        break;
    }
}

void Renderer::paintOverlays(const MappedFrame &out) const
{
    if (out.hasAlpha())
        writeKey(flatKey(true), out.size(), out.depth(), out.alpha());
    for (size_t i = 0; i < (tintsEach_ ? separate_.size() : 1); ++i) {
        const OutputKey &key = keys_[tintsEach_ ? i + 1 : 0];
        if ((!tintsEach_ || separate_[i]) && key.hasSubject())
            for (const PictureRows rows : out.pictures())
                paintOverlay(rows.of(key.view()), i, rows.of(out.canvas()));
    }
}

void Renderer::annotate(const std::vector<Stroke> &strokes, const Options &options,
                        const MappedFrame &out)
{
    if (outputFor(out, options.output) == Output::Overlay)
        for (const Stroke &stroke : strokes)
            paintStroke(stroke, out.canvas());
}

void Renderer::renderBlack(const Options &options, const MappedFrame &out)
{
    const Component key =
        flatKey(options.fallback == Fallback::Opaque && options.output != Output::Labels);
    if (!out.isGrey())
        for (const PictureRows rows : out.pictures())
            blankHidden(flatKey(false), out.depth(), rows.of(out.canvas()));
    if (out.isGrey() || out.hasAlpha())
        writeKey(key, out.size(), out.depth(), out.isGrey() ? out.component(0) : out.alpha());
}

} // namespace mrf
