# SPDX-License-Identifier: MIT
"""A seeded generator of training clips of every kind."""

import numpy as np

from compositing import Clip, through_camera, with_bars, with_spot
from footage import footage, real_caller
from layers import Rng, chance
from meetings import meeting, real_meeting
from sources import Sources
from synthetic import action, call, caller, graphic, photograph, portrait, stage


def make_clip(rng: Rng, sources: Sources, real_share: float = 0) -> tuple[str, Clip]:
    """`real_share` is added to the share of real footage."""
    kinds = {call: 0.24, caller: 0.13, stage: 0.1, action: 0.19, graphic: 0.04, photograph: 0.03,
             meeting: 0.19, footage: 0.28 + real_share,
             real_meeting: 0.1 * bool(sources.dense_clips),
             portrait: 0.05 * bool(sources.portraits), real_caller: 0.04 * bool(sources.callers)}
    shares = np.array(list(kinds.values()))
    kind = list(kinds)[rng.choice(len(kinds), p=shares / shares.sum())]
    # Some errors take seconds to grow.
    length = 200 if kind in (call, caller, stage) and chance(rng, 0.2) else rng.integers(35, 80)
    clip = with_bars(rng, with_spot(rng, kind(rng, sources, int(length)), int(length)))
    return kind.__name__, through_camera(rng, clip, int(length))
