# SPDX-License-Identifier: MIT
"""Saves photographs in many encodings. Each folder has the right result as truth.png."""

import io
import struct
from itertools import product

import numpy as np
from PIL import Image, PngImagePlugin

from tiff_writer import tiff

SRGB_TO_XYZ = np.array([[.4361, .3851, .1431], [.2225, .7169, .0606], [.0139, .0971, .7141]])
P3_TO_XYZ = np.array([[.5151, .2920, .1571], [.2412, .6922, .0666], [-.0011, .0419, .7841]])
BEST = {"quality": 100, "subsampling": 0}


def gradient(width=64, height=48):
    y, x = np.mgrid[:height, :width] + 0.5
    levels = np.dstack([x / width, y / height, 0.5 + 0.5 * np.sin(x / width * 5)])
    return (30 + 200 * levels).astype("u1")


def linear(pixels):
    signal = pixels / 255
    return np.where(signal < 0.04045, signal / 12.92, ((signal + 0.055) / 1.055) ** 2.4)


def profile(space, tags, kind=b"mntr", connection=b"XYZ "):
    """An ICC profile of version 2, for D50."""
    white = struct.pack(">3i", 63190, 65536, 54061)
    tags = tags | {b"wtpt": b"XYZ " + bytes(4) + white}
    table, data = struct.pack(">I", len(tags)), b""
    for name, value in tags.items():
        table += name + struct.pack(">II", 132 + 12 * len(tags) + len(data), len(value))
        data += value + bytes(-len(value) % 4)
    header = struct.pack(">I4xI4s4s4s12x4s28x", 128 + len(table) + len(data), 0x2100000, kind,
                         space, connection, b"acsp") + white
    return header.ljust(128, b"\0") + table + data


def curve(gamma):
    return b"curv" + struct.pack(">4xIH", 1, round(gamma * 256))


def matrix_profile(to_xyz, gamma):
    tags = {name + b"XYZ": b"XYZ " + struct.pack(">4x3i", *(column * 65536).astype(int))
            for name, column in zip((b"r", b"g", b"b"), to_xyz.T)}
    return profile(b"RGB ", tags | {name: curve(gamma) for name in (b"rTRC", b"gTRC", b"bTRC")})


def rotated_inks_profile():
    """A press whose cyan, magenta and yellow plates print magenta, yellow and cyan."""
    inks = np.array(list(product(np.linspace(0, 1, 17), repeat=4)))
    xyz = linear(255 * (1 - inks[:, [2, 0, 1]]) * (1 - inks[:, 3:])) @ SRGB_TO_XYZ.T
    xyz /= SRGB_TO_XYZ.sum(1)
    x, y, z = np.where(xyz > 0.008856, np.cbrt(xyz), 7.787 * xyz + 16 / 116).T
    lab = np.column_stack([(116 * y - 16) * 652.8, (500 * (x - y) + 128) * 256,
                           (200 * (y - z) + 128) * 256])
    identity = struct.pack(">HH", 0, 65535)
    table = (b"mft2" + struct.pack(">4x3Bx9i2H", 4, 3, 17, *(np.eye(3, dtype=int) << 16).flat, 2, 2)
             + identity * 4 + lab.clip(0, 65535).astype(">u2").tobytes() + identity * 3)
    return profile(b"CMYK", {b"A2B0": table}, b"prtr", b"Lab ")


def encode(pixels, extension, mode=None, **options):
    buffer = io.BytesIO()
    Image.fromarray(np.ascontiguousarray(pixels), mode).save(
        buffer, {"jpg": "jpeg"}.get(extension, extension),
        **(BEST if extension == "jpg" else {"lossless": True}) | options)
    return buffer.getvalue()


def stored(upright, tag):
    """As Exif defines each orientation."""
    turned = [upright, upright[:, ::-1], upright[::-1, ::-1], upright[::-1],
              upright.swapaxes(0, 1), np.rot90(upright), upright[::-1, ::-1].swapaxes(0, 1),
              np.rot90(upright, -1)]
    return turned[tag - 1]


def exif(tag, order="<"):
    start = b"II*\0" if order == "<" else b"MM\0*"
    return b"Exif\0\0" + start + struct.pack(order + "IHHHIH6x", 8, 1, 274, 3, 1, tag)


def turned(photo):
    files = {"damaged.jpg": encode(photo, "jpg", exif=exif(6)[:15])}
    for tag in range(1, 9):
        files[f"{tag}.tiff"] = tiff(stored(photo, tag), tags={274: [tag]})
        for extension in "jpg", "png", "webp":
            files[f"{tag}.{extension}"] = encode(stored(photo, tag), extension,
                                                 exif=exif(tag, "<>"[tag % 2]))
    profile = f"\nexif\n{len(exif(6)):8}\n{exif(6).hex()[:20]}\n{exif(6).hex()[20:]}\n"
    for name, key, text in (("xmp-attribute", "XML:com.adobe.xmp", '<a tiff:Orientation="6"/>'),
                            ("xmp-element", "XML:com.adobe.xmp", "<tiff:Orientation>6</tiff:O"),
                            ("raw-profile", "Raw profile type exif", profile)):
        chunks = PngImagePlugin.PngInfo()
        (chunks.add_itxt if "xmp" in name else chunks.add_text)(key, text, zip=True)
        files[f"{name}.png"] = encode(stored(photo, 6), "png", pnginfo=chunks)
    early = files["6.png"]
    start, end = early.index(b"eXIf") - 4, early.index(b"IDAT") - 4
    return files | {"late.png": early[:start] + early[end:-12] + early[start:end] + early[-12:]}


def lossless(photo):
    wide = photo.astype("u8")
    spare = np.dstack([photo, photo[..., :2] // 3])
    colours, indices = np.unique(photo.reshape(-1, 3), axis=0, return_inverse=True)
    palette = np.pad(colours.astype(int) * 257, ((0, 65536 - len(colours)), (0, 0)))
    second = Image.new("RGB", photo.shape[1::-1])
    return {f"plain.{extension}": encode(photo, extension)
            for extension in ("bmp", "ppm", "tiff", "webp")} | {
        "animated.webp": encode(photo, "webp", save_all=True, append_images=[second]),
        "big.tiff": tiff(photo, big=True, order=">"),
        "planar.tiff": tiff(photo, planar=True, predictor=2),
        "planar-tiles.tiff": tiff((wide * 257).astype("u2"), planar=True, tile=48, order=">"),
        "fill-order.tiff": tiff(photo, compression=1, tags={266: [2]}),
        "old-lzw.tiff": tiff(photo, compression=5),
        "10-bit.tiff": tiff((wide * 4).astype("u2"), bits=10),
        "24-bit.tiff": tiff((wide * 0x10101).astype("u4"), bits=24, order=">"),
        "32-bit.tiff": tiff((wide * 0x1010101).astype("u4"), predictor=2),
        "signed.tiff": tiff((wide * 128).astype("i2")),
        "spare-channels.tiff": tiff(spare, tags={338: [0, 0]}),
        "deep-palette.tiff": tiff(indices.reshape(photo.shape[:2]).astype("u2"),
                                  tags={262: [3], 320: palette.T.ravel().tolist()}),
    } | {f"{kind}-{predictor}{'-big' * (order == '>')}.tiff":
         tiff((photo / 255).astype(kind), order, predictor=predictor)
         for kind, predictor, order in product(("f2", "f4", "f8"), (1, 3), "<>")}


def colours(photo):
    p3 = linear(photo) @ (np.linalg.inv(P3_TO_XYZ) @ SRGB_TO_XYZ).T
    p3 = np.round(255 * p3 ** (1 / 1.8)).astype("u1")
    black = (255 - photo.max(2, keepdims=True)) // 2
    inks = np.dstack([np.round(255 - photo * (255 / (255 - black))), black]).astype("u1")
    files = {f"p3.{extension}": encode(p3, extension, icc_profile=matrix_profile(P3_TO_XYZ, 1.8))
             for extension in ("jpg", "png", "tiff", "webp")}
    for extension in "jpg", "tiff":
        files[f"cmyk.{extension}"] = encode(inks, extension, "CMYK")
        files[f"press.{extension}"] = encode(inks[..., [1, 2, 0, 3]], extension, "CMYK",
                                             icc_profile=rotated_inks_profile())
    ycbcr = np.array(Image.fromarray(photo).convert("YCbCr"))
    return files | {
        "damaged-profile.jpg": encode(photo, "jpg", icc_profile=b"damaged" * 30),
        "wrong-profile.jpg": encode(photo, "jpg", icc_profile=rotated_inks_profile()),
        "jpeg.tiff": encode(photo, "tiff", compression="jpeg", quality=100),
        "jpeg-ycbcr.tiff": encode(ycbcr, "tiff", "YCbCr", compression="jpeg", quality=100)}


def grey(levels):
    light = np.round(255 * linear(levels)).astype("u1")
    return {f"linear.{extension}":
            encode(light, extension, icc_profile=profile(b"GRAY", {b"kTRC": curve(1)}))
            for extension in ("jpg", "png", "tiff")} | {
        "interlaced.gif": encode(levels, "gif", interlace=True),
        "animated.gif": encode(levels, "gif", interlace=False, save_all=True,
                               append_images=[Image.fromarray(255 - levels)])}


def alpha(picture):
    cover = picture[..., 3:] / 255
    premultiplied = np.dstack([np.round(picture[..., :3] * cover), cover * 255]).astype("u1")
    return {"straight.webp": encode(picture, "webp"), "straight.tiff": encode(picture, "tiff"),
            "premultiplied.tiff": tiff(premultiplied, tags={338: [1]}),
            "second.tiff": tiff(picture[..., [0, 1, 2, 0, 3]], tags={338: [0, 2]})}


def fax(runs):
    return {f"{name}.tiff": encode(runs, "tiff", compression=packing, tiffinfo=tags)
            for name, packing, tags in (("huffman", "tiff_ccitt", {}), ("group3", "group3", {}),
                                        ("group3-mixed", "group3", {292: 5}),
                                        ("group4", "group4", {}),
                                        ("group4-reversed", "group4", {266: 2}))}


def large():
    photo = gradient(512, 384)
    return {f"large.{extension}": encode(photo, extension)
            for extension in ("bmp", "jpg", "png", "ppm", "tiff", "webp")} | {
        "progressive.jpg": encode(photo, "jpg", progressive=True),
        "turned.jpg": encode(stored(photo, 6), "jpg", exif=exif(6)),
        "tiles.tiff": tiff(photo, tile=80)}


def save_all(folder):
    photo = gradient()
    levels = photo[..., 0] // 2 + 100
    cut_out = np.dstack([photo, photo[..., 1]])
    lengths = np.r_[:130, 192:2700:64][:, None]
    runs = np.vstack([np.arange(2700) >= lengths, np.arange(2700) < lengths,
                      np.random.default_rng(1).random((20, 2700)) < 0.3])
    for name, truth, files in (
            ("turned", photo, turned(photo)), ("lossless", photo, lossless(photo)),
            ("colours", photo, colours(photo)), ("grey", levels, grey(levels)),
            ("alpha", cut_out, alpha(cut_out)), ("fax", runs, fax(runs)),
            ("large", photo, large())):
        (folder / name).mkdir(parents=True, exist_ok=True)
        for file, data in (files | {"truth.png": encode(truth, "png")}).items():
            (folder / name / file).write_bytes(data)
