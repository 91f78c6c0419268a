// SPDX-License-Identifier: MIT

#pragma once

#include <optional>

#include <gst/video/gstvideofilter.h>

#include "colour_copier.h"
#include "decode/bitmap.h"
#include "loaded_property.h"

namespace mrf {

enum class BackgroundMode { Blur, Colour, Image };

struct BackgroundOptions {
    BackgroundMode mode = BackgroundMode::Blur;
    double strength = 0.5;
    guint32 colour = 0xff00ff00; // ARGB
    std::shared_ptr<const Bitmap> picture;
};

/// The state of one mrfbackground element, and its work on each frame.
class Background {
public:
    explicit Background(GstVideoFilter *element);

    // For any thread.
    Shared<BackgroundOptions> &options() { return options_; }
    LoadedProperty &file() { return file_; }

    // While no data flows.
    bool start();
    void stop();

    // For the streaming thread.
    void setFormats(const GstVideoInfo &in, const GstVideoInfo &out);
    GstFlowReturn transform(GstBuffer *input, GstBuffer *output);

private:
    /// What lasts while the caps do.
    struct Stream {
        Stream(const GstVideoInfo &in, const GstVideoInfo &out) : copier(in, out) {}

        ColourCopier copier;
        StoragePool pool;
        std::shared_ptr<const Bitmap> picture; // what `backdrop` was made of
        BytePicture backdrop;
        bool warned = false;
    };

    void paint(const MappedFrame &in, const MappedFrame &out);
    void warnOnce(const char *text);

    GstVideoFilter *element_;
    Shared<BackgroundOptions> options_;
    LoadedProperty file_;
    std::optional<Stream> stream_;
};

} // namespace mrf
