// SPDX-License-Identifier: MIT

#include "cut/plane_codec.h"

#include <cstdio>
#include <memory>
#include <stdexcept>

#include <jpeglib.h>
#include <zlib.h>

#include "image/samples.h"

namespace mrf::tools::cut {
namespace {

constexpr int kQuality = 92;
constexpr const char *kFailed = "A temporary picture could not be stored or read.";

/// A libjpeg compressor or decompressor whose errors are exceptions.
template <typename Codec>
struct Jpeg : Codec {
    Jpeg() : Codec{}
    {
        this->err = jpeg_std_error(&errors);
        errors.error_exit = [](j_common_ptr) { throw std::runtime_error(kFailed); };
    }
    Jpeg(const Jpeg &) = delete;
    Jpeg &operator=(const Jpeg &) = delete;
    ~Jpeg() { jpeg_destroy(reinterpret_cast<j_common_ptr>(static_cast<Codec *>(this))); }

    jpeg_error_mgr errors{};
};

} // namespace

std::vector<uint8_t> encodeLossy(const PlaneU8 &plane)
{
    Jpeg<jpeg_compress_struct> jpeg;
    jpeg_create_compress(&jpeg);
    unsigned char *bytes = nullptr;
    unsigned long size = 0;
    jpeg_mem_dest(&jpeg, &bytes, &size);
    jpeg.image_width = plane.width();
    jpeg.image_height = plane.height();
    jpeg.input_components = 1;
    jpeg.in_color_space = JCS_GRAYSCALE;
    jpeg_set_defaults(&jpeg);
    jpeg_set_quality(&jpeg, kQuality, TRUE);
    jpeg_start_compress(&jpeg, TRUE);
    for (int y = 0; y < plane.height(); ++y) {
        auto *row = const_cast<uint8_t *>(plane.row(y));
        jpeg_write_scanlines(&jpeg, &row, 1);
    }
    jpeg_finish_compress(&jpeg);
    const std::unique_ptr<unsigned char, decltype(&std::free)> owner(bytes, std::free);
    return {bytes, bytes + size};
}

PlaneU8 decodeLossy(std::span<const uint8_t> bytes)
{
    Jpeg<jpeg_decompress_struct> jpeg;
    jpeg_create_decompress(&jpeg);
    jpeg_mem_src(&jpeg, bytes.data(), bytes.size());
    jpeg_read_header(&jpeg, TRUE);
    jpeg_start_decompress(&jpeg);
    PlaneU8 plane({static_cast<int>(jpeg.output_width), static_cast<int>(jpeg.output_height)}, 0);
    for (int y = 0; y < plane.height(); ++y) {
        uint8_t *row = plane.row(y);
        jpeg_read_scanlines(&jpeg, &row, 1);
    }
    return plane;
}

std::vector<uint8_t> encodeLossless(const PlaneU8 &plane)
{
    std::vector<uint8_t> packed(plane.size().area());
    copySamples(viewOf(plane), plane.size(), {packed.data(), plane.width()});
    uLongf size = compressBound(packed.size());
    std::vector<uint8_t> bytes(size);
    if (compress2(bytes.data(), &size, packed.data(), packed.size(), Z_BEST_SPEED) != Z_OK)
        throw std::runtime_error(kFailed);
    bytes.resize(size);
    return bytes;
}

PlaneU8 decodeLossless(std::span<const uint8_t> bytes, Size size)
{
    std::vector<uint8_t> packed(size.area());
    uLongf length = packed.size();
    if (uncompress(packed.data(), &length, bytes.data(), bytes.size()) != Z_OK)
        throw std::runtime_error(kFailed);
    return readSamples({packed.data(), size.width}, size);
}

} // namespace mrf::tools::cut
