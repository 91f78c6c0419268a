# SPDX-License-Identifier: MIT
"""Kinds of clip that are made from photographs and cut-outs."""

from dataclasses import replace

import cv2
import numpy as np

from arrays import Array
from compositing import Clip, camera_path, camouflage, composite, reduced, view
from layers import (HEIGHT, WIDTH, Layer, Rng, animate, chance, crossing, furniture, ground_shadow,
                    held_object, limb, log_uniform, raised_object, random_colours, turning,
                    unfolding)
from parts import split
from sources import Sources


def beside(rng: Rng, layer: Layer, other: Layer) -> Layer:
    """Moves `other` so that it starts clear of `layer`, to its left or right."""
    widths = sum(each.sprites[0].shape[1] * each.scale[0] for each in (layer, other))
    side = 1 if layer.centre[0, 0] < WIDTH / 2 else -1
    start = layer.centre[0] + (side * (widths / 2 + rng.uniform(3, 60)), rng.uniform(-40, 40))
    other.centre = other.centre + start - other.centre[0]
    return other


def dressed_like(rng: Rng, subject: Layer, other: Layer) -> Layer:
    """A somewhat smaller copy of the subject, on the other's path."""
    path = np.column_stack([other.centre[:, 0], subject.centre[:, 1] + rng.uniform(10, 50)])
    return replace(subject, centre=path, scale=subject.scale * rng.uniform(0.7, 0.95),
                   sprite_index=subject.sprite_index[::-1], is_subject=False)


def sheet(rng: Rng) -> list[Array]:
    """Paper or a screen, with lines of print."""
    width, height = (int(side) for side in rng.integers(90, 200, 2))
    page = pattern(rng, width, height) // 4 + int(rng.integers(190) if chance(rng, 0.4) else 185)
    spacing = int(rng.integers(10, 40))
    for y in range(spacing, height, spacing):
        cv2.putText(page, rng.bytes(9).hex(), (6, y), cv2.FONT_HERSHEY_SIMPLEX, spacing / 45,
                    rng.uniform(0, 120, 3).tolist(), 1, cv2.LINE_AA)
    return [np.dstack([page, np.pad(np.full((height - 4, width - 4), 255, "u1"), 2)])]


def shown_object(rng: Rng, sources: Sources, subject: Layer, probability: float) -> list[Layer]:
    if not chance(rng, probability):
        return []
    sprites = sheet(rng) if chance(rng, 0.5) else sources.still_object(rng)
    return raised_object(rng, subject, sprites)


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
    layers = split(rng, subject) if chance(rng, 0.2) else [subject]
    if len(layers) == 1:
        layers += [limb(rng, subject, True) for _ in range(rng.choice([0, 0, 1, 2]))]
        if chance(rng, 0.1):
            layers.append(held_object(rng, subject, sources.still_object(rng)))
        layers += shown_object(rng, sources, subject, 0.1)
    if chance(rng, 0.5):
        other = crossing(rng, sitter(False, 0))
        if chance(rng, 0.5):
            other = dressed_like(rng, subject, other)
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
    if chance(rng, 0.5):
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
    if chance(rng, 0.5):
        # It comes closer or moves away, and is of its chosen size half way.
        subject.scale = subject.scale * np.exp(np.linspace(-1, 1, length) * rng.uniform(-0.5, 1))
    if chance(rng, 0.5):
        other_side = sources.still_object(rng)[0] if chance(rng, 0.5) else sprites[0][::-1]
        turn = turning if chance(rng, 0.5) else unfolding
        turn(rng, subject, np.ascontiguousarray(other_side[..., :3]))
    layers = [ground_shadow(rng, subject) for _ in range(chance(rng, 0.55))]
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
