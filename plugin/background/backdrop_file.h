// SPDX-License-Identifier: MIT

#pragma once

#include <optional>

#include "composite/fit_backdrop.h"
#include "loaded_property.h"

namespace mrf {

/// The picture that mrfbackground's `location` names. The thread that sets the property decodes the
/// file and fits it to the frames, so that the stream does not wait for either.
class BackdropFile {
public:
    explicit BackdropFile(GstElement *element);

    // For any thread.
    LoadedProperty &location() { return location_; }
    bool isLoaded() const { return shared_.get().loaded != nullptr; }

    /// While no data flows.
    void stop();

    /// For the streaming thread, with each frame, even if the picture is not shown.
    void setFormat(const BackdropFormat &format);
    /// The picture over `rgb`, or null if there is none. It lasts until the next call.
    const Image3U8 *samples(const BackdropFormat &format, ByteColour rgb);

private:
    struct Loaded {
        std::string path;
        Size decodedFor;
        std::shared_ptr<const Bitmap> picture;
        std::optional<BackdropFormat> format{}; // of `fitted`
        Backdrop fitted{};
    };

    struct Shared {
        std::optional<BackdropFormat> format;
        std::shared_ptr<const Loaded> loaded;
    };

    void load(const std::string &path);
    static std::shared_ptr<const Loaded> refitted(const Loaded &from, const BackdropFormat &format);

    LoadedProperty location_;
    Synchronized<Shared> shared_;

    // Of the streaming thread. `blended_` is `shown_` over `colour_`, if that is not opaque.
    std::shared_ptr<const Loaded> shown_;
    ByteColour colour_{};
    Image3U8 blended_;
};

} // namespace mrf
