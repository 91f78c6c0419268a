# SPDX-License-Identifier: MIT
"""The moving layers of a synthetic clip."""

from dataclasses import dataclass, field

import cv2
import numpy as np

from arrays import Array

SIZE = WIDTH, HEIGHT = 640, 360
GRID = 8  # pixels between the points at which a layer's deformation is computed
Rng = np.random.Generator


def chance(rng: Rng, probability: float) -> bool:
    return bool(rng.random() < probability)


def log_uniform(rng: Rng, low: float, high: float) -> float:
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def wander(rng: Rng, length: int, period: float, dimensions: int = 1) -> Array:
    """A smooth random path of about unit size, which starts at zero."""
    time = np.arange(length)[:, None, None]
    speeds = 2 * np.pi / period * rng.uniform(0.3, 1.7, (dimensions, 3))
    path = np.sin(time * speeds + rng.uniform(0, 7, (dimensions, 3))).sum(2) / 2
    return np.asarray(path - path[0])


def random_colours(rng: Rng, saturation: float) -> Array:
    """A 3x4 matrix that changes hue, saturation, contrast and brightness."""
    grey = np.full((3, 3), 1 / 3)
    hue = cv2.Rodrigues(np.ones(3) / np.sqrt(3) * rng.uniform(-np.pi, np.pi) * chance(rng, 0.7))[0]
    contrast = rng.uniform(0.5, 1.2)
    matrix = contrast * (grey + saturation * hue @ (np.eye(3) - grey))
    return np.column_stack([matrix, np.full(3, (1 - contrast) * rng.uniform(0, 200))])


@dataclass
class Layer:
    """A cut-out that moves, turns and bends. All arrays have a row for each frame."""

    sprites: list[Array]  # BGRA
    centre: Array
    scale: Array
    angle: Array
    is_subject: bool
    sprite_index: Array
    colours: Array = field(default_factory=lambda: np.eye(3, 4))
    mirror: int = 1
    bend: Array | None = None  # 4x4 offsets, as fractions of the sprite's size
    shading: Array | None = None  # gains

    def render(self, frame: int) -> tuple[tuple[slice, slice], Array] | None:
        """The part of the frame that the layer covers, and its BGRA pixels there."""
        sprite = self.sprites[self.sprite_index[frame]]
        size = np.array(sprite.shape[1::-1])
        scale, centre = self.scale[frame], self.centre[frame]
        cos, sin = np.cos(self.angle[frame]), np.sin(self.angle[frame])
        reach = np.abs([[cos, sin], [sin, cos]]) @ size * scale * 0.62 + 2
        left, top = np.maximum(centre - reach, 0).astype(int) // GRID * GRID
        right, bottom = np.minimum(centre + reach + GRID, SIZE).astype(int) // GRID * GRID
        if right <= left or bottom <= top:
            return None
        # One more point on every side, since resizing repeats the border.
        y, x = np.mgrid[top - GRID:bottom + GRID:GRID, left - GRID:right + GRID:GRID] + GRID / 2
        x, y = (x - centre[0]) / scale, (y - centre[1]) / scale
        source = (np.dstack([(cos * x + sin * y) * self.mirror, cos * y - sin * x])
                  + size / 2).astype("f4")
        if self.bend is not None:
            knots = (source / size * 4 - 0.5).astype("f4")
            source += cv2.remap((self.bend[frame] * size).astype("f4").reshape(4, 4, 2), knots,
                                None, cv2.INTER_CUBIC, borderMode=cv2.BORDER_REPLICATE)
        source = cv2.resize(source, None, fx=GRID, fy=GRID)[GRID:-GRID, GRID:-GRID]
        matrix = np.zeros((4, 5))
        gain = 1 if self.shading is None else self.shading[frame]
        matrix[:3, [0, 1, 2, 4]], matrix[3, 3] = self.colours * gain, 1
        pixels = cv2.remap(cv2.transform(sprite, matrix), source, None, cv2.INTER_LINEAR)
        return (slice(top, bottom), slice(left, right)), pixels


def standing(sprite: Array, centre: Array, scale: float, angle: float, length: int) -> Layer:
    """Something that never moves, and is not the subject."""
    return Layer([sprite], np.tile(centre, (length, 1)), np.full(length, scale),
                 np.full(length, angle), False, np.zeros(length, int))


def pauses(rng: Rng, length: int) -> Array:
    """For each frame, the frame of a motion to show: one that may hurry, stop or never move."""
    moving = np.full(length, 3 if chance(rng, 0.1) else 1)
    if chance(rng, 0.35):
        start = 0 if chance(rng, 0.5) else rng.integers(length)
        moving[start:start + rng.integers(10, 2 * length)] = 0
    return np.asarray(np.maximum(np.cumsum(moving) - 1, 0))


def animate(rng: Rng, sprites: list[Array], length: int, centre: Array, height: float,
            energy: float, is_subject: bool) -> Layer:
    """A layer about `centre`. An `energy` of 1 is a running animal, and 0.1 somebody who sits."""
    time = pauses(rng, length)
    period = log_uniform(rng, 25, 120)
    index = rng.integers(len(sprites)) + (time * rng.uniform(0.4, 1.6)).astype(int)
    last = max(len(sprites) - 1, 1)
    length = time[-1] + 1
    path = wander(rng, length, 2 * period, 2) * (90, 30) * energy
    bend = wander(rng, length, period * rng.uniform(0.3, 1), 32).reshape(-1, 4, 4, 2)
    return Layer(
        sprites, centre + path[time],
        height / sprites[0].shape[0] * np.exp(0.2 * energy * wander(rng, length, 150)[time, 0]),
        0.2 * energy * wander(rng, length, period)[time, 0], is_subject,
        np.minimum(np.abs(index % (2 * last) - last), len(sprites) - 1),
        random_colours(rng, rng.uniform(0.2, 1.3)), int(rng.choice([-1, 1])),
        bend[time] * rng.uniform(0, 0.015 + 0.06 * energy),
        np.exp(rng.uniform(0, 0.05 + 0.2 * energy) * wander(rng, length, 90)[time, 0]))


def crossing(rng: Rng, layer: Layer) -> Layer:
    """Makes a layer walk across the frame."""
    length, side = len(layer.centre), rng.choice([-1, 1])
    outside = WIDTH / 2 + layer.sprites[0].shape[1] * layer.scale[0] / 2
    speed = log_uniform(rng, 5, 18)
    walked = np.maximum(np.arange(length) - rng.integers(length // 3), 0) * speed
    if chance(rng, 0.6):
        # It starts in view, early enough to come out on the other side of the subject.
        walked = outside + (np.arange(length) - length * rng.uniform(0.4, 0.65)) * speed
    elif chance(rng, 0.3):
        walked = np.minimum(walked, rng.uniform(150, 500))
    layer.centre = np.column_stack([WIDTH / 2 + side * (outside - walked), layer.centre[:, 1]])
    return layer


def turning(rng: Rng, layer: Layer, other_side: Array) -> None:
    """Scrolls another surface into a layer from one edge, as when a solid object turns."""
    sprite, steps = layer.sprites[0], len(layer.centre)
    height, width = sprite.shape[:2]
    surface = np.hstack([sprite[..., :3], cv2.resize(other_side, (width, height))])
    offsets = np.linspace(0, rng.uniform(0.2, 1) * width, steps).astype(int)
    layer.sprites = [np.dstack([surface[:, offset:offset + width], sprite[..., 3]])
                     for offset in offsets]
    layer.sprite_index = np.arange(steps)


def unfolding(rng: Rng, layer: Layer, other_side: Array) -> None:
    """Widens a layer with another surface at one edge, as when a long object turns side on."""
    sprite, steps = layer.sprites[0], len(layer.centre)
    height, width = sprite.shape[:2]
    turned = np.clip(np.linspace(-0.3, 1, steps), 0, 1) * rng.uniform(0.5, 2)
    canvas = int(width * (1 + turned[-1])) + 2
    layer.sprites = []
    for side in (turned * width).astype(int) + 1:
        surface = np.hstack([sprite[..., :3], cv2.resize(other_side, (int(side), height))])
        alpha = cv2.resize(sprite[..., 3], surface.shape[1::-1])
        spare = canvas - surface.shape[1]
        layer.sprites.append(np.pad(np.dstack([surface, alpha]),
                                    ((0, 0), (spare // 2, spare - spare // 2), (0, 0))))
    layer.sprite_index = np.arange(steps)


def mirror_image(rng: Rng, body: Layer) -> Layer:
    """The body upside down at its feet: a shadow that falls towards the camera, or a reflection."""
    used, order = np.unique(body.sprite_index, return_inverse=True)
    height, width = body.sprites[0].shape[:2]
    rows = max(int(height * rng.uniform(0.3, 1)), 4)
    brightness = rng.uniform(0.2, 0.7) * chance(rng, 0.4)
    gains = np.diag([brightness] * 3 + [rng.uniform(0.5, 0.9)])
    sprites = [cv2.transform(cv2.blur(cv2.resize(body.sprites[index][::-1], (width, rows)), (3, 3)),
                             gains) for index in used]
    feet = np.array([sum(cv2.boundingRect(body.sprites[index][..., 3].copy())[1::2])
                     for index in used])[order] - height / 2
    drop = feet * (1 + rows / height) - rng.uniform(0.02, 0.2) * rows
    colours = body.colours * (1, 1, 1, brightness)
    return Layer(sprites, body.centre + np.outer(drop * body.scale, (0, 1)), body.scale,
                 -body.angle / 2, False, order, colours, body.mirror)


def ground_shadow(rng: Rng, body: Layer) -> Layer:
    """A dark patch that moves with the body, under its lowest point."""
    if chance(rng, 0.55):
        return mirror_image(rng, body)
    alpha = body.sprites[0][..., 3]
    height, width = alpha.shape
    flat = cv2.resize(alpha, (width, max(int(height * rng.uniform(0.1, 0.35)), 4)))
    flat = cv2.GaussianBlur(np.pad(flat, 8), (0, 0), rng.uniform(0.5, 4)) * rng.uniform(0.3, 0.85)
    sprite = np.dstack([np.zeros((*flat.shape, 3), "u1"), flat.astype("u1")])
    offset = body.scale[:, None] * (rng.uniform(-0.2, 0.2) * width, rng.uniform(0.4, 0.5) * height)
    return Layer([sprite], body.centre + offset, body.scale, body.angle, False,
                 np.zeros(len(offset), int), mirror=body.mirror)


def limb_sprite(rng: Rng, sprite: Array, length: int, width: int) -> Array:
    """An arm that points upwards, in the colours of some part of `sprite`."""
    ys, xs = np.nonzero(sprite[..., 3] >= sprite[..., 3].max())
    pick = rng.integers(len(ys) // 3 + 1 if chance(rng, 0.6) else len(ys))
    patch = cv2.getRectSubPix(np.ascontiguousarray(sprite[..., :3]), (5, 9),
                              (float(xs[pick]), float(ys[pick])))
    alpha = np.zeros((length + 3 * width, 3 * width), "u1")
    middle, wrist = 3 * width // 2, 2 * width
    cv2.line(alpha, (middle, wrist), (middle, length + 2 * width), (255,), width, cv2.LINE_AA)
    for finger in range(-2, 3) if chance(rng, 0.6) else ():
        cv2.line(alpha, (middle + finger * width // 5, wrist), (middle + finger * width // 2, 5),
                 (255,), max(width // 4, 1), cv2.LINE_AA)
    return np.dstack([cv2.resize(patch, alpha.shape[::-1]), alpha])


def limb(rng: Rng, body: Layer, from_border: bool) -> Layer:
    """A limb that swings from the body, or rises into the frame beside it."""
    length = len(body.centre)
    first = body.sprites[body.sprite_index[0]]
    height = first.shape[0] * body.scale[0]
    sprite = limb_sprite(rng, first, int(height * rng.uniform(0.3, 0.7)) + 8,
                         int(height * rng.uniform(0.04, 0.11)) + 3)
    swing = wander(rng, length, log_uniform(rng, 12, 60))[:, 0]
    if from_border:
        angle = rng.uniform(-0.4, 0.4) + 0.2 * swing
        lift = np.clip(np.abs(wander(rng, length, 110)[:, 0]) * 1.3 - 0.1, 0, 1)
        root = np.column_stack([body.centre[:, 0] + rng.uniform(-0.8, 0.8) * height,
                                HEIGHT + sprite.shape[0] * (1.1 - lift)])
    else:
        angle = rng.uniform(0, 7) + swing * rng.uniform(0.2, 0.9)
        root = body.centre + rng.uniform(-0.1, 0.1, 2) * height
    centre = root + np.column_stack([np.sin(angle), -np.cos(angle)]) * sprite.shape[0] / 2
    return Layer([sprite], centre, np.ones(length), angle, body.is_subject, np.zeros(length, int),
                 body.colours, shading=body.shading)


def held_object(rng: Rng, body: Layer, sprites: list[Array]) -> Layer:
    """Something that the body takes out from behind itself, and then holds."""
    length = len(body.centre)
    height, width = np.array(body.sprites[0].shape[:2]) * body.scale[0]
    aspect = sprites[0].shape[0] / sprites[0].shape[1]
    held = animate(rng, sprites, length, np.zeros(2),
                   height * rng.uniform(0.12, 0.3) * min(aspect, 1),
                   rng.uniform(0.05, 0.2), body.is_subject)
    shown = np.clip((np.arange(length) - rng.integers(length // 2)) / rng.uniform(3, 15), 0.02, 1)
    grip = np.array([rng.choice([-0.28, 0.28]) * width, rng.uniform(-0.1, 0.25) * height])
    held.centre = held.centre + body.centre + grip * shown[:, None]
    held.scale = held.scale * shown
    return held


def raised_object(rng: Rng, body: Layer, sprites: list[Array]) -> list[Layer]:
    """Something that a caller lifts into view to show it, and the hand that holds it."""
    length = len(body.centre)
    height, width = np.array(body.sprites[0].shape[:2]) * body.scale[0]
    size = rng.uniform(70, 190) * min(sprites[0].shape[0] / sprites[0].shape[1], 1)
    place = np.array([body.centre[0, 0] + rng.uniform(-0.4, 0.4) * min(width, height),
                      HEIGHT - size / 2 - rng.uniform(-20, 70)])
    held = animate(rng, sprites, length, place, size, rng.uniform(0.02, 0.15), body.is_subject)
    hidden = np.clip(1 - (np.arange(length) - rng.integers(length // 2)) / rng.uniform(8, 25), 0, 1)
    held.centre[:, 1] += hidden * (HEIGHT + size / 2 - place[1])
    hand = limb_sprite(rng, body.sprites[0], 150, int(rng.integers(16, 30)))
    grip = (rng.uniform(-0.3, 0.3) * size, size * 0.3 + len(hand) / 2)
    return [held, Layer([hand], held.centre + grip, np.ones(length), np.zeros(length),
                        body.is_subject, np.zeros(length, int), body.colours)]


def furniture(rng: Rng, room: Array, x: float, length: int) -> Layer:
    """A low part of the room, cut out so that it can stand in front of somebody."""
    alpha = np.zeros((HEIGHT, WIDTH), "u1")
    reach = rng.uniform(60, 200)
    alpha[int(rng.uniform(0.5, 0.85) * HEIGHT):, max(int(x - reach), 0):int(x + reach)] = 255
    return standing(np.dstack([room, alpha]), np.array(SIZE) / 2, 1, 0, length)
