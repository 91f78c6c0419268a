// SPDX-License-Identifier: MIT

// Precompiled, since parsing these is half the work for most sources. Each source still includes
// what it needs.

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>
