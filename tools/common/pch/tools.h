// SPDX-License-Identifier: MIT

// Precompiled.

#include <algorithm>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include <gio/gio.h>
#include <gst/gst.h>
