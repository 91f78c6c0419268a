# SPDX-License-Identifier: MIT
"""Kinds of clip that show a person in their own colours, for the person model."""

import cv2
import numpy as np

from compositing import Clip, camera_path, camouflage, composite
from layers import (HEIGHT, WIDTH, Layer, Rng, animate, chance, crossing, limb, log_uniform,
                    standing)
from sources import Sources
from synthetic import shown_object

# A desk leaves this many rows below the shoulders in view, or it would teach that they are one.
CHEST = 60
LOWEST_DESK = 18


def below_shoulders(sitter: Layer) -> float:
    """The rows of the first frame that lie under where somebody is nearly their widest."""
    sprite = sitter.sprites[sitter.sprite_index[0]]
    widths = np.count_nonzero(sprite[..., 3] > 127, axis=1)
    row = np.argmax(widths > 0.75 * widths.max())
    return float(HEIGHT - sitter.centre[0, 1] - (row - len(sprite) / 2) * sitter.scale[0])


def desk(rng: Rng, sources: Sources, sitter: Layer) -> list[Layer]:
    """A still surface before somebody, often in their own colour, and things that stand on it."""
    length = len(sitter.centre)
    height = int(rng.uniform(LOWEST_DESK, min(below_shoulders(sitter) - CHEST, 90)))
    surface = cv2.resize(sources.room(rng)[-60:], (WIDTH + 200, 2 * height)).astype("f4")
    surface = (surface - surface.mean((0, 1))) * log_uniform(rng, 0.05, 1)
    clothes = sitter.sprites[0][len(sitter.sprites[0]) // 2:]
    own = sitter.colours @ (*cv2.mean(clothes, clothes[..., 3].copy())[:3], 1)
    surface += own * rng.uniform(0.75, 1.2) if chance(rng, 0.5) else rng.uniform(20, 240)
    alpha = np.full(surface.shape[:2], 255)
    alpha[0] = 0
    layers = [standing(np.dstack([surface.clip(0, 255), alpha]).astype("u1"),
                       np.array([WIDTH / 2, HEIGHT]), 1, rng.normal(0, 0.025), length)]
    for _ in range(rng.integers(3)):
        thing, side = sources.still_object(rng)[0], rng.uniform(30, 120)
        centre = np.array([rng.uniform(100, 540), HEIGHT - height * rng.uniform(0.3, 1.2)])
        layers.append(standing(thing, centre, side / max(thing.shape), 0, length))
    return layers


def clutter(rng: Rng, sources: Sources, sitter: Layer) -> Layer:
    """Something that stands just behind a shoulder, or is as large as the back of a chair."""
    sprite = sitter.sprites[sitter.sprite_index[0]]
    row = int(rng.uniform(0.2, 0.8) * len(sprite))
    columns = np.flatnonzero(sprite[row, :, 3] > 127)
    edge = columns[rng.choice([0, -1])] if len(columns) else 0
    offset = (np.array([edge, row]) - np.array(sprite.shape[1::-1]) / 2) * (sitter.mirror, 1)
    thing, side = sources.still_object(rng)[0], log_uniform(rng, 40, 260)
    layer = standing(thing, sitter.centre[0] + offset * sitter.scale[0] + rng.normal(0, 10, 2),
                     side / max(thing.shape), 0, len(sitter.centre))
    if chance(rng, 0.4):
        camouflage(rng, layer, sprite[row:row + 1, columns if len(columns) else [0], :3])
    return layer


def waistline(rng: Rng, sitter: Layer) -> None:
    """Other clothes from near the frame's lower border, which must not be taken for a desk."""
    height = len(sitter.sprites[0])
    row = int(height / 2 + (HEIGHT - rng.uniform(-4, 45) - sitter.centre[0, 1]) / sitter.scale[0])
    colours = np.eye(4, 5)
    colours[:3, :3] *= rng.uniform(0.05, 0.4)
    colours[:3, 4] = log_uniform(rng, 5, 160) * rng.uniform(0.6, 1.3, 3)
    used, sitter.sprite_index = np.unique(sitter.sprite_index, return_inverse=True)
    sitter.sprites = [sitter.sprites[index].copy() for index in used]
    for sprite in sitter.sprites if row < height else ():
        sprite[row:] = cv2.transform(sprite[row:], colours)


def lean_in(rng: Rng, sitter: Layer) -> None:
    """The face comes up to the camera, or starts there and draws back."""
    length = len(sitter.centre)
    ramp = np.clip((np.arange(length) - rng.integers(length // 2)) / rng.uniform(12, 40), 0, 1)
    nearness = 1 - ramp if chance(rng, 0.7) else ramp
    zoom = log_uniform(rng, 1.5, 4) ** nearness
    face = sitter.centre - (0, len(sitter.sprites[0]) * sitter.scale[0] * rng.uniform(0.05, 0.3))
    moved = face + nearness[:, None] * (np.array([WIDTH, HEIGHT]) / 2 - face[0])
    sitter.centre = moved + (sitter.centre - face) * zoom[:, None]
    sitter.scale = sitter.scale * zoom


def caller(rng: Rng, sources: Sources, length: int) -> Clip:
    """A cut-out who may sit at a desk or hold something up. Somebody else may be behind."""
    def sitter(is_subject: bool, x: float, height: float) -> Layer:
        sprites = sources.portrait(rng) if chance(rng, 0.6) else sources.person(rng)
        if sprites[0].shape[0] > 2 * sprites[0].shape[1] and chance(rng, 0.7):
            sprites = [sprite[:int(len(sprite) * 0.6)] for sprite in sprites]
        layer = animate(rng, sprites, length, np.array([x, HEIGHT + 20 - height / 2]), height,
                        log_uniform(rng, 0.03, 0.5), is_subject)
        layer.colours = np.eye(3, 4) * rng.uniform(0.7, 1.1)
        return layer

    subject = sitter(True, rng.uniform(200, 440), rng.uniform(260, 390))
    if chance(rng, 0.15):  # the camera points too high
        subject.centre[:, 1] += max(below_shoulders(subject) - rng.uniform(0, 70), 0)
    shows_chest = below_shoulders(subject) > CHEST + LOWEST_DESK
    hand_held = chance(rng, 0.15)
    things = 0 if hand_held else rng.choice([0, 0, 1, 2, 3])
    layers = [clutter(rng, sources, subject) for _ in range(things)] + [subject]
    if chance(rng, 0.12):
        lean_in(rng, subject)
    else:
        at_desk = chance(rng, 0.75) and shows_chest and not hand_held
        if at_desk:
            layers += desk(rng, sources, subject)
        elif shows_chest and chance(rng, 0.3):
            waistline(rng, subject)
        layers += [limb(rng, subject, not at_desk) for _ in range(rng.choice([0, 0, 1, 2]))]
        layers += shown_object(rng, sources, subject, 0.28)
    if chance(rng, 0.2):
        layers.insert(things, crossing(rng, sitter(False, 0, rng.uniform(180, 260))))
    elif chance(rng, 0.15):
        behind_shoulder = subject.centre[0, 0] + rng.choice([-1, 1]) * rng.uniform(120, 220)
        layers.insert(things, sitter(False, behind_shoulder, rng.uniform(150, 220)))
    room = sources.room(rng)
    if chance(rng, 0.4):
        room = cv2.GaussianBlur(room, (0, 0), rng.uniform(0.5, 12))  # a plain wall shows shadows
    cameras = camera_path(rng, length, log_uniform(rng, 0.02, 0.2) * hand_held)
    return composite(rng, room, cameras, layers)


def portrait(rng: Rng, sources: Sources, length: int) -> Clip:
    """A person who sways where they were photographed. The person model's mistakes on a desk or a
    chair that really touches them cannot be had from a cut-out."""
    photo, mask = sources.portrait_photo(rng)
    hole = cv2.dilate(mask, np.ones((9, 9), "u1"))
    filled = cv2.inpaint(cv2.resize(photo, None, fx=0.25, fy=0.25),
                         cv2.resize(hole, None, fx=0.25, fy=0.25), 2, cv2.INPAINT_TELEA)
    empty = np.where(mask[..., None] > 20, cv2.resize(filled, mask.shape[::-1]), photo)
    height = HEIGHT * rng.uniform(1.08, 1.6)
    centre = np.array([rng.uniform(250, 390), height / 2 - rng.uniform(0, 0.2) * (height - HEIGHT)])
    subject = animate(rng, [np.dstack([photo, mask])], length, centre, height,
                      log_uniform(rng, 0.02, 0.2), True)
    subject.colours, subject.mirror = np.eye(3, 4), 1
    zoom = height / len(photo)
    matrix = np.column_stack([np.eye(2) * zoom, centre - np.array(mask.shape[::-1]) * zoom / 2])
    room = cv2.warpAffine(empty, matrix, (WIDTH, HEIGHT), borderMode=cv2.BORDER_REFLECT)
    layers = [subject] + [limb(rng, subject, True) for _ in range(rng.choice([0, 0, 0, 1]))]
    return composite(rng, room, np.zeros((length, 4)), layers)
