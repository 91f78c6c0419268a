# SPDX-License-Identifier: MIT
"""Writes the kinds of TIFF that Pillow cannot."""

import struct
import zlib

import numpy as np


def encoded(block, order, bits, predictor):
    """The bytes of a strip or tile, which is [row][column][channel]."""
    rows, _, channels = block.shape
    if predictor == 3:
        planes = block.astype(block.dtype.newbyteorder(">")).view("u1").reshape(rows, -1, bits // 8)
        stream = planes.transpose(0, 2, 1).reshape(rows, -1, channels)
        return np.diff(stream, axis=1, prepend=np.uint8(0)).tobytes()
    if predictor == 2:
        block = np.diff(block, axis=1, prepend=block.dtype.type(0))
    if bits != 8 * block.itemsize:
        digits = block.reshape(rows, -1, 1) >> np.arange(bits)[::-1] & 1
        return np.packbits(digits.reshape(rows, -1), axis=1).tobytes()
    return block.astype(block.dtype.newbyteorder(order)).tobytes()


def old_lzw(data):
    """Literal codes only, packed from the lowest bit and growing as they did before TIFF 6."""
    packed, length = 0, 0
    for start in range(0, len(data), 1000):
        packed |= 256 << length
        length += 11 if start else 9
        for index, byte in enumerate(data[start:start + 1000]):
            packed |= byte << length
            length += max((257 + index).bit_length(), 9)
    return packed.to_bytes(length // 8 + 2, "little")


COMPRESSORS = {1: bytes, 5: old_lzw, 8: zlib.compress}


def tiff(pixels, order="<", bits=None, big=False, planar=False, tile=None, predictor=1,
         compression=8, tags=None):
    """`tags` adds or replaces entries, as lists of integers."""
    pixels = np.atleast_3d(pixels)
    height, width, channels = pixels.shape
    bits = bits or 8 * pixels.itemsize
    across, down = (tile, tile) if tile else (width, 40)
    if tile:
        pixels = np.pad(pixels, ((0, -height % tile), (0, -width % tile), (0, 0)))
    word, size = ("Q", 8) if big else ("I", 4)
    body, offsets, counts = bytearray(2 * size), [], []
    for plane in np.dsplit(pixels, channels if planar else 1):
        for top in range(0, height, down):
            for left in range(0, width, across):
                block = np.ascontiguousarray(plane[top:top + down, left:left + across])
                data = COMPRESSORS.get(compression, bytes)(encoded(block, order, bits, predictor))
                if (tags or {}).get(266) == [2]:
                    data = np.packbits(np.unpackbits(np.frombuffer(data, "u1")), bitorder="little")
                offsets.append(len(body))
                counts.append(len(data))
                body += bytes(data)
    entries = {256: [width], 257: [height], 258: [bits] * channels, 259: [compression],
               262: [2 if channels > 2 else 1], 277: [channels], 284: [1 + planar],
               317: [predictor], 339: ["uif".index(pixels.dtype.kind) + 1]}
    entries |= ({322: [tile], 323: [tile], 324: offsets, 325: counts} if tile
                else {273: offsets, 278: [down], 279: counts}) | (tags or {})
    directory = struct.pack(order + ("Q" if big else "H"), len(entries))
    for tag, values in sorted(entries.items()):
        field = struct.pack(f"{order}{len(values)}I", *values)
        if len(field) > size:
            field, body = struct.pack(order + word, len(body)), body + field
        directory += struct.pack(f"{order}HH{word}", tag, 4, len(values)) + field.ljust(size, b"\0")
    version = struct.pack(order + "HHH", 43, 8, 0) if big else struct.pack(order + "H", 42)
    body[:2 * size] = (b"II" if order == "<" else b"MM") + version + struct.pack(order + word,
                                                                                 len(body))
    return bytes(body) + directory + bytes(size)
