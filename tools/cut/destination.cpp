// SPDX-License-Identifier: MIT

#include "cut/destination.h"

#include <unistd.h>

#include "common/program.h"

namespace mrf::tools::cut {
namespace {

namespace fs = std::filesystem;

std::string sizeText(double bytes)
{
    return Owned<char>(g_format_size(static_cast<guint64>(bytes))).get();
}

} // namespace

Destination::Destination(const std::string &name, bool isNumbered)
    : pattern_(isNumbered ? NamePattern::of(name) : std::nullopt)
{
    std::error_code error;
    path_ = fs::weakly_canonical(fs::absolute(name), error);
    const std::string problem = "\"" + name + "\" cannot be written: ";
    if (error)
        throw Failure(problem + error.message() + ".");
    if (fs::exists(path_, error) && !fs::is_regular_file(path_, error))
        throw Failure(problem + "it is not a file.");
    if (fs::exists(path_, error) && access(path_.c_str(), W_OK) != 0)
        throw Failure(problem + g_strerror(errno) + ".");
    if (!fs::is_directory(path_.parent_path(), error))
        throw Failure(problem + "its folder does not exist.");
    std::string folder = path_.parent_path() / ".mrf-cut-XXXXXX";
    if (!mkdtemp(folder.data()))
        throw Failure(problem + g_strerror(errno) + ".");
    temporary_ = folder;
}

Destination::~Destination()
{
    std::error_code ignored;
    fs::remove_all(temporary_, ignored);
}

fs::path Destination::temporaryPath(int number) const
{
    return temporary_ / (pattern_ ? pattern_->pathOf(number) : path_).filename();
}

void Destination::checkIsNot(const fs::path &other, const std::string &role) const
{
    std::error_code ignored;
    const fs::path whole = fs::weakly_canonical(fs::absolute(other), ignored);
    const bool isAmong = pattern_ && whole.parent_path() == path_.parent_path() &&
                         pattern_->numberIn(whole.filename());
    if (isAmong || whole == path_ || fs::equivalent(other, path_, ignored))
        throw Failure("The output would replace " + role + ", \"" + other.string() + "\".");
}

void Destination::checkSpace(double bytes) const
{
    std::error_code error;
    const auto free = static_cast<double>(fs::space(temporary_, error).available);
    if (!error && free < bytes)
        throw Failure("There is not enough space in \"" + path_.parent_path().string() +
                      "\". This needs at least " + sizeText(bytes) + ", and " + sizeText(free) +
                      " is free.");
}

void Destination::commit() const
{
    const std::vector<fs::path> files(fs::directory_iterator(temporary_), {});
    for (const fs::path &file : files) {
        const fs::path target = path_.parent_path() / file.filename();
        std::error_code error;
        if (const fs::file_status old = fs::status(target, error); fs::is_regular_file(old))
            fs::permissions(file, old.permissions(), error);
        fs::rename(file, target, error);
        if (error)
            throw Failure("\"" + target.string() + "\" cannot be written: " + error.message() +
                          ".");
    }
}

} // namespace mrf::tools::cut
