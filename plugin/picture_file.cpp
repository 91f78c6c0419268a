// SPDX-License-Identifier: MIT

#include "picture_file.h"

#include <stdexcept>

namespace mrf {

void PictureFile::get(GValue *value) const
{
    guarded(element_, [&] {
        const std::string path = state_.get().path;
        g_value_set_string(value, path.empty() ? nullptr : path.c_str());
    });
}

void PictureFile::set(const GValue *value)
{
    guarded(element_, [&] {
        const std::string path = g_value_get_string(value) ? g_value_get_string(value) : "";
        const bool started = state_.with([&](State &state) {
            state.path = path;
            return state.started;
        });
        if (started)
            load(path, false);
    });
}

bool PictureFile::start()
{
    const std::string path = state_.with([](State &state) {
        state.started = true;
        return state.path;
    });
    const bool loaded = load(path, true);
    if (!loaded)
        stop();
    return loaded;
}

void PictureFile::stop()
{
    state_.with([](State &state) { state.started = false; });
}

bool PictureFile::load(const std::string &path, bool atStart) const
{
    try {
        if (!path.empty())
            loader_(path, atStart);
        return true;
    } catch (const std::exception &error) {
        const bool exists = g_file_test(path.c_str(), G_FILE_TEST_EXISTS);
        GstResourceError code =
            exists ? GST_RESOURCE_ERROR_OPEN_READ : GST_RESOURCE_ERROR_NOT_FOUND;
        if (dynamic_cast<const std::invalid_argument *>(&error))
            code = GST_RESOURCE_ERROR_SETTINGS;
        const Ref<char> name(g_filename_display_name(path.c_str()));
        gst_element_message_full(
            element_, atStart ? GST_MESSAGE_ERROR : GST_MESSAGE_WARNING, GST_RESOURCE_ERROR, code,
            g_strdup_printf("Could not read the %s \"%s\": %s.", role_, name.get(), error.what()),
            nullptr, __FILE__, GST_FUNCTION, __LINE__);
        return false;
    }
}

} // namespace mrf
