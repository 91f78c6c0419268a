# SPDX-License-Identifier: MIT
"""Makes examples for the matting networks, from the inputs that the library gives them."""

import ctypes
from collections.abc import Iterator
from dataclasses import dataclass

import cv2
import numpy as np

from arrays import Array
from compositing import Clip, through_camera
from footage import dense_footage
from hair import with_clean_edge, with_random_edge
from layers import Rng, chance, log_uniform, random_colours
from sources import Sources
from sparse_network import CHANNELS, neighbours_of
from synthetic import action, call, graphic, stage
from tracker import PRESETS, iou, pointer

MIN_IOU = 0.8  # a worse frame has errors that no matting can mend
WINDOW, WINDOW_MARGIN = 56, 5  # in the band's pixels; the margin is not scored
BGR_TO_YUV = np.array([[24.966, 128.553, 65.481], [112, -74.203, -37.797],
                       [-18.214, -93.786, 112]]) / 255


@dataclass
class Band:
    """What MattingInputs holds, with a row for each pixel."""

    pixels: Array
    colours: Array
    features: Array
    lines: Array  # [pixel][line][position and slope]
    grid: Array  # left, top and step, in the frame's pixels


@dataclass
class Example:
    """A window of a band, and points of the frame that lie between its pixels."""

    neighbours: Array  # [dilation][pixel][tap], numbered from 1
    features: Array
    positions: Array  # [pixel][line]
    corners: Array  # [point][corner], numbered from 1
    weights: Array  # [point][corner]
    shifts: Array  # [point][corner][line]: along the line, from the corner's colour
    alphas: Array  # [point]: the truth, the last frame's truth, and the last frame's matte


class Recorder:
    def __init__(self, library: ctypes.CDLL, weights: Array) -> None:
        self.c, weights = library, weights.astype("f4")
        self.c.mrfNewRecorder.restype = ctypes.c_void_p
        self.handle = ctypes.c_void_p(self.c.mrfNewRecorder(pointer(weights), len(weights)))

    def __del__(self) -> None:
        self.c.mrfFreeRecorder(self.handle)

    def band(self, count: int, lines: int, grid: Array) -> Band | None:
        if count < 2:
            return None
        pixels = np.empty((count, 2), "i4")
        planes = np.empty((3 + CHANNELS + 4 * lines, count), "f4")
        self.c.mrfRecordedBand(self.handle, pointer(pixels), pointer(planes))
        colours, features, rest = np.split(planes.T[1:], [3, 3 + CHANNELS], 1)
        return Band(pixels[1:], colours, features, rest.reshape(-1, lines, 4), grid)

    def track(self, frame: Array, preset: str,
              seed: Array | None) -> tuple[Array, Band | None]:
        height, width = frame.shape[:2]
        if seed is not None:
            seed = cv2.resize(seed, (width // 2, height // 2), interpolation=cv2.INTER_AREA)
        frame = np.ascontiguousarray(frame)
        alpha, grid = np.zeros((height, width), "u1"), np.zeros(3, "f4")
        count = self.c.mrfTrackAndRecord(self.handle, PRESETS[preset], pointer(frame), width,
                                         height, pointer(seed), pointer(alpha), pointer(grid))
        return alpha, self.band(count, 3, grid)

    def soften(self, frame: Array, mask: Array) -> Band | None:
        count = self.c.mrfSoftenAndRecord(self.handle, pointer(frame), *mask.shape[::-1],
                                          pointer(mask))
        return self.band(count, 4, np.array([0, 0, 1]))


def example_in(rng: Rng, band: Band, frame: Array, alphas: list[Array]) -> Example:
    """Cuts a random window out of the band, and samples a point for each of its pixels."""
    corner = band.pixels[rng.integers(len(band.pixels))] - WINDOW // 2
    chosen = np.flatnonzero(((band.pixels >= corner) & (band.pixels < corner + WINDOW)).all(1))
    pixels = band.pixels[chosen] - corner
    numbers = np.zeros((WINDOW, WINDOW), "i2")
    numbers[pixels[:, 1], pixels[:, 0]] = np.arange(len(pixels)) + 1

    origin, step = band.grid[:2] + corner * band.grid[2], band.grid[2]
    inner = pixels[((pixels >= WINDOW_MARGIN) & (pixels < WINDOW - WINDOW_MARGIN)).all(1)]
    points = np.floor(origin + (inner + rng.random(inner.shape)) * step).astype(int)
    place = (points - origin + 0.5) / step - 0.5
    (left, top), (right, bottom) = np.floor(place).astype(int).T, np.ceil(place).astype(int).T
    corners = numbers[[top, top, bottom, bottom], [left, right, left, right]].T
    valid = (corners > 0).all(1) & (points < frame.shape[1::-1]).all(1)
    corners, (x, y), (across, down) = corners[valid], points[valid].T, (place[valid] % 1).T
    weights = np.column_stack([(1 - across) * (1 - down), across * (1 - down),
                               (1 - across) * down, across * down])
    colours = (frame[y, x] @ BGR_TO_YUV.T + (16, 128, 128)).astype("f4")
    lines = band.lines[chosen]
    detail = colours[:, None] - band.colours[chosen][corners - 1]
    # At the frame's own resolution the first corner is the point itself.
    kept = 1 if step == 1 and lines.shape[1] == 4 else 4
    shifts = np.einsum("pclk,pck->pcl", lines[corners[:, :kept] - 1, :, 1:], detail[:, :kept])
    return Example(neighbours_of(numbers, pixels), band.features[chosen].astype("f2"),
                   lines[..., 0].astype("f2"), corners[:, :kept], weights[:, :kept].astype("f2"),
                   shifts.astype("f2"), np.column_stack([alpha[y, x] for alpha in alphas]))


class SoftSources(Sources):
    """Cut-outs with soft edges, whose colours are not mixed with their old background's."""

    def still_object(self, rng: Rng) -> list[Array]:
        return [with_random_edge(rng, super().still_object(rng)[0], 0.4)]

    def person(self, rng: Rng) -> list[Array]:
        sprites = super().person(rng)
        start = rng.integers(max(len(sprites) - 30, 1))
        if chance(rng, 0.25):
            return [with_random_edge(rng, sprites[start], 1)]
        return [with_clean_edge(sprite) for sprite in sprites[start:start + 30]]


def enlarged(rng: Rng, clip: Clip) -> Clip:
    """To 720p, with the halos of a camera's sharpening."""
    sharpening = rng.uniform(0, 0.8)
    for frame, truth in clip:
        frame = cv2.addWeighted(frame, 1 + sharpening, cv2.blur(frame, (3, 3)), -sharpening, 0)
        yield cv2.resize(frame, None, fx=2, fy=2), cv2.resize(truth, None, fx=2, fy=2)


def letterboxed(clip: Clip) -> Clip:
    """In a 1080p frame, so that the band's pixels are large, and the edges stay sharp."""
    for frame, truth in clip:
        top, side = 1080 - frame.shape[0], (1920 - frame.shape[1]) // 2
        yield (cv2.copyMakeBorder(frame, top, 0, side, side, cv2.BORDER_CONSTANT),
               cv2.copyMakeBorder(truth, top, 0, side, side, cv2.BORDER_CONSTANT))


def tracked_examples(rng: Rng, recorder: Recorder, sources: Sources) -> Iterator[Example]:
    """Tracks one new clip."""
    kinds = {call: 0.5, stage: 0.12, action: 0.1, graphic: 0.08, dense_footage: 0.2}
    kind = list(kinds)[rng.choice(len(kinds), p=list(kinds.values()))]
    length = int(rng.integers(20, 45))
    clip = kind(rng, sources, length)
    if kind is call and chance(rng, 0.25):
        clip = enlarged(rng, clip)
    clip = through_camera(rng, clip, length, 6 if chance(rng, 0.5) else 18)
    if kind is call and chance(rng, 0.5):
        clip = letterboxed(clip)
    preset = rng.choice(list(PRESETS), p=[.35, .6, .05])
    last: list[Array] = []
    for frame, figures in clip:
        truth = cv2.extractChannel(figures, 0)
        if kind is dense_footage:
            truth = cv2.GaussianBlur(truth, (3, 3), 0.45)
        alpha, band = recorder.track(frame, preset, None if last else truth)
        if last and iou(alpha[::3, ::3], truth[::3, ::3]) < MIN_IOU:
            return
        if band and last:
            yield from (example_in(rng, band, frame, [truth, *last]) for _ in range(2))
        last = [truth, alpha]


def soft_photograph(rng: Rng, sources: Sources) -> tuple[Array, Array]:
    """A cut-out over a photograph, and its alpha."""
    if chance(rng, 0.2):
        people = sources.person(rng)
        sprite = people[rng.integers(len(people))]
    else:
        sprite = sources.still_object(rng)[0]
    zoom = min(log_uniform(rng, 1, 2.5), 360 / max(sprite.shape))
    sprite = cv2.resize(sprite, None, fx=zoom, fy=zoom, interpolation=cv2.INTER_CUBIC)
    edge = cv2.GaussianBlur(sprite[..., 3].astype("f4"), (0, 0), zoom) - 128
    sprite[..., 3] = np.clip(128 + edge * zoom * rng.uniform(1, 2.5), 0, 255)
    sprite = with_random_edge(rng, np.pad(sprite, ((8, 0), (8, 8), (0, 0))), 0.75)
    sprite = sprite[:len(sprite) // 2 * 2, :sprite.shape[1] // 2 * 2]

    photo = sources.room(rng) if chance(rng, 0.4) else sources.photo(rng)[0]
    zoom = max(*np.divide(sprite.shape[:2], photo.shape[:2]), 0.8) * log_uniform(rng, 1.01, 3)
    shift = -rng.random(2) * (np.multiply(photo.shape[1::-1], zoom) - sprite.shape[1::-1])
    photo = cv2.warpAffine(photo, np.column_stack([np.eye(2) * zoom, shift]), sprite.shape[1::-1])
    foreground, background = (cv2.transform(image, random_colours(rng, rng.uniform(0.5, 1.4)))
                              for image in (np.ascontiguousarray(sprite[..., :3]), photo))
    # Light mixes linearly, but editing software mixes the coded values.
    gamma = np.float32(rng.choice([1, 1, 2.2]))
    alpha = sprite[..., 3:] / np.float32(255)
    mixed = (alpha * foreground ** gamma + (1 - alpha) * background ** gamma) ** (1 / gamma)
    return (mixed + 0.5).astype("u1"), np.ascontiguousarray(sprite[..., 3])


def seed_examples(rng: Rng, recorder: Recorder, sources: Sources) -> Iterator[Example]:
    """Softens the hard outlines of some new pictures."""
    for _ in range(10):
        frame, truth = next(through_camera(rng, iter([soft_photograph(rng, sources)]), 1))
        if band := recorder.soften(frame, cv2.threshold(truth, 127, 255, cv2.THRESH_BINARY)[1]):
            yield from (example_in(rng, band, frame, [truth]) for _ in range(8))
