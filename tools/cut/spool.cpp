// SPDX-License-Identifier: MIT

#include "cut/spool.h"

#include <fcntl.h>
#include <unistd.h>

#include "common/program.h"

namespace mrf::tools::cut {
namespace {

int openNameless(const std::filesystem::path &folder)
{
    std::string name = folder / ".mrf-cut-XXXXXX";
    const int file = mkostemp(name.data(), O_CLOEXEC);
    if (file < 0)
        throw Failure("No file can be made in \"" + folder.string() + "\": " + g_strerror(errno) +
                      ".");
    unlink(name.c_str());
    return file;
}

} // namespace

Spool::Spool(const std::filesystem::path &folder) : folder_(folder), file_(openNameless(folder)) {}

void Spool::fail() const
{
    throw Failure("The temporary file in \"" + folder_.string() +
                  "\" has failed: " + g_strerror(errno) + ".");
}

Spool::Entry Spool::append(std::span<const uint8_t> bytes)
{
    const Entry entry{end_, bytes.size()};
    while (!bytes.empty()) {
        const ssize_t written = pwrite(file_.get(), bytes.data(), bytes.size(), end_);
        if (written < 0)
            fail();
        end_ += written;
        bytes = bytes.subspan(written);
    }
    return entry;
}

std::vector<uint8_t> Spool::read(Entry entry) const
{
    std::vector<uint8_t> bytes(entry.size);
    if (pread(file_.get(), bytes.data(), entry.size, entry.offset) != std::ssize(bytes))
        fail();
    return bytes;
}

} // namespace mrf::tools::cut
