// SPDX-License-Identifier: MIT

#include "background.h"

#include "matte/backdrop.h"
#include "matte/keying.h"

namespace mrf {
namespace {

void makeOpaque(const MappedFrame &frame)
{
    if (const WritableComponent spare = frame.spare(); spare.data)
        writeKey(flatKey(true), frame.size(), frame.depth(), spare);
}

} // namespace

Background::Background(GstVideoFilter *element)
    : element_(element),
      file_(GST_ELEMENT(element), "background", [this](const std::string &path, bool /*atStart*/) {
          auto picture = std::make_shared<const Bitmap>(readBitmap(path));
          options_.with([&](BackgroundOptions &options) { options.picture.swap(picture); });
      })
{
}

bool Background::start()
{
    if (!file_.start())
        return false;
    const BackgroundOptions options = options_.get();
    if (options.mode != BackgroundMode::Image || options.picture)
        return true;
    file_.stop();
    GST_ELEMENT_ERROR(element_, RESOURCE, NOT_FOUND,
                      ("mode=image needs a picture: set the location property."), (nullptr));
    return false;
}

void Background::stop()
{
    file_.stop();
    stream_.reset();
    options_.with([](BackgroundOptions &options) { options.picture.reset(); });
}

void Background::setFormats(const GstVideoInfo &in, const GstVideoInfo &out)
{
    stream_.emplace(in, out);
}

GstFlowReturn Background::transform(GstBuffer *input, GstBuffer *output)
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
    const StoragePool::Scope scope(stream_->pool);
    if (const MappedFrame in(element_->in_info, input, GST_MAP_READ); in) {
        paint(in, out);
    } else {
        warnOnce("A buffer does not hold the frame that its caps describe, and goes out black.");
        blankHidden(flatKey(false), out.depth(), out.canvas());
        makeOpaque(out);
    }
    return GST_FLOW_OK;
}

void Background::paint(const MappedFrame &in, const MappedFrame &out)
{
    const BackgroundOptions options = options_.get();
    if (options.mode == BackgroundMode::Blur && options.strength == 0) {
        stream_->copier.copy(in, out);
        makeOpaque(out);
        return;
    }
    const bool converts = !stream_->copier.keepsSamples();
    if (converts)
        stream_->copier.copy(in, out);
    const Shot shot{(converts ? out : in).view(), viewOf(in.alpha())};
    const OpaqueCanvas target{out.canvas(), out.spare()};
    if (options.mode == BackgroundMode::Blur) {
        blurBackground(shot, static_cast<float>(options.strength), target);
    } else if (options.mode == BackgroundMode::Image && options.picture) {
        if (stream_->picture != options.picture) {
            const GstVideoInfo &info = element_->out_info;
            stream_->backdrop = fitBackdrop(*options.picture, target.canvas,
                                            static_cast<double>(info.par_n) / info.par_d);
            stream_->picture = options.picture;
        }
        replaceBackground(shot, stream_->backdrop, target);
    } else {
        if (options.mode == BackgroundMode::Image)
            warnOnce(
                "mode=image has no picture, so the color is shown. Set the location property.");
        const auto byte = [&](int shift) { return static_cast<uint8_t>(options.colour >> shift); };
        fillBackground(shot, {byte(16), byte(8), byte(0)}, target);
    }
}

void Background::warnOnce(const char *text)
{
    if (!std::exchange(stream_->warned, true))
        GST_ELEMENT_WARNING(element_, STREAM, FAILED, ("%s", text), (nullptr));
}

} // namespace mrf
