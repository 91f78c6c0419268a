// SPDX-License-Identifier: MIT

#pragma once

#include <optional>
#include <span>

#include "io/tiff_directory.h"
#include "io/tiff_fax.h"

namespace mrf {

/// Decompresses the strips or tiles of one TIFF image. Errors are thrown as BitmapError.
class TiffDecompressor {
public:
    explicit TiffDecompressor(const TiffDirectory &tiff);

    /// The other methods ignore the predictor tag.
    bool usesPredictor() const;

    /// Fills `out` with rows of `width` pixels.
    void operator()(std::vector<uint8_t> in, int width, size_t rowBytes,
                    std::span<uint8_t> out) const;

private:
    uint32_t compression_;
    bool lowestBitFirst_;
    bool isYCbCr_;
    std::vector<uint8_t> jpegTables_;
    std::optional<FaxCoding> fax_;
};

} // namespace mrf
