# SPDX-License-Identifier: MIT
"""Gives BGRA cut-outs the edges that matting is about: hair, fur, thin parts, gaps and defocus."""

import cv2
import numpy as np

from arrays import Array
from layers import Rng, chance, log_uniform

SUPERSAMPLING = 2
SEGMENTS = 7  # of a strand


def with_clean_edge(sprite: Array) -> Array:
    """Spreads the interior's colours outwards, over what is left of the old background."""
    alpha = sprite[..., 3]
    pure = cv2.erode((alpha > 240).astype("u1"), np.ones((2, 2), "u1"))
    if not pure.any():
        return sprite
    _, nearest = cv2.distanceTransformWithLabels(1 - pure, cv2.DIST_L2, 3,
                                                 labelType=cv2.DIST_LABEL_PIXEL)
    colours = cv2.GaussianBlur(sprite[pure > 0][nearest - 1], (5, 5), 0)
    cv2.copyTo(sprite, pure, colours)
    colours[..., 3] = alpha
    return np.asarray(colours)


def strands(rng: Rng, alpha: Array, length: float, spacing: float) -> Array:
    """Polylines that grow from a part of the outline, about `spacing` pixels apart."""
    outlines = cv2.findContours((alpha > 127).astype("u1"), cv2.RETR_EXTERNAL,
                                cv2.CHAIN_APPROX_NONE)[0]
    points = np.concatenate(outlines)[:, 0]
    points = np.roll(points, rng.integers(len(points)), 0)[:int(len(points) * rng.uniform(.3, 1))]
    # A subject that the frame cuts off has no edge at the bottom.
    points = points[points[:, 1] < len(alpha) - 3]
    if not len(points):
        return np.empty((0, SEGMENTS, 2))
    picks = rng.integers(len(points), size=int(len(points) / spacing) + 1)
    x, y = points[picks].T
    smooth = cv2.blur(alpha.astype("f4"), (15, 15))
    outwards = np.arctan2(*(-cv2.Sobel(smooth, -1, dx, 1 - dx)[y, x] for dx in (0, 1)))
    # Neighbours form tufts, which lean and end alike.
    tufts = picks / log_uniform(rng, 4, 40)
    lean, reach = (np.interp(tufts, np.arange(len(points)), rng.normal(size=len(points)))
                   for _ in range(2))
    angle = outwards + rng.uniform(-1.5, 1.5) + lean * rng.uniform(0.1, 0.5)
    angle += rng.normal(0, log_uniform(rng, 0.05, 0.5), len(x))
    turns = rng.normal(0, log_uniform(rng, 0.02, 0.3), (len(x), SEGMENTS))
    angles = angle[:, None] + np.cumsum(turns + turns[:, :1], 1)
    lengths = length * np.exp(0.35 * reach + rng.normal(0, rng.uniform(0.2, 0.6), len(x)))
    steps = np.dstack([np.cos(angles), np.sin(angles)]) * (lengths / SEGMENTS)[:, None, None]
    paths = np.cumsum(steps, 1)
    return np.asarray(points[picks][:, None] + paths - paths[:, 2:3])


def draw(paths: Array, shape: tuple[int, ...], width: float) -> Array:
    """Coverage from 0 to 1. Thick strands taper."""
    canvas = np.zeros(np.multiply(shape, SUPERSAMPLING), "u1")
    fixed = ((paths + 0.25) * SUPERSAMPLING * 8).astype("i4")
    thickness = width * SUPERSAMPLING
    for end, fraction in ((SEGMENTS, 0.3), (SEGMENTS - 1, 0.7), (SEGMENTS - 2, 1))[
            :3 if thickness > 2 else 1]:
        cv2.polylines(canvas, list(np.ascontiguousarray(fixed[:, :end])), False, (255,),
                      max(round(thickness * fraction), 1), cv2.LINE_AA, 3)
    return np.asarray(cv2.resize(canvas, shape[::-1], interpolation=cv2.INTER_AREA), "f4") / 255


def with_hair(rng: Rng, sprite: Array) -> Array:
    """The cut-out grows at the top and the sides."""
    length = log_uniform(rng, 6, 70)
    margin = int(length * 0.6) + 2
    sprite = with_clean_edge(np.pad(sprite, ((margin, 0), (margin, margin), (0, 0))))
    if sprite[..., 3].max() < 128:
        return sprite
    width = log_uniform(rng, 1, 7) if chance(rng, 0.25) else 0.5
    paths = strands(rng, sprite[..., 3], length, width * log_uniform(rng, 0.15, 5))
    own, alpha = sprite[..., :3].astype("f4"), sprite[..., 3].astype("f4") / 255
    base = cv2.blur(own, (9, 9))
    total = own * alpha[..., None]
    variation = rng.uniform(0.03, 0.3)
    opacity = 1 if width > 1 else log_uniform(rng, 0.2, 1)  # most hairs are thinner than a pixel
    focus = log_uniform(rng, 0.3, 1.2)
    for some in np.array_split(paths, 5):
        cover = cv2.GaussianBlur(draw(some, alpha.shape, width), (0, 0), focus) * opacity
        colour = base * np.exp(rng.normal(0, variation) + rng.normal(0, variation / 5, 3))
        total += (colour.astype("f4") - total) * cover[..., None]
        alpha += (1 - alpha) * cover
    colours = (total + own * 1e-3) / (alpha[..., None] + 1e-3)
    return np.asarray(np.dstack([colours, alpha * 255 + 0.5]).clip(0, 255), "u1")


def with_gaps(rng: Rng, sprite: Array) -> Array:
    """Cuts slits inwards from the outline, as between fingers."""
    alpha = sprite[..., 3]
    if alpha.max() < 128:
        return sprite
    width = log_uniform(rng, 1, 5)
    paths = strands(rng, alpha, log_uniform(rng, 10, 60), width * log_uniform(rng, 3, 15))
    inwards = 2 * paths[:, 2:3] - paths
    thinned = alpha * (1 - draw(inwards, alpha.shape, width))
    return np.dstack([sprite[..., :3], thinned.astype("u1")])


def defocused(rng: Rng, sprite: Array) -> Array:
    sprite = cv2.copyMakeBorder(sprite, 6, 0, 6, 6, cv2.BORDER_REPLICATE)
    sprite[:6, :, 3] = sprite[:, :6, 3] = sprite[:, -6:, 3] = 0
    return np.asarray(cv2.GaussianBlur(sprite, (0, 0), log_uniform(rng, 0.5, 2.5)))


def with_random_edge(rng: Rng, sprite: Array, hairy: float) -> Array:
    """`hairy` is the chance of hair."""
    sprite = with_clean_edge(sprite)
    if chance(rng, 0.2):
        sprite = with_gaps(rng, sprite)
    if chance(rng, hairy):
        sprite = with_hair(rng, sprite)
    return defocused(rng, sprite) if chance(rng, 0.15) else sprite
