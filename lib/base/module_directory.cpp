// SPDX-License-Identifier: MIT

#include "base/module_directory.h"

#include <dlfcn.h>

namespace mrf {
namespace {

std::filesystem::path locateModule()
{
    Dl_info self{};
    if (!dladdr(reinterpret_cast<void *>(&locateModule), &self))
        return {};
    std::error_code error;
    return std::filesystem::canonical(self.dli_fname, error).parent_path();
}

// Resolved at load time, since the plugin's path may be relative and the host may change directory.
std::filesystem::path located = locateModule();

} // namespace

const std::filesystem::path &moduleDirectory()
{
    return located;
}

void setModuleDirectory(std::filesystem::path directory)
{
    located = std::move(directory);
}

} // namespace mrf
