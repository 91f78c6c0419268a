// SPDX-License-Identifier: MIT

#pragma once

#include <optional>

#include <gst/video/gstvideofilter.h>

#include "colour_copier.h"
#include "decode/bitmap.h"
#include "loaded_property.h"
#include "matte/fit_backdrop.h"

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
    void observe(GstEvent *event);
    GstFlowReturn transform(GstBuffer *input, GstBuffer *output);

private:
    /// What lasts while the caps do.
    struct Stream {
        Stream(const GstVideoInfo &in, const GstVideoInfo &out);

        ColourCopier copier;
        std::optional<ScratchFrame> planar; // these two for P010 and v210, which are packed last
        std::optional<ColourCopier> packer;
        BytePlane alpha;
        StoragePool pool;
        std::shared_ptr<const Bitmap> picture; // these two are what `backdrop` was made of
        Orientation orientation;
        BytePicture backdrop;
        bool warned = false;
    };

    void paint(const MappedFrame &in, const MappedFrame &out);
    const BytePicture &backdropFor(const std::shared_ptr<const Bitmap> &picture,
                                   const MappedFrame &out);
    void warnOnce(const char *text);

    GstVideoFilter *element_;
    Shared<BackgroundOptions> options_;
    LoadedProperty file_;
    std::optional<Stream> stream_;
    Orientation orientation_;
};

} // namespace mrf
