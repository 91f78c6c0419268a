// SPDX-License-Identifier: MIT

#include "property_text.h"

#include <array>
#include <span>
#include <sstream>
#include <stdexcept>

#include "support.h"

namespace mrf {
namespace {

constexpr const char *kNumber = R"(([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?))";
constexpr const char *kOpen = R"(^\s*[(\[{<]*\s*)";
constexpr const char *kClose = R"(\s*,?\s*[)\]}>]*\s*$)";

/// The pattern's groups as numbers, if it matches.
bool matchNumbers(const std::string &pattern, const std::string &text, std::span<double> numbers)
{
    g_autoptr(GRegex) regex =
        g_regex_new(pattern.c_str(), G_REGEX_CASELESS, GRegexMatchFlags{}, nullptr);
    g_autoptr(GMatchInfo) match = nullptr;
    if (!g_utf8_validate(text.c_str(), -1, nullptr) ||
        !g_regex_match(regex, text.c_str(), GRegexMatchFlags{}, &match))
        return false;
    for (int i = 0; i < std::ssize(numbers); ++i)
        numbers[i] = g_ascii_strtod(GstPtr<char>(g_match_info_fetch(match, i + 1)).get(), nullptr);
    return true;
}

} // namespace

std::string pathOfLocation(const std::string &location)
{
    const char *text = location.c_str();
    if (g_file_test(text, G_FILE_TEST_EXISTS))
        return location;
    if (location.starts_with("~/"))
        return g_get_home_dir() + location.substr(1);
    const char *scheme = g_uri_peek_scheme(text);
    if (g_strcmp0(scheme, "file") != 0) {
        if (scheme && location.find("://") != std::string::npos)
            throw std::invalid_argument(
                "it must be a path or a file: URI; download the file first");
        return location;
    }
    char *host = nullptr;
    const GstPtr<char> path(g_filename_from_uri(text, &host, nullptr));
    const GstPtr<char> ownedHost(host);
    if (host && g_ascii_strcasecmp(host, "localhost") != 0 &&
        g_ascii_strcasecmp(host, g_get_host_name()) != 0)
        throw std::invalid_argument("the URI names another host; a local one starts with file:///");
    // People often put file:// before a path without escaping it.
    std::string unescaped = location.substr(std::min(location.size(), sizeof("file://") - 1));
    if (g_file_test(unescaped.c_str(), G_FILE_TEST_EXISTS) &&
        !(path && g_file_test(path.get(), G_FILE_TEST_EXISTS)))
        return unescaped;
    if (!path)
        throw std::invalid_argument("it is not a valid file: URI");
    return path.get();
}

Box parseBox(const std::string &text)
{
    const std::string number = kNumber;
    const std::string next = R"((?:\s*[,;]\s*|\s+))" + number;
    const std::string offset = R"(\s*(?:\+\s*|(?=-)))" + number;
    std::array<double, 4> numbers{};
    if (matchNumbers(kOpen + number + R"(\s*[x×]\s*)" + number + offset + offset + kClose, text,
                     numbers))
        std::rotate(numbers.begin(), numbers.begin() + 2, numbers.end());
    else if (!matchNumbers(kOpen + number + next + next + next + kClose, text, numbers))
        throw std::invalid_argument("it must be x,y,width,height or WxH+X+Y, in pixels");
    const auto [x, y, width, height] = numbers;
    if (!std::ranges::all_of(numbers, [](double value) { return std::abs(value) < kMaxPixel; }))
        throw std::invalid_argument("its x, y, width and height must be below a million pixels");
    if (width <= 0 || height <= 0)
        throw std::invalid_argument("its width and height must be positive");
    if (width < 1 || height < 1)
        throw std::invalid_argument(
            "its width and height must be in pixels, not in fractions of the frame");
    const auto nearest = [](double value) { return static_cast<int>(std::floor(value + 0.5)); };
    return {nearest(x), nearest(y), nearest(x + width), nearest(y + height)};
}

std::vector<Point> parsePoints(const std::string &text)
{
    const std::string pattern =
        std::string(kOpen) + kNumber + R"((?:\s*,\s*|\s+))" + kNumber + kClose;
    std::vector<Point> points;
    std::istringstream list(text);
    for (std::string part; std::getline(list >> std::ws, part, ';');) {
        std::array<double, 2> numbers{};
        if (!matchNumbers(pattern, part, numbers))
            throw std::invalid_argument("they must be x,y in pixels, with ; between points");
        const auto [x, y] = numbers;
        if (std::max(std::abs(x), std::abs(y)) >= kMaxPixel)
            throw std::invalid_argument("x and y must be below a million pixels");
        if (x > 0 && x < 1 && y > 0 && y < 1)
            throw std::invalid_argument("they must be in pixels, not in fractions of the frame");
        points.push_back({static_cast<float>(x), static_cast<float>(y)});
    }
    return points;
}

} // namespace mrf
