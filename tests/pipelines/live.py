#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Plays live 1080p30 through mrfpropagate and compositor, and counts dropped and late frames."""

import argparse
import sys

import gi

gi.require_version("Gst", "1.0")
from gi.repository import Gst  # noqa: E402

WIDTH, HEIGHT, RATE = 1920, 1080, 30

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("seconds", type=int)
wanted = parser.parse_args().seconds * RATE

Gst.init(None)
# The ball is drawn small and enlarged, to be a subject of some size. On black, it is its own mask.
ball = "videotestsrc pattern=ball {} ! video/x-raw,format=I420,width=128,height=72,framerate=30/1"
pipeline = Gst.parse_launch(
    f"{ball.format(f'is-live=true num-buffers={wanted} background-color=0xff305070')} ! "
    f"videoscale method=nearest-neighbour ! video/x-raw,width={WIDTH},height={HEIGHT} ! "
    "mrfpropagate name=tracker ! queue ! compositor name=mix background=black ! "
    "video/x-raw,format=AYUV ! fakevideosink name=sink "
    f"{ball.format('num-buffers=1')} ! tracker.mask_sink"
)
tracker = pipeline.get_by_name("tracker")
delays = []


def measure(_, probe):
    # A clock is there only while playing.
    if tracker.get_clock():
        delays.append(tracker.get_current_running_time() - probe.get_buffer().pts)
    return Gst.PadProbeReturn.OK


tracker.get_static_pad("src").add_probe(Gst.PadProbeType.BUFFER, measure)
pipeline.set_state(Gst.State.PLAYING)
dropped = 0
kinds = Gst.MessageType.EOS | Gst.MessageType.ERROR | Gst.MessageType.QOS | Gst.MessageType.LATENCY
while True:
    message = pipeline.get_bus().timed_pop_filtered(Gst.CLOCK_TIME_NONE, kinds)
    if message.type == Gst.MessageType.QOS:
        dropped += 1
    elif message.type == Gst.MessageType.LATENCY:
        pipeline.recalculate_latency()
    else:
        break

# compositor silently repeats a frame when the next comes later than the latency promised to it.
query = Gst.Query.new_latency()
pipeline.get_by_name("mix").query(query)
late = sum(delay > query.parse_latency()[1] for delay in delays)
state = tracker.get_property("state").value_nick
pipeline.set_state(Gst.State.NULL)
if message.type == Gst.MessageType.ERROR:
    sys.exit(message.parse_error()[0].message)
print(f"{len(delays)} of {wanted} frames, {dropped} dropped, {late} late; "
      f"longest delay {max(delays) / Gst.MSECOND:.1f} ms; {state} at the end")
sys.exit(0 if dropped == late == 0 and state == "tracking" else 1)
