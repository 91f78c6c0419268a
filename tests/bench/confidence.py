#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Says how well `confidence` tells good mattes from bad, on the frames of clips that have masks."""

import argparse
from pathlib import Path

import gi
import numpy as np
from PIL import Image

gi.require_version("Gst", "1.0")
from gi.repository import Gst  # noqa: E402

GOOD, BAD = 0.9, 0.7  # J from which, and below which, a matte counts as such


def play(clip: Path, properties: list[str]) -> list[tuple[float, float]]:
    """The confidence and the J of each frame that has a mask, but the first."""
    masks = {int(path.stem): path for path in (clip / "masks").glob("*.png")}
    pipeline = Gst.parse_launchv(
        ["filesrc", f"location={clip}/video.mp4", "!", "decodebin", "!", "mrfpropagate", "name=m",
         "output=mask", f"mask-location={masks[0]}", *properties, "!", "fakesink", "name=sink",
         "signal-handoffs=true"])
    element = pipeline.get_by_name("m")
    frames = iter(range(1 << 30))
    pairs = []

    def score(_sink: Gst.Element, buffer: Gst.Buffer, _pad: Gst.Pad) -> None:
        if (index := next(frames)) == 0 or index not in masks:
            return
        truth = np.array(Image.open(masks[index]).convert("L")) > 127
        matte = np.frombuffer(buffer.extract_dup(0, buffer.get_size()), "u1")
        found = matte.reshape(len(truth), -1)[:, :truth.shape[1]] > 127
        either = (found | truth).sum()
        pairs.append((element.get_property("confidence"),
                      (found & truth).sum() / either if either else 1.0))

    pipeline.get_by_name("sink").connect("handoff", score)
    pipeline.set_state(Gst.State.PLAYING)
    end = pipeline.get_bus().timed_pop_filtered(Gst.CLOCK_TIME_NONE,
                                                Gst.MessageType.EOS | Gst.MessageType.ERROR)
    pipeline.set_state(Gst.State.NULL)
    if end.type == Gst.MessageType.ERROR:
        raise SystemExit(f"{clip}: {end.parse_error()[0].message}")
    return pairs


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", type=Path, nargs="+", help="clips, or folders of them")
    parser.add_argument("--set", action="append", default=[], metavar="PROPERTY=VALUE")
    arguments = parser.parse_args()
    Gst.init(None)
    pairs = []
    for video in sorted(path for folder in arguments.sets for path in folder.glob("**/video.mp4")):
        own = play(video.parent, arguments.set)
        print("{:24} confidence {:.3f}  J {:.3f}".format(video.parent.name, *np.mean(own, 0)))
        pairs += own
    if not pairs:
        raise SystemExit("there are no clips with masks")
    confidence, j = np.transpose(pairs)
    good, bad = confidence[j >= GOOD], confidence[j < BAD]
    print(f"mean absolute error {np.abs(confidence - j).mean():.3f}")
    if len(good) and len(bad):
        area = (np.sign(good[:, None] - bad).mean() + 1) / 2
        print(f"{len(good)} good frames at {good.mean():.3f}, {len(bad)} bad ones at "
              f"{bad.mean():.3f}; area under the ROC curve {area:.3f}")


if __name__ == "__main__":
    main()
