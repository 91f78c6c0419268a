# SPDX-License-Identifier: MIT
"""A seeded generator of training clips of every kind."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from callers import caller, portrait
from compositing import Clip, through_camera, with_bars, with_spot
from footage import footage, real_caller
from layers import Rng, chance
from meetings import meeting, real_meeting
from sources import Sources
from synthetic import action, call, graphic, photograph, stage

Kind = Callable[[Rng, Sources, int], Clip]


class Shares(NamedTuple):
    kinds: dict[Kind, float]  # how often each is drawn
    person_model: float  # of the callers, those whom it finds and guides


GENERAL = Shares({call: 0.2, stage: 0.1, action: 0.19, graphic: 0.04, photograph: 0.03,
                  meeting: 0.19, footage: 0.32, real_meeting: 0.1, caller: 0.04, portrait: 0.02,
                  real_caller: 0.01}, 0.3)
CALLER = Shares({caller: 0.55, portrait: 0.2, real_caller: 0.15, call: 0.05, stage: 0.05}, 1)


def make_clip(rng: Rng, sources: Sources, shares: Shares) -> tuple[str, Clip]:
    needs: dict[Kind, object] = {real_meeting: sources.dense_clips, portrait: sources.portraits,
                                 real_caller: sources.callers}
    kinds = [kind for kind in shares.kinds if needs.get(kind, True)]
    weights = np.array([shares.kinds[kind] for kind in kinds])
    kind = kinds[rng.choice(len(kinds), p=weights / weights.sum())]
    # Some errors take seconds to grow.
    length = 200 if kind in (call, caller, stage) and chance(rng, 0.2) else rng.integers(35, 80)
    clip = with_bars(rng, with_spot(rng, kind(rng, sources, int(length)), int(length)))
    return kind.__name__, through_camera(rng, clip, int(length))
