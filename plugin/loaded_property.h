// SPDX-License-Identifier: MIT

#pragma once

#include <functional>
#include <string>

#include "support.h"

namespace mrf {

/// A string property that must be loaded or parsed: a file name, or a box. That happens when the
/// element starts, where a failure is an error, and whenever the property is set after that, where
/// it is a warning. All methods are thread-safe.
class LoadedProperty {
public:
    /// A location becomes a path before the loader gets it.
    enum class Kind { Location, Text };

    /// Loads the text, or throws. std::invalid_argument means that the text itself is invalid.
    using Loader = std::function<void(const std::string &text, bool atStart)>;

    /// `role` names the property's content in messages, such as "mask".
    LoadedProperty(GstElement *element, const char *role, Loader loader, Kind kind = Kind::Location)
        : element_(element), role_(role), loader_(std::move(loader)), kind_(kind)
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
    Kind kind_;
    Synchronized<State> state_;
};

} // namespace mrf
