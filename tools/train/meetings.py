# SPDX-License-Identifier: MIT
"""Kinds of clip in which the subject and something else meet, move together, and part."""

from dataclasses import replace

import cv2
import numpy as np

from arrays import Array
from compositing import Clip, camera_path, camouflage, composite, paint, reduced
from footage import excerpt
from layers import (HEIGHT, SIZE, Layer, Rng, animate, chance, ground_shadow, limb, log_uniform,
                    random_colours, standing, wander)
from parts import split
from sources import Footage, Sources


def extent_of(layer: Layer) -> Array:
    """Its width and height at the start, in pixels of the frame."""
    box = cv2.boundingRect(layer.sprites[layer.sprite_index[0]][..., 3].copy())
    return np.asarray(np.array(box[2:]) * layer.scale[0])


def figure(rng: Rng, sprites: list[Array], length: int, height: float, is_subject: bool) -> Layer:
    centre = np.array(SIZE) * rng.uniform(0.35, 0.65, 2)
    height = min(height, 450 * sprites[0].shape[0] / sprites[0].shape[1])
    return animate(rng, sprites, length, centre, height, log_uniform(rng, 0.1, 1.1), is_subject)


def post(rng: Rng, sources: Sources) -> list[Array]:
    """A pole, a trunk or a leg."""
    strip = cv2.resize(sources.room(rng)[:, :int(rng.integers(20, 80))], (50, 500))
    return [np.dstack([strip, np.pad(np.full((500, 46), 255, "u1"), ((0, 0), (2, 2)))])]


def passing_post(rng: Rng, sources: Sources, path: Array) -> Layer:
    """It slides in front of something on this path, and may stop there."""
    length = len(path)
    layer = figure(rng, post(rng, sources), length, rng.uniform(400, 700), False)
    left = 1 - np.arange(length) / (length * rng.uniform(0.3, 0.7))
    offset = rng.choice([-1, 1]) * rng.uniform(150, 300) * left.clip(-chance(rng, 0.5))
    layer.centre = np.column_stack([path[length // 2, 0] + rng.normal(0, 25) + offset,
                                    np.full(length, HEIGHT / 2)])
    layer.angle = layer.angle * rng.uniform(0, 0.3)
    return layer


def meet(rng: Rng, layer: Layer, path: Array, extent: Array) -> None:
    """Moves a layer to touch something of this extent on this path, for a while. It may touch it
    from the start or to the end, and may leave on the other side."""
    length = len(path)
    angle = rng.choice([0, np.pi]) + rng.normal(0, 0.6)
    touching = (extent + extent_of(layer)) / 2 * (np.cos(angle), np.sin(angle))
    arrival = -1 if chance(rng, 0.3) else rng.uniform(0.1, 0.5) * length
    departure = max(arrival, 0) + rng.uniform(0, 0.7) * length
    time = np.arange(length)
    speed = log_uniform(rng, 0.02, 0.15)
    leaving = np.maximum(time - departure, 0) * speed * (-1.5 if chance(rng, 0.35) else 1)
    reach = rng.uniform(0.35, 0.9) + np.maximum(arrival - time, 0) * speed + leaving
    # It moves with the other while they touch, but not exactly.
    together = path[time.clip(max(int(arrival), 0), int(departure))] if chance(rng, 0.6) else path
    sway = wander(rng, length, log_uniform(rng, 15, 80), 2) * extent * rng.uniform(0, 0.15)
    layer.centre = together + np.minimum(reach, 3)[:, None] * touching + sway


def companions(rng: Rng, sources: Sources, path: Array, extent: Array,
               twin: Layer | None = None) -> list[list[Layer]]:
    """One or two other figures, each with its limbs."""
    groups = []
    for _ in range(rng.choice([1, 1, 2])):
        if twin and chance(rng, 0.3):
            other = figure(rng, twin.sprites, len(path), extent[1] * rng.uniform(0.8, 1.2), False)
            other.colours = twin.colours
        elif chance(rng, 0.15):
            other = figure(rng, post(rng, sources), len(path), rng.uniform(250, 600), False)
        else:
            height = min(np.sqrt(extent.prod()) * log_uniform(rng, 0.6, 3), 480)
            other = figure(rng, sources.mover(rng), len(path), height, False)
        meet(rng, other, path, extent)
        groups.append([other] + [limb(rng, other, False) for _ in range(rng.choice([0, 0, 2]))])
    return groups


def frames_of(rng: Rng, clip: Footage, numbers: list[int]) -> tuple[list[Array], list[Array]]:
    colours = random_colours(rng, rng.uniform(0.5, 1.3))
    return ([cv2.transform(cv2.resize(clip.frames[i], SIZE), colours) for i in numbers],
            [cv2.resize(clip.masks[i], SIZE) for i in numbers])


def meeting(rng: Rng, sources: Sources, length: int) -> Clip:
    """Cut-outs, before a photograph or a real scene in which others move."""
    subject = figure(rng, sources.mover(rng), length, log_uniform(rng, 70, 280), True)
    layers = [subject] + [limb(rng, subject, False) for _ in range(rng.choice([0, 0, 0, 2]))]
    if chance(rng, 0.18):
        layers = split(rng, subject)
    for group in companions(rng, sources, subject.centre, extent_of(subject), subject):
        layers = layers + group if chance(rng, 0.45) else group + layers
    if chance(rng, 0.45):
        layers.insert(0, ground_shadow(rng, subject))
    if chance(rng, 0.3):
        scenes = sources.scenes if sources.scenes and chance(rng, 0.5) else sources.clips
        scene = scenes[rng.integers(len(scenes))]
        return paint(rng, frames_of(rng, scene, excerpt(rng, scene, length))[0], layers, True)
    background = sources.room(rng) if chance(rng, 0.5) else sources.photo(rng)[0]
    if chance(rng, 0.2):
        camouflage(rng, subject, background)
    cameras = camera_path(rng, length, log_uniform(rng, 0.03, 0.8) * chance(rng, 0.55))
    return reduced(rng, composite(rng, background, cameras, layers))


def real_meeting(rng: Rng, sources: Sources, length: int) -> Clip:
    """A real clip's own subject, which cut-outs meet."""
    clip = sources.dense_clips[rng.integers(len(sources.dense_clips))]
    frames, masks = frames_of(rng, clip, excerpt(rng, clip, length))
    boxes = np.array([cv2.boundingRect(mask) for mask in masks], "f4")
    path = cv2.blur(boxes[:, :2] + boxes[:, 2:] / 2, (1, 9))
    sprites = [np.dstack(pair) for pair in zip(frames, masks)]
    layers = [replace(standing(sprites[0], np.array(SIZE) / 2, 1, 0, len(sprites)), sprites=sprites,
                      sprite_index=np.arange(len(sprites)), is_subject=True)]
    for group in companions(rng, sources, path, np.maximum(boxes[0, 2:], 30)):
        layers = layers + group if chance(rng, 0.5) else group + layers
    if chance(rng, 0.45):
        layers.append(passing_post(rng, sources, path))
    return paint(rng, frames, layers, True)
