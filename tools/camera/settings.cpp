// SPDX-License-Identifier: MIT

#include "settings.h"

#include <array>
#include <filesystem>

#include "common/pipeline.h"
#include "options.h"

namespace mrf::tools::camera {
namespace {

constexpr int kVersion = 1;
constexpr const char *kGroup = "camera";
// Not "off": a camera that starts with the session must not show the room.
constexpr std::array kKeys{"device", "size",  "fps", "quality", "people", "blur",
                           "image",  "color", "fit", "soften",  "mirror", "follow"};

std::filesystem::path settingsPath()
{
    return std::filesystem::path(g_get_user_config_dir()) / "mrfpropagate/camera.conf";
}

Values read(const std::filesystem::path &path)
{
    const Owned<GKeyFile> file(g_key_file_new());
    GError *error = nullptr;
    if (!std::filesystem::is_regular_file(path))
        throw Failure("It is not a file.");
    if (!g_key_file_load_from_file(file.get(), path.c_str(), G_KEY_FILE_NONE, &error))
        throw Failure(Owned<GError>(error)->message);
    const int version = g_key_file_get_integer(file.get(), kGroup, "version", nullptr);
    if (version != kVersion)
        throw Failure(version > kVersion ? "It is from a later release." : "It has no version.");
    Values values;
    for (const char *key : kKeys)
        if (const Owned<char> value{g_key_file_get_string(file.get(), kGroup, key, nullptr)})
            values[key] = value.get();
    const Options options(values);
    if (const std::string &image = options.background.image;
        !image.empty() && !std::filesystem::exists(image)) {
        warn("The saved picture " + image + " has gone, so the background is blurred.");
        values.erase("image");
    }
    return values;
}

} // namespace

Values loadSettings()
{
    const std::filesystem::path path = settingsPath();
    if (!g_file_test(path.c_str(), G_FILE_TEST_EXISTS))
        return {};
    try {
        return read(path);
    } catch (const std::exception &error) {
        warn("The settings in " + path.string() + " are ignored: " + error.what());
        return {};
    }
}

void saveSettings(const Values &values)
{
    const Owned<GKeyFile> file(g_key_file_new());
    g_key_file_set_integer(file.get(), kGroup, "version", kVersion);
    for (const char *key : kKeys)
        if (values.contains(key))
            g_key_file_set_string(file.get(), kGroup, key, values.at(key).c_str());
    const std::filesystem::path path = settingsPath();
    g_mkdir_with_parents(path.parent_path().c_str(), 0700);
    GError *error = nullptr;
    if (!g_key_file_save_to_file(file.get(), path.c_str(), &error))
        throw Failure("Cannot save " + path.string() + ": " + Owned<GError>(error)->message + ".");
}

} // namespace mrf::tools::camera
