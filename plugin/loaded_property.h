// SPDX-License-Identifier: MIT

#pragma once

#include <functional>
#include <string>

#include "support.h"

namespace mrf {

/// A string property that has to be loaded to be of use: the name of a file, or a box. That happens
/// when the element starts, where a failure is an error, and whenever the property is set after
/// that, where it is a warning. Any thread may call anything.
class LoadedProperty {
public:
    /// Puts the text to use, or throws: std::invalid_argument if the text itself is at fault.
    using Loader = std::function<void(const std::string &text, bool atStart)>;

    /// `role` is what messages call the thing.
    LoadedProperty(GstElement *element, const char *role, Loader loader)
        : element_(element), role_(role), loader_(std::move(loader))
    {
    }

    void get(GValue *value) const;
    void set(const GValue *value);

    bool start();
    void stop();

private:
    struct State {
        std::string text;
        bool started = false;
    };

    bool load(const std::string &text, bool atStart) const;

    GstElement *element_;
    const char *role_;
    Loader loader_;
    Synchronized<State> state_;
};

} // namespace mrf
