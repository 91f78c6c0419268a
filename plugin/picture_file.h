// SPDX-License-Identifier: MIT

#pragma once

#include <functional>
#include <string>

#include "support.h"

namespace mrf {

/// A property that names a picture file, or holds other text that may prove useless. It is read
/// when the element starts, where a failure is an error, and whenever the property is set after
/// that, where it is a warning. Any thread may call anything.
class PictureFile {
public:
    /// Reads the file and puts it to use, or throws.
    using Loader = std::function<void(const std::string &path, bool atStart)>;

    /// `role` is what messages call the picture.
    PictureFile(GstElement *element, const char *role, Loader loader)
        : element_(element), role_(role), loader_(std::move(loader))
    {
    }

    void get(GValue *value) const;
    void set(const GValue *value);

    bool start();
    void stop();

private:
    struct State {
        std::string path;
        bool started = false;
    };

    bool load(const std::string &path, bool atStart) const;

    GstElement *element_;
    const char *role_;
    Loader loader_;
    Shared<State> state_;
};

} // namespace mrf
