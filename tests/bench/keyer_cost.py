#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Times the keyer's controls on a clip at 1080p, against the chroma key's I420 frame."""

import argparse
import os
import tempfile
import time
from pathlib import Path

import gi
from PIL import Image

from processes import children_of, cpu_seconds_of

gi.require_version("Gst", "1.0")
from gi.repository import Gst  # noqa: E402

WARM_UP = 5  # frames
SINK = "fakesink async=false enable-last-sample=false"


class Load:
    """An element whose frames are processed on the caller's thread. Its runners' time counts."""

    def __init__(self, launch: str, samples: list[Gst.Sample]) -> None:
        others = children_of(os.getpid())
        self.pipeline = Gst.parse_launch(launch)
        self.pad = self.pipeline.get_by_name("e").get_static_pad("sink")
        self.samples = samples
        self.seconds = 0.0
        self.pipeline.set_state(Gst.State.PLAYING)
        self.pad.send_event(Gst.Event.new_stream_start("clip"))
        self.pad.send_event(Gst.Event.new_caps(samples[0].get_caps()))
        self.pad.send_event(Gst.Event.new_segment(samples[0].get_segment()))
        self.runners = children_of(os.getpid()) - others

    def cpu_seconds(self) -> float:
        return time.process_time() + sum(map(cpu_seconds_of, self.runners))

    def process(self, index: int) -> None:
        buffer = self.samples[index].get_buffer()
        began = self.cpu_seconds()
        if self.pad.chain(buffer) != Gst.FlowReturn.OK:
            raise SystemExit("a frame was refused")
        self.seconds += (self.cpu_seconds() - began) * (index >= WARM_UP)


def read(video: Path, caps: str, count: int) -> list[Gst.Sample]:
    pipeline = Gst.parse_launchv(
        ["filesrc", f"location={video}", *"! decodebin ! videoscale ! videoconvert !".split(),
         f"video/x-raw,width=1920,height=1080,colorimetry=bt709,{caps}",
         *"! appsink name=out sync=false max-buffers=2".split()])
    samples = []
    if pipeline.set_state(Gst.State.PLAYING) != Gst.StateChangeReturn.FAILURE:
        while len(samples) < count and (sample := pipeline.get_by_name("out").emit("pull-sample")):
            samples.append(sample)
    pipeline.set_state(Gst.State.NULL)
    if len(samples) <= WARM_UP:
        raise SystemExit(f"{video} is missing, or too short")
    return samples


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("clip", type=Path)
    parser.add_argument("--frames", type=int, default=100)
    arguments = parser.parse_args()
    Gst.init(None)
    i420, v210 = (read(arguments.clip / "video.mp4", f"format={name}", arguments.frames)
                  for name in ("I420", "v210"))
    with tempfile.TemporaryDirectory() as folder:
        for name, box in ("garbage", (0, 980, 1920, 1080)), ("holdout", (0, 300, 200, 700)):
            matte = Image.new("L", (1920, 1080))
            matte.paste(255, box)
            matte.save(f"{folder}/{name}.png")
        keyer = f'mrfpropagate name=e mask-location="{arguments.clip}/masks/00000.png"'
        behind = f"{keyer} ! mrfbackground mode=image location={folder}/holdout.png"
        loads = {
            "alpha method=green": Load(f"alpha name=e method=green ! {SINK}", i420),
            "the default": Load(f"{keyer} ! {SINK}", i420),
            "enabled=false": Load(f"{keyer} enabled=false ! {SINK}", i420),
            "v210": Load(f"{keyer} ! {SINK}", v210),
            "v210, with every control": Load(
                f"{keyer} garbage-location={folder}/garbage.png despill=true "
                f"holdout-location={folder}/holdout.png alpha-mode=premultiplied ! {SINK} "
                f"e.mask_src ! video/x-raw,format=v210 ! {SINK}", v210),
            "to BGRA": Load(f"{keyer} ! video/x-raw,format=BGRA ! {SINK}", i420),
            "over a picture": Load(f"{behind} ! {SINK}", i420),
            "with light wrap and blur": Load(f"{behind} light-wrap=0.5 backdrop-blur=0.3 ! {SINK}",
                                             i420)}
        for index in range(len(i420)):
            for load in loads.values():
                load.process(index)
    for name, load in loads.items():
        print(f"{name:26} {1000 * load.seconds / (len(i420) - WARM_UP):6.2f} ms  "
              f"{load.seconds / loads['alpha method=green'].seconds:5.2f}")
        load.pipeline.set_state(Gst.State.NULL)


if __name__ == "__main__":
    main()
