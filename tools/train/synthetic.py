# SPDX-License-Identifier: MIT
"""A seeded generator of training clips. Each yields BGR frames with their truth.

The truth has two channels: the alpha of the subject, and that of the other figures.
"""

from collections.abc import Iterator

import cv2
import numpy as np

from arrays import Array
from layers import (HEIGHT, WIDTH, Layer, Rng, animate, chance, crossing, furniture, ground_shadow,
                    held_object, limb, log_uniform, random_colours, turning, wander)
from sources import Sources

Clip = Iterator[tuple[Array, Array]]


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
    """Paints the layers from back to front, with their shadows and motion blur."""
    shadow = rng.uniform(0.1, 0.5) * chance(rng, 0.35)
    shadow_shift = np.array([[1, 0, rng.uniform(-15, 15)], [0, 1, rng.uniform(-2, 6)]])
    softness, shutter = rng.uniform(0.5, 4), rng.uniform(0, 0.6)
    still = view(background, cameras[0])
    for index, camera in enumerate(cameras):
        frame = still.copy() if (camera == cameras[0]).all() else view(background, camera)
        truth, others = np.zeros((2, HEIGHT, WIDTH), "u1")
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
    bar = int(log_uniform(rng, 2, 30)) * chance(rng, 0.15)
    axis = int(chance(rng, 0.6))
    for frame, truth in clip:
        if bar:
            frame, truth = frame.copy(), truth.copy()
            for image in frame.swapaxes(0, axis), truth.swapaxes(0, axis):
                image[:bar] = image[-bar:] = 0
        yield frame, truth


def beside(rng: Rng, layer: Layer, other: Layer) -> Layer:
    """Moves `other` so that it starts clear of `layer`, to its left or right."""
    widths = sum(each.sprites[0].shape[1] * each.scale[0] for each in (layer, other))
    side = 1 if layer.centre[0, 0] < WIDTH / 2 else -1
    start = layer.centre[0] + (side * (widths / 2 + rng.uniform(3, 60)), rng.uniform(-40, 40))
    other.centre = other.centre + start - other.centre[0]
    return other


def call(rng: Rng, sources: Sources, length: int) -> Clip:
    """Somebody close to a camera that is fixed or held by hand."""
    def sitter(is_subject: bool, x: float) -> Layer:
        sprites = sources.person(rng) if chance(rng, 0.65) else sources.still_object(rng)
        height = min(rng.uniform(230, 460), 520 * sprites[0].shape[0] / sprites[0].shape[1])
        top = max(rng.uniform(-10, 90), HEIGHT + 25 - height)
        return animate(rng, sprites, length, np.array([x, top + height / 2]), height,
                       log_uniform(rng, 0.02, 0.7), is_subject)

    room = sources.room(rng) if chance(rng, 0.85) else sources.photo(rng)[0]
    room = cv2.transform(room, random_colours(rng, rng.uniform(0.5, 1.3)))
    subject = sitter(True, rng.uniform(200, 440))
    if chance(rng, 0.35):
        camouflage(rng, subject, room)
    if chance(rng, 0.08):
        away = np.clip(np.sin(np.linspace(-0.4, 3.6, length)), 0, 1) * rng.choice([-1, 1])
        subject.centre[:, 0] += away * rng.uniform(250, 600)
    layers = [subject] + [limb(rng, subject, True) for _ in range(rng.choice([0, 0, 1, 2]))]
    if chance(rng, 0.1):
        layers.append(held_object(rng, subject, sources.still_object(rng)))
    if chance(rng, 0.4):
        other = crossing(rng, sitter(False, 0))
        layers.insert(0 if chance(rng, 0.75) else len(layers), other)
    elif chance(rng, 0.2):
        layers.insert(0, sitter(chance(rng, 0.4), rng.choice([60, 580])))
    cameras = camera_path(rng, length, log_uniform(rng, 0.02, 0.3) * chance(rng, 0.25))
    for layer in layers:
        layer.centre = layer.centre + cameras[:, :2] * (1, 0.3)
    return composite(rng, room, cameras, layers)


def stage(rng: Rng, sources: Sources, length: int) -> Clip:
    """One or two who walk about before a fixed camera. The first frame may show only a part."""
    def walker(is_subject: bool) -> Layer:
        sprites = sources.person(rng) if chance(rng, 0.5) else sources.still_object(rng)
        height = min(rng.uniform(150, 380), 300 * sprites[0].shape[0] / sprites[0].shape[1])
        centre = np.array([rng.uniform(150, 490), HEIGHT - height * rng.uniform(0.3, 0.6)])
        layer = animate(rng, sprites, length, centre, height, rng.uniform(0.2, 1), is_subject)
        if chance(rng, 0.5) or not is_subject:
            outside = sprites[0].shape[1] * layer.scale[0] * (0.1 if is_subject else 0.6)
            start = rng.choice([-outside, WIDTH + outside]) - centre[0]
            layer.centre[:, 0] += start * np.exp(-np.arange(length) / rng.uniform(5, 20))
        if chance(rng, 0.3):
            other_side = sources.still_object(rng)[0] if chance(rng, 0.3) else sprites[0][:, ::-1]
            turning(rng, layer, np.ascontiguousarray(other_side[..., :3]))
        return layer

    cameras = np.zeros((length, 4))
    room = view(cv2.transform(sources.room(rng), random_colours(rng, 1)), cameras[0])
    subject = walker(True)
    layers = [subject] + [limb(rng, subject, False) for _ in range(rng.integers(3))]
    if chance(rng, 0.4):
        layers.append(held_object(rng, subject, sources.still_object(rng)))
    if chance(rng, 0.35):
        layers.insert(rng.integers(2) * len(layers), walker(chance(rng, 0.6)))
    if chance(rng, 0.35):
        layers.append(furniture(rng, room, max(subject.centre[0, 0], 0), length))
    return reduced(rng, composite(rng, room, cameras, layers))


def action(rng: Rng, sources: Sources, length: int) -> Clip:
    """An object in free motion, with look-alikes and occluders."""
    def mover(sprites: list[Array], height: float, is_subject: bool) -> Layer:
        centre = np.array([WIDTH, HEIGHT]) * (rng.uniform(0.3, 0.7, 2) if is_subject
                                              else rng.uniform(0.05, 0.95, 2))
        height = min(height, 400 * sprites[0].shape[0] / sprites[0].shape[1])
        return animate(rng, sprites, length, centre, height, rng.uniform(0.2, 1.3), is_subject)

    photo, mask = sources.photo(rng)
    sprites, height = sources.still_object(rng), log_uniform(rng, 45, 280)
    background = sources.room(rng) if chance(rng, 0.3) else photo
    subject = mover(sprites, height, True)
    if chance(rng, 0.35):
        camouflage(rng, subject, background)
    if chance(rng, 0.35):
        # It comes closer or moves away, and is of its chosen size half way.
        subject.scale = subject.scale * np.exp(np.linspace(-1, 1, length) * rng.uniform(-0.5, 0.8))
    if chance(rng, 0.35):
        other_side = sources.still_object(rng)[0] if chance(rng, 0.5) else sprites[0][::-1]
        turning(rng, subject, np.ascontiguousarray(other_side[..., :3]))
    layers = [ground_shadow(rng, subject) for _ in range(chance(rng, 0.4))]
    layers += [limb(rng, subject, False) for _ in range(rng.choice([0, 0, 2, 4]))] + [subject]
    if chance(rng, 0.15):
        part = mover(sources.still_object(rng), height * rng.uniform(0.4, 1), True)
        layers.append(beside(rng, subject, part))
    for _ in range(rng.choice([0, 1, 1, 2])):
        twin = chance(rng, 0.35)
        other = mover(sprites if twin else sources.still_object(rng),
                      height * rng.uniform(0.5, 1.2), False)
        if twin:
            other.colours = subject.colours
        in_front = chance(rng, 0.4)
        if twin and chance(rng, 0.5):
            beside(rng, subject, other)
        elif in_front or twin:
            other.centre[:, 1] += subject.centre[0, 1] - other.centre[0, 1]
            crossing(rng, other)
        layers.insert(len(layers) if in_front else 0, other)
    cameras = camera_path(rng, length, rng.uniform(0.1, 1.3) * chance(rng, 0.7))
    return reduced(rng, composite(rng, background, cameras, layers))


def pattern(rng: Rng, width: int, height: int) -> Array:
    """A plain, blotched or rippled surface."""
    cell = log_uniform(rng, 2, 30)
    cells = int(height / cell) + 2, int(width / cell) + 2
    blotches = rng.normal(0, log_uniform(rng, 1, 30), (*cells, 3))
    blotches += rng.uniform(0, 1) * (blotches[..., :1] - blotches)
    surface = cv2.resize(blotches.astype("f4"), (width, height), interpolation=cv2.INTER_CUBIC)
    return np.asarray(np.clip(surface + rng.uniform(20, 235, 3), 0, 255), "u1")


def graphic(rng: Rng, _sources: Sources, length: int) -> Clip:
    """Discs and cards, as in animation and screen recordings."""
    def shape() -> list[Array]:
        width, height = (int(side) for side in rng.integers(60, 130, 2))
        alpha = np.zeros((height, width), "u1")
        if chance(rng, 0.6):
            cv2.ellipse(alpha, ((width / 2, height / 2), (width - 4, height - 4), 0), (255,), -1)
        else:
            alpha[2:-2, 2:-2] = 255
        return [np.dstack([pattern(rng, width, height), alpha])]

    def mover(sprites: list[Array], is_subject: bool) -> Layer:
        return animate(rng, sprites, length, np.array([WIDTH, HEIGHT]) * rng.uniform(0.3, 0.7, 2),
                       log_uniform(rng, 35, 160), log_uniform(rng, 0.05, 1.5), is_subject)

    layers = [mover(shape(), True)]
    layers += [limb(rng, layers[0], False) for _ in range(chance(rng, 0.3))]
    if chance(rng, 0.6):
        # A second part of the subject, or a look-alike.
        other = mover(layers[0].sprites if chance(rng, 0.5) else shape(), chance(rng, 0.6))
        other.colours = layers[0].colours
        other.scale = other.scale * np.exp(np.linspace(0, rng.uniform(-0.9, 0.9), length))
        layers.insert(0, beside(rng, layers[0], other))
    if chance(rng, 0.3):
        other = mover(shape(), False)
        other.centre = layers[0].centre + rng.uniform(-30, 30, 2)
        layers.insert(rng.integers(2) * len(layers), crossing(rng, other))
    cameras = camera_path(rng, length, rng.uniform(0.1, 1.3) * chance(rng, 0.35))
    return composite(rng, pattern(rng, WIDTH, HEIGHT), cameras, layers)


def photograph(rng: Rng, sources: Sources, length: int) -> Clip:
    """An object where it was photographed, or just a part of the view, which never moves."""
    photo, mask = sources.photo(rng)
    cameras = camera_path(rng, length, log_uniform(rng, 0.03, 0.4) * chance(rng, 0.5))
    if chance(rng, 0.2):
        mask[:int(rng.uniform(0.3, 0.6) * len(mask))] = 0
    passer = animate(rng, sources.person(rng), length, np.array([0, 220]), 330, 0.1, False)
    layers = [crossing(rng, passer)] if chance(rng, 0.5) else []
    passer.is_subject = True  # so that its alpha comes back, to be taken from the object's
    for camera, (frame, hidden) in zip(cameras, composite(rng, photo, cameras, layers)):
        visible = cv2.multiply(view(mask, camera), 255 - hidden[..., 0], scale=1 / 255)
        yield frame, np.dstack([visible, hidden[..., 0]])


def footage(rng: Rng, sources: Sources, length: int) -> Clip:
    """A real clip, mirrored, reversed, cropped and recoloured."""
    clip = sources.clips[rng.integers(len(sources.clips))]
    order = list(range(len(clip.frames)))[::rng.choice([-2, -1, -1, 1, 1, 2])]
    start = rng.integers(max(len(order) - max(length // 2, 20), 1))
    colours = random_colours(rng, rng.uniform(0.4, 1.3))
    height, width = clip.masks[0].shape
    left, top, right, bottom = (rng.uniform(0, 0.12, 4) * ((width, height) * 2)).astype(int)
    zoom = rng.uniform(0.6, 1.1) if width > WIDTH else 1
    mirror = chance(rng, 0.5)

    def move(image: Array) -> Array:
        image = cv2.resize(image[top:height - bottom, left:width - right], None, fx=zoom, fy=zoom)
        return np.asarray(cv2.flip(image, 1) if mirror else image)

    for index in order[start:start + length]:
        mask = move(clip.masks[index])
        yield cv2.transform(move(clip.frames[index]), colours), cv2.merge([mask, 0 * mask])


def through_camera(rng: Rng, clip: Clip, length: int, most_noise: float = 6) -> Clip:
    """Adds changes of light, a grey or dim sensor, blur, noise and compression."""
    gain = np.exp(wander(rng, length, 120)[:, :1] * rng.uniform(0, 0.3) * chance(rng, 0.3))
    gain = gain * np.exp(wander(rng, length, 150, 3) * rng.uniform(0, 0.1) * chance(rng, 0.3))
    if chance(rng, 0.15):
        gain *= rng.uniform(0.2, 0.5)
    if chance(rng, 0.2):
        step = np.clip((np.arange(length) - rng.integers(length)) / rng.choice([1, 1, 4, 12]), 0, 1)
        gain *= (log_uniform(rng, 0.25, 1.8) * rng.uniform(0.9, 1.1, 3)) ** step[:, None]
    mix = np.full((3, 3), 1 / 3) if chance(rng, 0.12) else np.eye(3)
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


def make_clip(rng: Rng, sources: Sources) -> tuple[str, Clip]:
    kinds = {call: 0.25, stage: 0.14, action: 0.24, graphic: 0.09, photograph: 0.04, footage: 0.24}
    kind = list(kinds)[rng.choice(len(kinds), p=list(kinds.values()))]
    # Some errors take seconds to grow.
    length = 200 if kind in (call, stage) and chance(rng, 0.12) else int(rng.integers(35, 80))
    clip = with_bars(rng, kind(rng, sources, length))
    return kind.__name__, through_camera(rng, clip, length)
