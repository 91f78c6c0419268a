# SPDX-License-Identifier: MIT
"""Paints layers into frames, and films those. A clip yields BGR frames with their truth.

The truth has two channels: the alpha of the subject, and that of the other figures. A third, empty
one means that the frame is not labelled, and that the truth is only that of a nearby frame.
"""

from collections.abc import Iterable, Iterator

import cv2
import numpy as np

from arrays import Array
from layers import HEIGHT, WIDTH, Layer, Rng, chance, log_uniform, wander

Clip = Iterator[tuple[Array, Array]]
UNKNOWN = 100  # in the truth's second channel: real footage, where there may be other figures


def camera_path(rng: Rng, length: int, motion: float) -> Array:
    """For each frame: x, y, roll and log zoom. A `motion` of 0 is a tripod, which may be bumped."""
    path = wander(rng, length, log_uniform(rng, 60, 250), 4) * (150, 40, 0.06, 0.15) * motion
    path += wander(rng, length, 9, 4) * (3, 3, 0.004, 0) * min(8 * motion, 1) * rng.random()
    if motion == 0 and chance(rng, 0.1):
        path[rng.integers(length):, :2] += rng.normal(0, 5, 2)
    return np.asarray(path)


def view(image: Array, camera: Array) -> Array:
    height, width = image.shape[:2]
    zoom = max(WIDTH / width, HEIGHT / height) * np.exp(camera[3])
    matrix = cv2.getRotationMatrix2D((width / 2, height / 2), float(np.degrees(camera[2])), zoom)
    matrix[:, 2] += (WIDTH - width) / 2 + camera[0], (HEIGHT - height) / 2 + camera[1]
    return np.asarray(cv2.warpAffine(image, matrix, (WIDTH, HEIGHT), borderMode=cv2.BORDER_REFLECT))


def camouflage(rng: Rng, layer: Layer, background: Array) -> None:
    """Moves a layer's mean colour towards the background's."""
    sprite = layer.sprites[0]
    own = layer.colours @ (*cv2.mean(sprite, sprite[..., 3])[:3], 1)
    layer.colours[:, 3] += (np.array(cv2.mean(background)[:3]) - own) * rng.uniform(0.5, 1)


def composite(rng: Rng, background: Array, cameras: Array, layers: list[Layer]) -> Clip:
    """Paints the layers over a photograph, which the camera may move across."""
    still = view(background, cameras[0])
    return paint(rng, (still.copy() if (camera == cameras[0]).all() else view(background, camera)
                       for camera in cameras), layers)


def paint(rng: Rng, backgrounds: Iterable[Array], layers: list[Layer],
          is_footage: bool = False) -> Clip:
    """Paints the layers from back to front, with their shadows and motion blur."""
    shadow = rng.uniform(0.1, 0.5) * chance(rng, 0.35)
    shadow_shift = np.array([[1, 0, rng.uniform(-15, 15)], [0, 1, rng.uniform(-2, 6)]])
    softness, shutter = rng.uniform(0.5, 4), rng.uniform(0, 0.6)
    for index, frame in enumerate(backgrounds):
        truth, others = np.zeros((2, HEIGHT, WIDTH), "u1")
        others += UNKNOWN * is_footage
        drawn = [(layer, *found) for layer in layers if (found := layer.render(index))]
        if shadow:
            cover = np.zeros_like(truth)
            for _, area, pixels in drawn:
                cover[area] = np.maximum(cover[area], pixels[..., 3])
            small = cv2.warpAffine(cover[::4, ::4], shadow_shift, (WIDTH // 4, HEIGHT // 4))
            light = 255 - (cv2.GaussianBlur(small, (0, 0), softness) * shadow).astype("u1")
            light = cv2.cvtColor(cv2.resize(light, (WIDTH, HEIGHT)), cv2.COLOR_GRAY2BGR)
            frame = cv2.multiply(frame, light, scale=1 / 255)
        for layer, area, pixels in drawn:
            blur = (np.abs(layer.centre[index] - layer.centre[max(index - 1, 0)]) * shutter) // 2
            if blur.any():
                pixels = cv2.blur(pixels, (int(blur[0]) * 2 + 1, int(blur[1]) * 2 + 1))
            alpha = cv2.extractChannel(pixels, 3)
            weight = alpha.astype("f4") / 255
            frame[area] = cv2.blendLinear(cv2.cvtColor(pixels, cv2.COLOR_BGRA2BGR), frame[area],
                                          weight, 1 - weight)
            behind = cv2.multiply(truth[area], 255 - alpha, scale=1 / 255)
            truth[area] = cv2.add(behind, alpha) if layer.is_subject else behind
            if not layer.is_subject:
                others[area] = np.maximum(others[area], alpha * (alpha > 230))  # not shadows
        yield frame, cv2.merge([truth, others])


def reduced(rng: Rng, clip: Clip) -> Clip:
    """Sometimes lowers the resolution."""
    zoom = rng.uniform(0.35, 0.7) if chance(rng, 0.35) else 1
    for frame, truth in clip:
        yield (cv2.resize(frame, None, fx=zoom, fy=zoom, interpolation=cv2.INTER_AREA),
               cv2.resize(truth, None, fx=zoom, fy=zoom, interpolation=cv2.INTER_AREA))


def with_bars(rng: Rng, clip: Clip) -> Clip:
    """Sometimes blacks out the sides, or the top and the bottom."""
    bar = int(log_uniform(rng, 2, 60)) * chance(rng, 0.15)
    axis = int(chance(rng, 0.6))
    for frame, truth in clip:
        if bar:
            frame, truth = frame.copy(), truth.copy()
            for image in frame.swapaxes(0, axis), truth.swapaxes(0, axis):
                image[:bar] = image[-bar:] = 0
        yield frame, truth


def with_spot(rng: Rng, clip: Clip, length: int) -> Clip:
    """Sometimes a soft patch of coloured light, flare or shade drifts across the picture. A subject
    that comes into it takes new colours, and is still the subject."""
    if not chance(rng, 0.15):
        yield from clip
        return
    x, y = np.meshgrid(np.linspace(-1.8, 1.8, 32), np.linspace(-1, 1, 18))
    heading = rng.normal(size=2)
    path = rng.normal(0, 0.25, 2) + np.outer(np.linspace(-1, rng.uniform(0, 1), length),
                                             2 * heading / np.linalg.norm(heading))
    radius = rng.uniform(0.3, 0.9)
    gain = log_uniform(rng, 0.4, 1.5) * rng.uniform(0.75, 1.3, 3) - 1
    veil = rng.uniform(0, 130, 3) * chance(rng, 0.5)
    for centre, (frame, truth) in zip(path, clip):
        spot = np.exp(-((x - centre[0]) ** 2 + (y - centre[1]) ** 2) / radius ** 2)[..., None]
        light, flare = (cv2.resize(levels.astype("u1"), frame.shape[1::-1])
                        for levels in (128 * (1 + spot * gain), spot * veil))
        yield cv2.add(cv2.multiply(frame, light, scale=1 / 128), flare), truth


def through_camera(rng: Rng, clip: Clip, length: int, most_noise: float = 6) -> Clip:
    """Adds changes of light, flashes, a grey or dim sensor, blur, noise and compression."""
    gain = np.exp(wander(rng, length, 120)[:, :1] * rng.uniform(0, 0.3) * chance(rng, 0.3))
    gain = gain * np.exp(wander(rng, length, 150, 3) * rng.uniform(0, 0.1) * chance(rng, 0.3))
    if chance(rng, 0.1):
        gain *= rng.uniform(0.2, 0.5)
    if chance(rng, 0.15):
        step = np.clip((np.arange(length) - rng.integers(length)) / rng.choice([1, 1, 4, 12]), 0, 1)
        gain *= (log_uniform(rng, 0.25, 1.8) * rng.uniform(0.9, 1.1, 3)) ** step[:, None]
    mix = np.full((3, 3), 1 / 3) if chance(rng, 0.08) else np.eye(3)
    flash = rng.integers(length) if chance(rng, 0.1) else length
    flash_rows = slice(*sorted(rng.integers(-HEIGHT // 2, 2 * HEIGHT, 2).clip(0)))
    lamp_from = rng.integers(length) if chance(rng, 0.1) else length
    lamp = rng.uniform(80, 170, (2, 3, 1)).repeat(3, 2).astype("u1")
    blur = rng.uniform(0.4, 1.0) * chance(rng, 0.5)
    quality = int(rng.integers(35, 90)) * chance(rng, 0.3)
    subsampled = chance(rng, 0.7)
    sigma = log_uniform(rng, 0.4, most_noise)
    noise = None
    for index, (frame, truth) in enumerate(clip):
        height, width = frame.shape[:2]
        if noise is None:
            grain = rng.standard_normal((height + 64, width + 64, 3), "f4")
            grain = cv2.GaussianBlur(grain, (0, 0), rng.uniform(0.3, 1.2)) @ mix.astype("f4")
            noise = np.round(grain * (sigma / grain.std())).astype("i1")
        frame = cv2.transform(frame, mix * gain[index])
        if index == flash:
            frame[flash_rows] = np.minimum(frame[flash_rows] * rng.uniform(1.2, 2), 255)
        if index >= lamp_from:
            frame = cv2.multiply(frame, cv2.resize(lamp, (width, height)), scale=1 / 128)
        if blur:
            frame, truth = (cv2.GaussianBlur(image, (3, 3), blur) for image in (frame, truth))
        x, y = rng.integers(64, size=2)
        frame = cv2.add(frame, noise[y:y + height, x:x + width], dtype=cv2.CV_8U)
        if quality:
            jpeg = cv2.imencode(".jpg", frame, [cv2.IMWRITE_JPEG_QUALITY, quality])[1]
            frame = cv2.imdecode(jpeg, cv2.IMREAD_COLOR)
        elif subsampled and width % 2 == height % 2 == 0:
            planar = cv2.cvtColor(frame, cv2.COLOR_BGR2YUV_I420)
            frame = cv2.cvtColor(planar, cv2.COLOR_YUV2BGR_I420)
        yield frame, truth
