// SPDX-License-Identifier: MIT

#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace mrf::tools::cut {

/// The name of numbered pictures, such as shot/frame%05d.png.
class NamePattern {
public:
    /// Nothing unless the file's own name has a %d.
    static std::optional<NamePattern> of(const std::string &path);

    std::filesystem::path pathOf(int number) const;
    /// Nothing if this is not one of its files' names.
    std::optional<int> numberIn(const std::string &name) const;
    /// Of the files that exist, in order.
    std::vector<int> numbers() const;

private:
    std::filesystem::path folder_;
    std::string before_;
    std::string after_;
    size_t digits_ = 0;
};

} // namespace mrf::tools::cut
