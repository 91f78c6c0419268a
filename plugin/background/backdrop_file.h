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
    Fit fit() const { return shared_.get().fit; }
    void setFit(Fit fit);
    bool isLoaded() const { return shared_.get().loaded != nullptr; }

    /// While no data flows.
    void stop();

    /// For the streaming thread, with each frame, even if the picture is not shown.
    void setFormat(const BackdropFormat &format);
    /// Null if there is none.
    std::shared_ptr<const FittedPicture> pictureFor(const BackdropFormat &format);

private:
    struct Loaded {
        std::string path;
        Size decodedFor;
        std::shared_ptr<const Bitmap> picture;
        std::optional<BackdropFormat> format{}; // of `fitted`
        Fit fit = Fit::Cover;
        std::shared_ptr<const FittedPicture> fitted{};
    };

    struct Shared {
        std::optional<BackdropFormat> format;
        std::shared_ptr<const Loaded> loaded;
        Fit fit = Fit::Cover;
    };

    void load(const std::string &path);
    static std::shared_ptr<const Loaded> refitted(const Loaded &from, const BackdropFormat &format,
                                                  Fit fit);

    LoadedProperty location_;
    Synchronized<Shared> shared_;
    std::mutex setting_; // held by a thread that sets a property, while it fits the picture
};

} // namespace mrf
