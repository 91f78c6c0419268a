#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Seeds mrfpropagate with an ellipse made in memory, and prints what it reports."""

import argparse
import sys

import gi

gi.require_version("Gst", "1.0")
from gi.repository import Gst  # noqa: E402


def ellipse(width: int, height: int, box: list[int]) -> Gst.Sample:
    """A GRAY8 mask with an ellipse in `box`, which is left, top, width and height."""
    left, top, across, down = box
    stride = (width + 3) // 4 * 4
    pixels = bytes(
        255 * (((x - left) / across - 0.5) ** 2 + ((y - top) / down - 0.5) ** 2 < 0.25)
        for y in range(height)
        for x in range(stride)
    )
    caps = Gst.Caps.from_string(f"video/x-raw,format=GRAY8,width={width},height={height}")
    return Gst.Sample.new(Gst.Buffer.new_wrapped(pixels), caps, None, None)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("video")
    parser.add_argument("box", type=int, nargs=4, help="left, top, width and height, in pixels")
    parser.add_argument("--sink", default="autovideosink")
    arguments = parser.parse_args()
    if min(arguments.box[2:]) < 1:
        parser.error("the box needs a width and a height")

    Gst.init(None)
    pipeline = Gst.parse_launch(
        "filesrc name=file ! decodebin ! mrfpropagate name=tracker output=overlay ! "
        f"videoconvert ! {arguments.sink}"
    )
    pipeline.get_by_name("file").set_property("location", arguments.video)
    tracker = pipeline.get_by_name("tracker")

    def seed(pad: Gst.Pad, _: object) -> None:
        # The video's size is known once it has caps, which is before its first frame.
        if caps := pad.get_current_caps():
            width, height = map(caps.get_structure(0).get_value, ("width", "height"))
            tracker.emit("set-mask", ellipse(width, height, arguments.box))

    tracker.get_static_pad("sink").connect("notify::caps", seed)
    pipeline.set_state(Gst.State.PLAYING)
    try:
        while True:
            message = pipeline.get_bus().timed_pop(Gst.SECOND // 10)
            if message is None:
                continue
            if message.type == Gst.MessageType.EOS:
                return 0
            if message.type == Gst.MessageType.ERROR:
                print(message.parse_error()[0].message, file=sys.stderr)
                return 1
            if message.type == Gst.MessageType.WARNING:
                print(message.parse_warning()[0].message, file=sys.stderr)
            elif message.type == Gst.MessageType.ELEMENT and message.has_name("mrfpropagate"):
                time, state = map(message.get_structure().get_value, ("stream-time", "state"))
                print(f"{time / Gst.SECOND:.2f} s: {state}")
    finally:
        pipeline.set_state(Gst.State.NULL)


if __name__ == "__main__":
    sys.exit(main())
