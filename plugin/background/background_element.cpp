// SPDX-License-Identifier: MIT

#include "background/background_element.h"

#include <numbers>

#include "background/backdrop_sink_pad.h"
#include "composite/backdrop.h"
#include "composite/keying.h"
#include "formats.h"
#include "frame_time.h"
#include "pad_links.h"
#include "upstream.h"

namespace mrf {
namespace {

void makeOpaque(const MappedFrame &frame)
{
    if (const WritableComponent alphaOrPadding = frame.alphaOrPadding(); alphaOrPadding.data)
        writeKey(flatKey(true), frame.size(), frame.depth(), alphaOrPadding);
}

ByteColour colourOf(const BackgroundOptions &options)
{
    const auto byte = [&](int shift) { return static_cast<uint8_t>(options.colour >> shift); };
    return {byte(16), byte(8), byte(0)};
}

/// The format to paint in, which is the output's own unless that packs 10-bit samples.
GstVideoInfo canvasInfoFor(const GstVideoInfo &out)
{
    if (GST_VIDEO_INFO_FORMAT(&out) == GST_VIDEO_FORMAT_P010_10LE)
        return withFormat(out, GST_VIDEO_FORMAT_I420_10LE);
    if (GST_VIDEO_INFO_FORMAT(&out) == GST_VIDEO_FORMAT_v210)
        return withFormat(out, GST_VIDEO_FORMAT_I422_10LE);
    return out;
}

} // namespace

BackgroundElement::Stream::Stream(const GstVideoInfo &in, const GstVideoInfo &out)
    : copier(in, canvasInfoFor(out))
{
    if (const GstVideoInfo canvas = canvasInfoFor(out); canvas.finfo != out.finfo) {
        planar.emplace(canvas);
        packer.emplace(canvas, out);
    }
}

BackgroundElement::BackgroundElement(GstVideoFilter *element)
    : element_(element), file_(GST_ELEMENT(element))
{
    gst_pad_set_iterate_internal_links_function(GST_BASE_TRANSFORM_SRC_PAD(element),
                                                linkToVideoSink);
}

GstPad *BackgroundElement::requestPad(GstPadTemplate *padTemplate)
{
    if (hasPad_.exchange(true)) {
        GST_WARNING_OBJECT(element_, "a backdrop_sink pad already exists");
        return nullptr;
    }
    GstPad *pad =
        gst_pad_new_from_template(padTemplate, GST_PAD_TEMPLATE_NAME_TEMPLATE(padTemplate));
    BackdropSinkPad::attach(pad, backdrops_);
    gst_element_add_pad(GST_ELEMENT(element_), pad);
    // Adding a pad activates it only if no state change is in progress.
    if (gst_pad_is_active(GST_BASE_TRANSFORM_SINK_PAD(element_)))
        gst_pad_set_active(pad, TRUE);
    return pad;
}

void BackgroundElement::releasePad(GstPad *pad)
{
    BackdropSinkPad::discardWhatFollows(pad);
    gst_pad_set_active(pad, FALSE);
    gst_element_remove_pad(GST_ELEMENT(element_), pad);
    hasPad_ = false;
}

bool BackgroundElement::start()
{
    backdrops_->setVideoFlushing(false);
    if (!file_.location().start())
        return false;
    const BackgroundOptions options = options_.get();
    if (options.mode != BackgroundMode::Image || file_.isLoaded() || hasPad_)
        return true;
    file_.stop();
    GST_ELEMENT_ERROR(element_, RESOURCE, NOT_FOUND,
                      ("mode=image needs a picture: set the location property."), (nullptr));
    return false;
}

void BackgroundElement::stop()
{
    file_.stop();
    stream_.reset();
    orientation_ = {};
    live_.reset();
    expectedTime_ = 0;
}

void BackgroundElement::setFormats(const GstVideoInfo &in, const GstVideoInfo &out)
{
    stream_.emplace(in, out);
}

void BackgroundElement::observe(GstEvent *event)
{
    const GstEventType type = GST_EVENT_TYPE(event);
    if (type == GST_EVENT_FLUSH_START || type == GST_EVENT_FLUSH_STOP)
        backdrops_->setVideoFlushing(type == GST_EVENT_FLUSH_START);
    if (type == GST_EVENT_EOS || type == GST_EVENT_STREAM_START)
        backdrops_->setVideoEnded(type == GST_EVENT_EOS);
    if (type == GST_EVENT_STREAM_START) {
        orientation_ = {};
        live_.reset();
    }
    if (const auto tagged = taggedOrientation(GST_BASE_TRANSFORM_SINK_PAD(element_), event))
        orientation_ = *tagged;
}

GstFlowReturn BackgroundElement::transform(GstBuffer *input, GstBuffer *output)
{
    if (!element_->negotiated || !stream_)
        return GST_FLOW_NOT_NEGOTIATED;
    const MappedFrame out(element_->out_info, output, GST_MAP_READWRITE);
    if (!out) {
        GST_ELEMENT_ERROR(element_, RESOURCE, WRITE, ("Could not write to an output buffer."),
                          (nullptr));
        return GST_FLOW_ERROR;
    }
    out.clearPadding();
    const BufferPool::Scope scope(stream_->pool);
    const MappedFrame &canvas = stream_->planar ? stream_->planar->like(out) : out;
    if (const MappedFrame in(element_->in_info, input, GST_MAP_READ); in) {
        paint(in, canvas);
    } else {
        warnOnce("A buffer does not hold the frame that its caps describe; the output is black.");
        for (const PictureRows rows : canvas.pictures())
            blankHidden(flatKey(false), canvas.depth(), rows.of(canvas.canvas()));
        makeOpaque(canvas);
    }
    if (stream_->packer)
        stream_->packer->copy(canvas, out);
    return GST_FLOW_OK;
}

/// Returns null until the pad's first frame.
BackdropQueue::Frame BackgroundElement::frameFromPad(GstBuffer *input)
{
    GstBaseTransform *base = GST_BASE_TRANSFORM(element_);
    if (!live_)
        live_ = queryLiveness(base->sinkpad);
    const bool live = live_ ? *live_ : hasLiveSource(base->sinkpad);
    const FrameTime time = timeOf(input, element_->in_info, base->segment, expectedTime_);
    expectedTime_ = time.runningEnd;
    BackdropQueue::Frame frame = backdrops_->take(time.running, !live);
    if (backdrops_->takeTimeout())
        GST_ELEMENT_WARNING(
            element_, STREAM, FAILED,
            ("No frame has come on backdrop_sink for 5 s, so the video no longer waits "
             "for it. If both come from one tee or demuxer, give each a queue."),
            (nullptr));
    return frame;
}

/// The picture or the video that goes behind the subject, or null.
const Image3U8 *BackgroundElement::backdropFor(GstBuffer *input, const BackgroundOptions &options,
                                               const MappedFrame &out)
{
    const GstVideoInfo &info = element_->out_info;
    const BackdropFormat format(out.canvas(), out.depth(),
                                {static_cast<double>(info.par_n) / info.par_d, orientation_});
    file_.setFormat(format);
    BackdropCache::Key key{nullptr, format, file_.fit(), colourOf(options)};
    if (const BackdropQueue::Frame frame = hasPad_ ? frameFromPad(input) : nullptr) {
        key.source = frame;
        const auto scale = [&] { return stream_->scaler.fit(*frame, format, key.fit); };
        if (const Image3U8 *backdrop = stream_->cache.get(key, options.backdropBlur, scale))
            return backdrop;
        warnOnce("A buffer on backdrop_sink does not hold the frame that its caps describe.");
    }
    if (const auto picture =
            options.mode == BackgroundMode::Image ? file_.pictureFor(format) : nullptr) {
        key.source = picture;
        return stream_->cache.get(key, options.backdropBlur, [&] { return picture->view(); });
    }
    if (options.mode == BackgroundMode::Image && !hasPad_)
        warnOnce("mode=image has no picture, so the color is shown. Set the location property.");
    stream_->cache.releaseSource(); // it may hold a buffer of the backdrop's
    return nullptr;
}

void BackgroundElement::paint(const MappedFrame &in, const MappedFrame &out)
{
    const BackgroundOptions options = options_.get();
    const Image3U8 *backdrop = backdropFor(in.get()->buffer, options, out);
    const Component alpha = in.narrowAlpha(stream_->alpha);
    const bool blurs = !backdrop && options.mode == BackgroundMode::Blur;
    if ((blurs && options.strength == 0) || isOpaque(alpha, in.size())) {
        stream_->copier.copy(in, out);
        makeOpaque(out);
        return;
    }
    const auto wrap = static_cast<float>(options.lightWrap);
    // A blur needs no more chroma than 4:2:0 has, so it can be converted as it is written.
    const bool convertsLast = blurs && in.format() == GST_VIDEO_FORMAT_A420 && out.depth() == 8;
    const bool converts = !stream_->copier.keepsSamples() && !convertsLast;
    if (converts)
        stream_->copier.copy(in, out);
    for (const PictureRows rows : in.pictures()) {
        const AlphaFrameView frame{rows.of((converts ? out : in).view()), rows.of(alpha),
                                   out.depth()};
        const OpaqueFrameView target{rows.of(out.canvas()), rows.of(out.alphaOrPadding())};
        // In the frame, a field's blur is half as wide as it is high. This factor keeps its area.
        const double strength = options.strength * (rows.isField() ? std::numbers::sqrt2 : 1);
        if (backdrop)
            replaceBackground(frame, *backdrop, rows, target, wrap);
        else if (blurs)
            blurBackground(frame, static_cast<float>(strength), target, wrap);
        else
            fillBackground(frame, colourOf(options), target, wrap);
    }
}

void BackgroundElement::warnOnce(const char *text)
{
    if (!std::exchange(stream_->warned, true))
        GST_ELEMENT_WARNING(element_, STREAM, FAILED, ("%s", text), (nullptr));
}

} // namespace mrf
