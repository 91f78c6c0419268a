// SPDX-License-Identifier: MIT

#include "loaded_property.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "property_text.h"

namespace mrf {

void LoadedProperty::get(GValue *value) const
{
    guarded(element_, [&] {
        const std::vector<Value> values = state_.get().values;
        g_value_set_string(value, values.empty() ? nullptr : values.back().text.c_str());
    });
}

void LoadedProperty::set(const GValue *value, int subject)
{
    guarded(element_, [&] {
        const Value next{g_value_get_string(value) ? g_value_get_string(value) : "", subject};
        const bool started = state_.with([&](State &state) {
            const bool replacesAll =
                std::exchange(state.loaded, state.started) || next.text.empty();
            std::erase_if(state.values,
                          [&](const Value &old) { return replacesAll || old.subject == subject; });
            if (!next.text.empty())
                state.values.push_back(next);
            return state.started;
        });
        if (next.text.empty())
            unload_();
        else if (started)
            load(next, false);
    });
}

bool LoadedProperty::start()
{
    const std::vector<Value> values = state_.with([](State &state) {
        state.started = state.loaded = true;
        return state.values;
    });
    const bool loaded =
        std::ranges::all_of(values, [this](const Value &value) { return load(value, true); });
    if (!loaded)
        stop();
    return loaded;
}

void LoadedProperty::stop()
{
    state_.with([](State &state) { state.started = false; });
    unload_();
}

bool LoadedProperty::load(const Value &value, bool atStart) const
{
    const std::string &text = value.text;
    std::string resolved = text;
    try {
        if (kind_ == Kind::Location)
            resolved = pathOfLocation(text);
        loader_(resolved, value.subject);
        return true;
    } catch (const std::exception &error) {
        const bool exists = g_file_test(resolved.c_str(), G_FILE_TEST_EXISTS);
        GstResourceError code =
            exists ? GST_RESOURCE_ERROR_OPEN_READ : GST_RESOURCE_ERROR_NOT_FOUND;
        if (dynamic_cast<const std::invalid_argument *>(&error))
            code = GST_RESOURCE_ERROR_SETTINGS;
        const GstPtr<char> name(g_filename_display_name(text.c_str()));
        gst_element_message_full(
            element_, atStart ? GST_MESSAGE_ERROR : GST_MESSAGE_WARNING, GST_RESOURCE_ERROR, code,
            g_strdup_printf("Could not read the %s \"%s\": %s.", role_, name.get(), error.what()),
            nullptr, __FILE__, GST_FUNCTION, __LINE__);
        return false;
    }
}

} // namespace mrf
