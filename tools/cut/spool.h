// SPDX-License-Identifier: MIT

#pragma once

#include <filesystem>
#include <span>
#include <vector>

#include "detect/model/child_process.h"

namespace mrf::tools::cut {

/// Holds what would make memory grow with the video's length. Its file has no name, so it is gone
/// however the program ends. One thread may append while others read.
class Spool {
public:
    struct Entry {
        off_t offset = 0;
        size_t size = 0;
    };

    explicit Spool(const std::filesystem::path &folder);

    Entry append(std::span<const uint8_t> bytes);
    std::vector<uint8_t> read(Entry entry) const;

private:
    [[noreturn]] void fail() const;

    std::filesystem::path folder_;
    Descriptor file_;
    off_t end_ = 0;
};

} // namespace mrf::tools::cut
