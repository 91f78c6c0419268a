// SPDX-License-Identifier: MIT

#include "cut/sequence.h"

#include <algorithm>
#include <regex>

#include "common/option_values.h"

namespace mrf::tools::cut {

std::optional<NamePattern> NamePattern::of(const std::string &path)
{
    const std::string name = std::filesystem::path(path).filename();
    std::smatch match;
    if (!std::regex_search(name, match, std::regex("%0?([0-9]?)d")))
        return std::nullopt;
    NamePattern pattern;
    pattern.folder_ = std::filesystem::absolute(path).parent_path();
    pattern.before_ = match.prefix();
    pattern.after_ = match.suffix();
    pattern.digits_ = numberOf(match[1], 0, 9).value_or(0);
    return pattern;
}

std::filesystem::path NamePattern::pathOf(int number) const
{
    std::string digits = std::to_string(number);
    digits.insert(0, std::max(digits_, digits.size()) - digits.size(), '0');
    return folder_ / (before_ + digits + after_);
}

std::optional<int> NamePattern::numberIn(const std::string &name) const
{
    if (name.size() <= before_.size() + after_.size())
        return std::nullopt;
    const std::optional<int> number = numberOf(
        name.substr(before_.size(), name.size() - before_.size() - after_.size()), 0, G_MAXINT);
    return number && pathOf(*number).filename() == name ? number : std::nullopt;
}

std::vector<int> NamePattern::numbers() const
{
    std::vector<int> found;
    std::error_code ignored;
    for (const auto &entry : std::filesystem::directory_iterator(folder_, ignored))
        if (const std::optional<int> number = numberIn(entry.path().filename()))
            found.push_back(*number);
    std::ranges::sort(found);
    return found;
}

} // namespace mrf::tools::cut
