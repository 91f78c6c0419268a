// SPDX-License-Identifier: MIT

#include "common/option_values.h"

#include <algorithm>
#include <map>

namespace mrf::tools {

void refuse(const std::string &name, const std::string &wanted, const std::string &text)
{
    throw Failure("--" + name + " takes " + wanted + ", not \"" + text + "\".");
}

double parseStrength(const std::string &name, const std::string &text, bool mayBeZero)
{
    char *end = nullptr;
    const double strength = g_ascii_strtod(text.c_str(), &end);
    if (text.empty() || *end || !(strength >= 0 && strength <= 1) || (strength == 0 && !mayBeZero))
        refuse(name, mayBeZero ? "a strength from 0 to 1" : "a strength above 0 and up to 1", text);
    return strength;
}

guint parseColour(const std::string &text)
{
    const std::map<std::string, guint> names{
        {"black", 0x000000}, {"blue", 0x0000ff},    {"gray", 0x808080}, {"green", 0x00ff00},
        {"grey", 0x808080},  {"magenta", 0xff00ff}, {"red", 0xff0000},  {"white", 0xffffff}};
    std::string digits = Owned<char>(g_ascii_strdown(text.c_str(), -1)).get();
    if (const auto named = names.find(digits); named != names.end())
        return named->second;
    digits.erase(0, digits.starts_with('#') ? 1 : 0);
    digits.erase(0, digits.starts_with("0x") ? 2 : 0);
    if ((digits.size() != 6 && digits.size() != 8) ||
        digits.find_first_not_of("0123456789abcdef") != std::string::npos)
        throw Failure("--color takes RRGGBB in hexadecimal, or a name such as green, not \"" +
                      text + "\".");
    return static_cast<guint>(std::stoul(digits, nullptr, 16));
}

std::optional<int> numberOf(const std::string &text, int least, int most)
{
    guint64 number = 0;
    if (!g_ascii_string_to_unsigned(text.c_str(), 10, least, most, &number, nullptr))
        return std::nullopt;
    return static_cast<int>(number);
}

int parseCount(const std::string &name, const std::string &text, int most)
{
    if (const std::optional<int> count = numberOf(text, 1, most))
        return *count;
    refuse(name, "a number from 1 to " + std::to_string(most), text);
}

ptrdiff_t parseChoice(const std::string &name, const std::string &text,
                      const std::vector<std::string> &choices)
{
    const auto found = std::ranges::find(choices, text);
    if (found != choices.end())
        return found - choices.begin();
    std::string all;
    for (const std::string &choice : choices)
        all += (all.empty() ? "" : choice == choices.back() ? " or " : ", ") + choice;
    refuse(name, all, text);
}

} // namespace mrf::tools
