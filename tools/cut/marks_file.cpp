// SPDX-License-Identifier: MIT

#include "cut/marks_file.h"

#include <sstream>

#include "common/program.h"

namespace mrf::tools::cut {
namespace {

namespace fs = std::filesystem;

constexpr const char *kVersion = "1";
constexpr const char *kBlanks = " \t\r";
constexpr uintmax_t kMaxBytes = 16 << 20;

/// Windows programs start a file with a byte order mark, and some write UTF-16.
std::string textOf(const std::string &path)
{
    std::error_code ignored;
    if (!fs::is_regular_file(path, ignored) || fs::file_size(path, ignored) > kMaxBytes)
        throw Failure("\"" + path + "\" is not a file of marks.");
    char *bytes = nullptr;
    gsize size = 0;
    GError *error = nullptr;
    if (!g_file_get_contents(path.c_str(), &bytes, &size, &error))
        throw Failure(std::string(Owned<GError>(error)->message) + ".");
    std::string text(Owned<char>(bytes).get(), size);
    if (text.starts_with("\xff\xfe") || text.starts_with("\xfe\xff"))
        if (const Owned<char> utf8{g_convert(text.data(), std::ssize(text), "UTF-8", "UTF-16",
                                             nullptr, nullptr, nullptr)})
            text = utf8.get();
    return text.starts_with("\xef\xbb\xbf") ? text.substr(3) : text;
}

std::string trimmed(const std::string &text)
{
    const size_t first = text.find_first_not_of(kBlanks);
    return first == std::string::npos
               ? ""
               : text.substr(first, text.find_last_not_of(kBlanks) - first + 1);
}

fs::path folderOf(const std::string &path)
{
    return fs::weakly_canonical(fs::absolute(path).parent_path());
}

std::string locateMask(std::string name, const fs::path &folder)
{
    std::error_code ignored;
    if (!fs::exists(folder / name, ignored))
        std::ranges::replace(name, '\\', '/');
    return name.empty() ? name : (folder / name).string();
}

} // namespace

Marks readMarksFile(const std::string &path)
{
    if (!g_file_test(path.c_str(), G_FILE_TEST_EXISTS))
        return {};
    MarkParser parser;
    std::istringstream lines(textOf(path));
    int number = 0;
    for (std::string line; std::getline(lines, line);) {
        const std::string origin = path + ", line " + std::to_string(++number) + ": ";
        line = trimmed(line);
        if (line.empty() || line[0] == '#')
            continue;
        const size_t blank = std::min(line.find_first_of(kBlanks), line.size());
        const std::string name = line.substr(0, blank);
        const std::string value = trimmed(line.substr(blank));
        try {
            if (name == "version" && value != kVersion)
                throw Failure("This mrf-cut reads version 1 of marks files, not \"" + value +
                              "\".");
            if (name != "version" &&
                !parser.parse(name, name == "mask" ? locateMask(value, folderOf(path)) : value,
                              origin))
                throw Failure("\"" + name.substr(0, 40) +
                              "\" is none of at, subject, point, not, box, mask and person.");
        } catch (const Failure &error) {
            throw Failure(origin + error.what());
        }
    }
    return parser.marks();
}

void writeMarksFile(const std::string &path, const Marks &marks)
{
    std::string text = std::string("# Marks for mrf-cut\nversion ") + kVersion + "\n";
    const Mark *last = nullptr;
    for (const Mark &mark : marks) {
        if (!last || mark.subject != last->subject)
            text += "subject " + std::to_string(mark.subject) + "\n";
        if (!last || mark.at != last->at)
            text += "at " + mark.at.text() + "\n";
        const std::string value = mark.kind == Mark::Kind::Mask
                                      ? fs::proximate(mark.path, folderOf(path)).string()
                                      : mark.value();
        if (value.find('\n') != std::string::npos)
            throw Failure("A marks file cannot name a mask with a line break in its name.");
        text += trimmed(mark.name() + " " + value) + "\n";
        last = &mark;
    }
    GError *error = nullptr;
    if (!g_file_set_contents(fs::weakly_canonical(path).c_str(), text.data(), std::ssize(text),
                             &error))
        throw Failure("The marks cannot be saved in \"" + path +
                      "\": " + Owned<GError>(error)->message + ".");
}

} // namespace mrf::tools::cut
