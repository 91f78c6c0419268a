// SPDX-License-Identifier: MIT

// A libFuzzer target for the decoder that MRF_FUZZED_DECODER names. See run.sh.

#include "io/decoders.h"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    using namespace mrf;
    // The signature chooses the decoder, so it is never given less.
    if (size < 2)
        return 0;
    if (MRF_FUZZED_DECODER == decodeTiff)
        orientationOfExif({data, size});
    // As a mask, and as a photo that is reduced. Small limits keep each run short.
    for (const std::optional<Size> frame : {std::optional<Size>(), std::optional(Size{40, 30})}) {
        try {
            BitmapBuilder builder({4096, 1 << 16, frame});
            MRF_FUZZED_DECODER(openMemory({data, size}).get(), builder);
            builder.finish();
        } catch (const BitmapError &) {
            break;
        }
    }
    return 0;
}
