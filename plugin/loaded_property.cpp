// SPDX-License-Identifier: MIT

#include "loaded_property.h"

#include <stdexcept>

#include "property_text.h"

namespace mrf {

void LoadedProperty::get(GValue *value) const
{
    guarded(element_, [&] {
        const std::string text = state_.get().text;
        g_value_set_string(value, text.empty() ? nullptr : text.c_str());
    });
}

void LoadedProperty::set(const GValue *value)
{
    guarded(element_, [&] {
        const std::string text = g_value_get_string(value) ? g_value_get_string(value) : "";
        const bool started = state_.with([&](State &state) {
            state.text = text;
            return state.started;
        });
        if (started)
            load(text, false);
    });
}

bool LoadedProperty::start()
{
    const std::string text = state_.with([](State &state) {
        state.started = true;
        return state.text;
    });
    const bool loaded = load(text, true);
    if (!loaded)
        stop();
    return loaded;
}

void LoadedProperty::stop()
{
    state_.with([](State &state) { state.started = false; });
}

bool LoadedProperty::load(const std::string &text, bool atStart) const
{
    std::string resolved = text;
    try {
        if (kind_ == Kind::Location)
            resolved = pathOfLocation(text);
        if (!text.empty())
            loader_(resolved, atStart);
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
