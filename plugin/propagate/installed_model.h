// SPDX-License-Identifier: MIT

#pragma once

#include <filesystem>

#include <glib.h>

#include "base/module_directory.h"

namespace mrf {

constexpr const char *kPersonModelFile = "person.onnx";
constexpr const char *kObjectModelFile = "sam2.1-hiera-tiny.safetensors";
constexpr bool kHaveObjectRunner = MRF_HAVE_OBJECT_RUNNER;

/// The first file of this name beside the plugin or in a data directory, or an empty path.
inline std::filesystem::path findInstalledModel(const char *file)
{
    const std::filesystem::path name = std::filesystem::path("mrfpropagate") / file;
    std::vector paths{moduleDirectory() / file, g_get_user_data_dir() / name};
    for (const char *const *directory = g_get_system_data_dirs(); *directory; ++directory)
        paths.push_back(*directory / name);
    paths.push_back(MRF_DATA_DIR / name);
    const auto found = std::ranges::find_if(
        paths, [](const auto &path) { return g_file_test(path.c_str(), G_FILE_TEST_EXISTS); });
    return found == paths.end() ? "" : *found;
}

} // namespace mrf
