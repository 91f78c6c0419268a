# SPDX-License-Identifier: MIT
"""Saves one disc, the test scene's subject, in every common encoding. Takes a directory."""

import struct
import sys
import zlib
from itertools import groupby
from pathlib import Path

import numpy as np
from PIL import Image

import make_photos
from tiff_writer import tiff

WIDTH, HEIGHT = 128, 96
folder = Path(sys.argv[1])
for kind in ("exact", "soft", "odd", "bad", "labels"):
    (folder / kind).mkdir(parents=True, exist_ok=True)


def coverage(scale=1, centre=(40, 48)):
    y, x = (np.mgrid[: HEIGHT * scale, : WIDTH * scale] + 0.5) / scale
    return np.clip(0.5 + (20 - np.hypot(x - centre[0], y - centre[1])) * scale, 0, 1)


def save(name, pixels, dtype="u1", **options):
    Image.fromarray(np.asarray(pixels).astype(dtype)).save(folder / name, **options)


def paletted(labels, colours):
    image = Image.fromarray(labels.astype("u1"), "P")
    image.putpalette([channel for colour in colours for channel in colour])
    return image


def bmp(rows, bits, compression=0, extra=b"", height=HEIGHT, width=WIDTH):
    start = 54 + len(extra)
    colours = len(extra) // 4 if bits <= 8 else 0
    header = struct.pack("<IiiHHI12xI4x", 40, width, height, 1, bits, compression, colours)
    return b"BM" + struct.pack("<III", start + len(rows), 0, start) + header + extra + rows


def png(width, height, rows, depth=8, colour=0):
    def chunk(kind, data):
        body = kind + data
        return struct.pack(">I", len(data)) + body + struct.pack(">I", zlib.crc32(body))

    header = chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, depth, colour, 0, 0, 0))
    return b"\x89PNG\r\n\x1a\n" + header + chunk(b"IDAT", zlib.compress(rows)) + chunk(b"IEND", b"")


soft = coverage()
disc = soft > 0.5
labels = disc * (1 + (np.arange(WIDTH) > 40) + (np.arange(HEIGHT)[:, None] > 50))
photo = np.random.default_rng(1).integers(0, 256, (HEIGHT, WIDTH, 3))
davis = [(0, 0, 0), (128, 0, 0), (0, 128, 0), (0, 0, 64)]

# These must all read as exactly the disc.
for extension in ("png", "bmp", "tiff", "pgm", "gif"):
    save(f"exact/grey.{extension}", disc * 255)
    save(f"exact/zero-one.{extension}", disc)
for extension in ("png", "bmp", "tiff", "pbm"):
    Image.fromarray(disc).save(folder / f"exact/one-bit.{extension}")
for extension in ("png", "bmp", "tiff", "gif"):
    paletted(labels, davis).save(folder / f"exact/palette.{extension}")
for extension in ("png", "bmp", "tiff", "ppm", "webp"):
    save(f"exact/blue.{extension}", disc[..., None] * [0, 0, 200], lossless=True)
for extension in ("png", "bmp", "tiff", "webp"):
    save(f"exact/cut-out.{extension}", np.dstack([photo, disc * 255]), lossless=True)
for extension in ("png", "tiff"):
    for white in (1, 255, 65535):
        save(f"exact/sixteen-bit-{white}.{extension}", disc * white, "<u2")
save("exact/float.tiff", disc, "f4")
for packing in ("tiff_lzw", "tiff_adobe_deflate", "packbits"):
    save(f"exact/{packing}.tiff", disc * 255, compression=packing)
save("exact/predicted.tiff", disc * 255, compression="tiff_lzw", tiffinfo={317: 2})
save("exact/labels.png", labels)
save("exact/labels-and-white.png", np.where(labels == 3, 255, labels))
save("exact/video-levels.png", 16 + disc * 219)
save("exact/white-by-alpha.png", np.dstack([np.full_like(photo, 255), disc * 255]))
save("exact/black-by-alpha.png", np.dstack([disc * 0, disc * 255]))
save("exact/opaque-rgba.png", np.dstack([disc * 255] * 3 + [np.full(disc.shape, 255)]))
save("exact/png-named.jpg", disc * 255, format="png")
paletted(disc, [(255, 255, 255), (0, 0, 0)]).save(folder / "exact/trns.png", transparency=0)
paletted(disc, [(255, 255, 255), (9, 9, 9)]).save(folder / "exact/trns.gif", transparency=0)
for packing in ("group3", "group4", "tiff_ccitt"):
    Image.fromarray(disc).save(folder / f"exact/{packing}.tiff", compression=packing)
# Transparency that only trims a picture of a mask.
rows, columns = np.mgrid[:HEIGHT, :WIDTH]
corners = np.hypot(np.maximum(abs(columns - 63.5) - 52, 0), np.maximum(abs(rows - 47.5) - 36, 0))
for name, opaque in (("rounded-corners", corners < 12), ("clear-row", rows > 0),
                     ("clear-pixel", rows + columns > 0), ("clear-margin", corners < 3)):
    save(f"exact/{name}.png", np.dstack([(disc | ~opaque) * 255] * 3 + [opaque * 255]))
# The last of a palette's labels is void, unless it is the only one.
void = np.where(disc, labels, 255 * ((coverage(centre=(45, 50)) > 0) | (columns > 120)))
for name, last in (("voc", (224, 224, 192)), ("white", (255, 255, 255))):
    palette = davis + [(index, index, 0) for index in range(4, 255)] + [last]
    for extension in ("png", "bmp", "tiff"):
        paletted(void, palette).save(folder / f"exact/void-{name}.{extension}")
    paletted(disc * 255, palette).save(folder / f"exact/only-last-{name}.png")
save("exact/void-as-rgb.png", np.array(Image.open(folder / "exact/void-voc.png").convert("RGB")))
text = " ".join(map(str, disc.astype(int).flat))
two_colours = bytes([0, 0, 0, 0, 255, 255, 255, 0])
runs = b"".join(
    b"".join(bytes([len(list(run)), value]) for value, run in groupby(row)) + b"\0\0"
    for row in disc[::-1].astype(int).tolist()
)
deep_rows = b"".join(b"\0" + (row[:, None] * [40000, 0, 0]).astype(">u2").tobytes() for row in disc)
for name, data in {
    "text.pgm": f"P2\n# made by a test\n{WIDTH} {HEIGHT}\n1\n{text}".encode(),
    "sixteen-bit.pgm": b"P5 128 96 65535\n" + (disc * 65535).astype(">u2").tobytes(),
    "sixteen-bit-rgb.png": png(WIDTH, HEIGHT, deep_rows, 16, 2),
    "half.tiff": tiff(disc.astype("f2"), predictor=3),
    "double.tiff": tiff(np.where(disc, 7, np.where(rows > 50, np.nan, -1)), tile=48),
    "signed.tiff": tiff(np.where(disc, 1, -1).astype("i4")),
    "signed-byte.tiff": tiff(np.where(disc, 1, -1).astype("i1")),
    "full-range.tiff": tiff(disc * np.uint32(2**32 - 1), big=True),
    "selection.tiff": tiff(np.dstack([photo, disc * 255, photo]).astype("u1"), tags={338: [0] * 4}),
    "upside-down.tiff": tiff(disc[::-1, ::-1].astype("u1"), bits=1, tags={274: [3]}),
    "run-length.bmp": bmp(runs + b"\0\1", 8, 1, two_colours),
    "top-down.bmp": bmp((disc * 0xFFFFFF).astype("<u4").tobytes(), 32, height=-HEIGHT),
    "565.bmp": bmp((disc[::-1] * 0x7E0).astype("<u2").tobytes(), 16, 3,
                   struct.pack("<III", 0xF800, 0x7E0, 0x1F)),
}.items():
    (folder / "exact" / name).write_bytes(data)

# These may differ from it on the outline.
save("soft/anti-aliased.png", soft * 255 + 0.5)
save("soft/anti-aliased-red.png", soft[..., None] * [128, 0, 0] + 0.5)
save("soft/anti-aliased-alpha.png", np.dstack([photo, soft * 255 + 0.5]))
save("soft/large.png", coverage(3) * 255 + 0.5)
for quality in (20, 75, 100):
    save(f"soft/quality-{quality}.jpg", disc * 255, quality=quality)
    save(f"soft/video-levels-{quality}.jpg", 16 + disc * 219, quality=quality)
save("soft/progressive-red.jpg", disc[..., None] * [128, 0, 0], progressive=True, quality=90)
save("soft/lossy.webp", disc * 255, quality=60)

# These must all number four labels alike. The second is thin.
four = np.select([abs(columns - 40) < 2, disc, coverage(centre=(100, 30)) > 0.5,
                  (rows > 70) & (columns > 70)], [2, 1, 3, 4]) * (rows > 5)
voc = np.array([(0, 0, 0), (128, 0, 0), (0, 128, 0), (0, 0, 128), (191, 0, 0)])
save("labels/grey.png", four)
save("labels/spread.bmp", np.array([0, 40, 41, 128, 255])[four])
save("labels/voc-colours.png", voc[four])
save("labels/by-luma.png", np.array([(0, 0, 0), (0, 0, 250), (250, 0, 0), (0, 250, 0),
                                     (250, 250, 0)])[four])
save("labels/on-transparency.png", np.dstack([voc[four], (four > 0) * 255]))
for extension, dtype in (("png", "<u2"), ("tiff", "<u2"), ("tif", "i4")):
    save(f"labels/wide.{extension}", four, dtype)
for extension in ("png", "gif", "bmp", "tiff"):
    reds = [(0, 0, 0)] + [(250 - 15 * i, 9, 9) for i in range(12)]
    sparse = paletted(np.array([0, 2, 5, 9, 12])[four], reds)
    sparse.save(folder / f"labels/palette.{extension}", optimize=False)
enlarged = Image.fromarray((four * 60).astype("u1")).resize((4 * WIDTH, 4 * HEIGHT), Image.NEAREST)
shifted = Image.fromarray(np.roll(enlarged, 1, (0, 1)))
shifted.resize((WIDTH, HEIGHT), Image.BOX).save(folder / "labels/lossy-anti-aliased.png")

save("odd/empty.png", disc * 0)
save("odd/empty-video-black.png", disc * 0 + 16)
save("odd/empty-alpha.png", np.dstack([photo, disc * 0]))
save("odd/full.png", disc * 0 + 255)
save("odd/full-ones.png", disc * 0 + 1)
save("odd/nearly-full.png", (rows > 2) * 255)
save("odd/nearly-full-alpha.png", np.dstack([photo, (corners < 12) * 255]))
save("odd/inverted.png", ~disc * 255)
save("odd/square.png", disc[:, :HEIGHT] * 255)
save("odd/other.png", (coverage(centre=(100, 30)) > 0.5) * 255)
save("odd/halves.png", np.where(np.arange(400)[:, None] < 50, [255, 0, 0], [0, 0, 255])[None]
     .repeat(96, axis=0))

for extension in ("png", "jpg", "bmp", "tiff", "webp", "pgm", "gif"):
    save(f"bad/large.{extension}", np.zeros((1, 8193)))
(folder / "bad/large-claim.png").write_bytes(png(2_000_000_000, 2_000_000_000, b"\0"))
(folder / "bad/large-claim.bmp").write_bytes(bmp(b"", 24, height=-(2**31)))
(folder / "bad/truncated-claim.pgm").write_bytes(b"P5 8192 8192 255\n\0")
(folder / "bad/truncated-claim.bmp").write_bytes(bmp(b"", 24, height=8192, width=8192))
(folder / "bad/damaged-claim.png").write_bytes(png(8192, 8192, b"\0"))
(folder / "bad/empty-file.png").write_bytes(b"")
(folder / "bad/not-a-picture.png").write_text("Dear diary")
(folder / "bad/large-square.png").write_bytes(png(16000, 16000, b"\0"))
grey = disc.astype("u1")
for name, data in {
    "HEIC-photo.jpg": b"\0\0\0\x18ftypheic", "AVIF-photo.jpg": b"\0\0\0\x1cftypavif",
    "video-clip.jpg": b"\0\0\0\x20ftypisom", "OpenEXR-matte.exr": b"v/1\x01\x02",
    "Zstandard-packed.tiff": tiff(grey, compression=50000),
    "complex-samples.tiff": tiff(grey, tags={339: [6]}),
    "YCbCr-samples.tiff": tiff(photo.astype("u1"), tags={262: [6]}),
    "different-depths.tiff": tiff(photo.astype("u1"), tags={258: [5, 6, 5]}),
    "DNG-raw.tiff": tiff(grey, tags={50706: [1]}),
    "wraps-png.bmp": bmp(b"", 0, 5),
}.items():
    (folder / "bad" / name).write_bytes(data)

make_photos.save_all(folder / "photos")
