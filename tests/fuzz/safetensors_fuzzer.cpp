// SPDX-License-Identifier: MIT

// A libFuzzer target for the reader of safetensors files. See run.sh.

#include <stdexcept>

#include <sys/mman.h>
#include <unistd.h>

#include "object/safetensors.h"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const int kFile = memfd_create("model", 0);
    if (ftruncate(kFile, 0) != 0 || pwrite(kFile, data, size, 0) != static_cast<ssize_t>(size))
        return -1;
    try {
        mrf::SafetensorsFile(kFile).read("weight", 6);
    } catch (const std::runtime_error &) {
        // A refusal is a right result.
    }
    return 0;
}
