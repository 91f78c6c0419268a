// SPDX-License-Identifier: MIT

#include "arguments.h"

#include <algorithm>
#include <array>
#include <vector>

#include "common/pipeline.h"

namespace mrf::tools::camera {
namespace {

constexpr const char *kDefaultStrength = "0.5";

struct Option {
    const char *name;
    const char *argument; // null for a switch
    const char *help;
};

constexpr std::array kOptions{
    Option{"blur", "[STRENGTH]", "Blur the background (the default); up to 1, or else 0.5"},
    Option{"image", "FILE", "Replace it with a picture, a folder's first, or a video that loops"},
    Option{"color", "COLOR", "Replace it with RRGGBB, or a name such as green"},
    Option{"fit", "HOW", "cover, contain, or auto, which shows all of a slide"},
    Option{"soften", "STRENGTH", "Put the image out of focus, from 0 to 1"},
    Option{"off", nullptr, "Show the camera as it is"},
    Option{"on", nullptr, "Hide the background again"},
    Option{"people", "N", "Keep up to N people in view, not only one"},
    Option{"follow", nullptr, "Pan and zoom to keep the people in frame"},
    Option{"no-follow", nullptr, "Show the whole frame"},
    Option{"quality", "PRESET", "fast, balanced or best"},
    Option{"list", nullptr, "List the cameras and their modes"},
    Option{"device", "DEVICE", "Use this camera, such as /dev/video2"},
    Option{"size", "WxH", "Use the camera's mode nearest this size"},
    Option{"fps", "N", "Use the camera's mode nearest this frame rate"},
    Option{"input", "FILE", "Use a video file in place of the camera"},
    Option{"window", nullptr, "Show the result in a window (the default)"},
    Option{"mirror", nullptr, "Mirror the window"},
    Option{"no-mirror", nullptr, "Do not mirror the window"},
    Option{"pipewire", nullptr, "Offer the result as a PipeWire camera"},
    Option{"loopback", "DEVICE", "Send the result to a v4l2loopback device"},
    Option{"output", "FILE", "Record the result as .mp4, .mov, .mkv or .webm"},
    Option{"sound", nullptr, "Record the microphone too, or the sound of --input"},
    Option{"remote", nullptr, "Give the other options to the camera that is running"},
    Option{"stop-recording", nullptr, "With --remote: finish the recording"},
    Option{"quit", nullptr, "With --remote: end that camera"},
    Option{"save", nullptr, "Keep the camera and the look for later runs"}};

using Group = std::vector<std::string>;

/// Of each, only one can apply.
const std::vector<Group> &exclusiveGroups()
{
    static const std::vector<Group> kGroups{
        {"blur", "image", "color"}, {"device", "input"},         {"off", "on"},
        {"follow", "no-follow"},    {"mirror", "no-mirror"},     {"input", "remote"},
        {"input", "fps"},           {"output", "stop-recording"}};
    return kGroups;
}

void checkTogether(const Values &values)
{
    const auto has = [&](const std::string &name) { return values.contains(name); };
    for (const Group &group : exclusiveGroups()) {
        std::string names;
        for (const std::string &name : group)
            names += (names.empty() ? "--" : name == group.back() ? " and --" : ", --") + name;
        if (std::ranges::count_if(group, has) > 1)
            throw Failure("Give only one of " + names + ".");
    }
    if (has("sound") && !has("output"))
        throw Failure("--sound needs --output.");
    for (const auto &[name, value] : values)
        if (value.empty())
            throw Failure("--" + name + " needs a value.");
}

gboolean storeValue(const char *name, const char *value, gpointer values, GError ** /*error*/)
{
    const char *absent = g_str_equal(name, "--blur") ? kDefaultStrength : "true";
    (*static_cast<Values *>(values))[name + 2] = value ? value : absent;
    return TRUE;
}

} // namespace

Values readArguments(int argc, char **argv)
{
    std::vector<GOptionEntry> entries;
    for (const auto &[name, argument, help] : kOptions) {
        const GOptionFlags flags = !argument            ? G_OPTION_FLAG_NO_ARG
                                   : argument[0] == '[' ? G_OPTION_FLAG_OPTIONAL_ARG
                                                        : G_OPTION_FLAG_FILENAME;
        entries.push_back({name, 0, flags, G_OPTION_ARG_CALLBACK,
                           reinterpret_cast<gpointer>(storeValue), help, argument});
    }
    entries.emplace_back();
    Values values;
    g_autoptr(GOptionContext) context = g_option_context_new(nullptr);
    g_option_context_set_summary(
        context, "Blurs or replaces the background behind the person at a camera, and\n"
                 "shows the result in a window. Ctrl-C stops it.");
    GOptionGroup *group = g_option_group_new(nullptr, nullptr, nullptr, &values, nullptr);
    g_option_group_add_entries(group, entries.data());
    g_option_context_set_main_group(context, group);
    GError *error = nullptr;
    if (!g_option_context_parse(context, &argc, &argv, &error))
        throw Failure(std::string(Owned<GError>(error)->message) + ".");
    if (argc > 1)
        throw Failure(std::string("Unexpected argument \"") + argv[1] + "\".");
    checkTogether(values);

    for (const auto &[given, name, value] : {std::array<std::string, 3>{"on", "off", "false"},
                                             {"no-follow", "follow", "false"},
                                             {"no-mirror", "mirror", "false"}})
        if (values.erase(given) > 0)
            values[name] = value;
    // These can only be meant for a camera that is running.
    if (values.contains("quit") || values.contains("stop-recording"))
        values["remote"] = "true";
    for (auto &[name, value] : values) {
        if (name == "image" || name == "input" || name == "output")
            value = valueOfPath(pathOf(value));
        else if (!g_utf8_validate(value.c_str(), -1, nullptr))
            throw Failure("The value of --" + name + " is not UTF-8.");
    }
    return values;
}

Values overlay(Values base, const Values &given)
{
    for (const auto &[name, value] : given) {
        for (const Group &group : exclusiveGroups())
            if (std::ranges::count(group, name) > 0)
                std::ranges::for_each(group, [&](const std::string &other) { base.erase(other); });
        // These two were for the last picture.
        if (name == "image")
            std::erase_if(base, [&](const auto &old) {
                return (old.first == "fit" || old.first == "soften") && !given.contains(old.first);
            });
        base[name] = value;
    }
    return base;
}

/// A shell does not expand the tilde in --image=~/beach.jpg, and file managers give URIs.
std::string pathOf(const std::string &value)
{
    if (value.starts_with("~/"))
        return g_get_home_dir() + value.substr(1);
    const Owned<char> path(g_filename_from_uri(value.c_str(), nullptr, nullptr));
    return path ? path.get() : value;
}

std::string valueOfPath(const std::string &path)
{
    std::string whole = g_path_is_absolute(path.c_str())
                            ? path
                            : Owned<char>(g_get_current_dir()).get() + ("/" + path);
    if (g_utf8_validate(whole.c_str(), -1, nullptr))
        return whole;
    return Owned<char>(g_filename_to_uri(whole.c_str(), nullptr, nullptr)).get();
}

} // namespace mrf::tools::camera
