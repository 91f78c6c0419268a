// SPDX-License-Identifier: MIT

#pragma once

#include <optional>
#include <vector>

#include "common/program.h"

// Reads the values of options. `name` is the option's, without its dashes, for the Failure.

namespace mrf::tools {

[[noreturn]] void refuse(const std::string &name, const std::string &wanted,
                         const std::string &text);

std::optional<int> numberOf(const std::string &text, int least, int most);

int parseCount(const std::string &name, const std::string &text, int most);
double parseStrength(const std::string &name, const std::string &text, bool mayBeZero);
/// As 0xRRGGBB.
guint parseColour(const std::string &text);
/// The position of `text` among `choices`.
ptrdiff_t parseChoice(const std::string &name, const std::string &text,
                      const std::vector<std::string> &choices);

} // namespace mrf::tools
