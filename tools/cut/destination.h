// SPDX-License-Identifier: MIT

#pragma once

#include "cut/sequence.h"

namespace mrf::tools::cut {

/// Where the output goes. It is written in a hidden folder beside that, which is always removed,
/// and takes its real name only when it is whole.
class Destination {
public:
    /// Throws Failure if nothing can be written there.
    Destination(const std::string &name, bool isNumbered);
    Destination(const Destination &) = delete;
    Destination &operator=(const Destination &) = delete;
    ~Destination();

    const std::filesystem::path &folder() const { return temporary_; }
    /// Where to write the file, or the picture with this number.
    std::filesystem::path temporaryPath(int number = 0) const;

    /// Throws Failure if writing the output could replace this file, which is to be kept as `role`.
    void checkIsNot(const std::filesystem::path &other, const std::string &role) const;
    void checkSpace(double bytes) const;

    void commit() const;

private:
    std::optional<NamePattern> pattern_;
    std::filesystem::path path_;
    std::filesystem::path temporary_;
};

} // namespace mrf::tools::cut
