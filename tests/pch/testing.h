// SPDX-License-Identifier: MIT

// Precompiled for the tests, as lib/pch/standard.h is for the plugin.

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <functional>
#include <future>
#include <random>

#include <gtest/gtest.h>
