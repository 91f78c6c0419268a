// SPDX-License-Identifier: MIT

// Hides from LeakSanitizer what the system's libraries allocate while they load. GLib abandons its
// first table of quarks once that is full, and is stripped, so no suppression can name the place.

#include <sanitizer/lsan_interface.h>

namespace {

[[gnu::used, gnu::section(".preinit_array")]] void (*const kBeforeLibraries)() = __lsan_disable;

[[gnu::constructor(101)]] void afterLibraries()
{
    __lsan_enable();
}

} // namespace
