// SPDX-License-Identifier: MIT

#pragma once

#include <functional>
#include <string>
#include <vector>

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
    using Loader = std::function<void(const std::string &text, int subject)>;

    /// `role` names the property's content in messages, such as "mask".
    LoadedProperty(GstElement *element, const char *role, Loader loader, Kind kind = Kind::Location)
        : element_(element), role_(role), loader_(std::move(loader)), kind_(kind)
    {
    }

    /// For a file that stays in use: `unload` is called when the property is emptied or stops.
    LoadedProperty(GstElement *element, const char *role, Loader loader,
                   std::function<void()> unload)
        : element_(element), role_(role), loader_(std::move(loader)), unload_(std::move(unload))
    {
    }

    void get(GValue *value) const;
    /// Before the start, it keeps a text for each `subject`, and then loads them all.
    void set(const GValue *value, int subject = 0);

    bool start();
    void stop();

private:
    struct Value {
        std::string text;
        int subject;
    };

    struct State {
        std::vector<Value> values; // oldest first
        bool loaded = false;       // the next value then replaces them all
        bool started = false;
    };

    bool load(const Value &value, bool atStart) const;

    GstElement *element_;
    const char *role_;
    Loader loader_;
    std::function<void()> unload_ = [] {};
    Kind kind_ = Kind::Location;
    Synchronized<State> state_;
};

} // namespace mrf
