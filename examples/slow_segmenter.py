#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Guides live video, at its full frame rate, from a segmenter that takes 0.5 s a frame."""

import argparse
import statistics
import sys
import time

import gi

gi.require_version("Gst", "1.0")
from gi.repository import Gst  # noqa: E402

SECONDS_A_FRAME = 0.5
BALL = (
    "videotestsrc is-live=true pattern=ball background-color=0xff305070 num-buffers={} ! "
    "video/x-raw,format=I420,width=160,height=90,framerate=30/1 ! "
    "videoscale ! video/x-raw,width=640,height=360"
)


def segment(luma: bytes) -> bytes:
    """Stands in for your own segmenter: whatever is bright is foreground."""
    time.sleep(SECONDS_A_FRAME)
    return luma.translate(bytes(255 * (level > 160) for level in range(256)))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=int, default=10)
    parser.add_argument("--source", help="a live source in gst-launch's syntax, instead of a ball")
    parser.add_argument("--sink", default="autovideosink")
    arguments = parser.parse_args()

    Gst.init(None)
    # The leaky queue hands the segmenter the newest frame, and never holds up the tee.
    pipeline = Gst.parse_launch(
        f"{arguments.source or BALL.format(30 * arguments.seconds)} ! tee name=frames ! "
        "mrfpropagate name=tracker mask-mode=guide output=overlay ! queue ! videoconvert ! "
        f"{arguments.sink} "
        "frames. ! queue leaky=downstream max-size-buffers=1 ! videoconvertscale ! "
        "video/x-raw,format=GRAY8,width=256,height=144 ! "
        "appsink name=question sync=false async=false emit-signals=true "
        "appsrc name=answer is-live=true format=time ! tracker.mask_sink"
    )
    tracker = pipeline.get_by_name("tracker")

    def answer(sink: Gst.Element) -> Gst.FlowReturn:
        question = sink.emit("pull-sample")
        frame = question.get_buffer()
        mask = Gst.Buffer.new_wrapped(segment(frame.extract_dup(0, frame.get_size())))
        # The running time tells the element which frame the mask was made for.
        mask.pts = question.get_segment().to_running_time(Gst.Format.TIME, frame.pts)
        sample = Gst.Sample.new(mask, question.get_caps(), None, None)
        pipeline.get_by_name("answer").emit("push-sample", sample)
        return Gst.FlowReturn.OK

    arrivals: list[float] = []
    departures: list[float] = []

    def note(_: Gst.Pad, __: Gst.PadProbeInfo, times: list[float]) -> Gst.PadProbeReturn:
        times.append(time.monotonic())
        return Gst.PadProbeReturn.OK

    pipeline.get_by_name("question").connect("new-sample", answer)
    tracker.set_property("qos", False)
    tracker.get_static_pad("sink").add_probe(Gst.PadProbeType.BUFFER, note, arrivals)
    tracker.get_static_pad("src").add_probe(Gst.PadProbeType.BUFFER, note, departures)
    pipeline.set_state(Gst.State.PLAYING)
    message = pipeline.get_bus().timed_pop_filtered(
        (arguments.seconds + 1) * Gst.SECOND, Gst.MessageType.EOS | Gst.MessageType.ERROR
    )
    state = tracker.get_property("state").value_nick
    pipeline.set_state(Gst.State.NULL)
    if message and message.type == Gst.MessageType.ERROR:
        print(message.parse_error()[0].message, file=sys.stderr)
        return 1
    if len(departures) < 2:
        print("The source gave no video.", file=sys.stderr)
        return 1
    delays = [1000 * (left - came) for came, left in zip(arrivals, departures)]
    rate = (len(departures) - 1) / (departures[-1] - departures[0])
    print(f"{rate:.1f} frames a second, each in the element for {statistics.median(delays):.1f} ms "
          f"and at most {max(delays):.1f} ms; {state} at the end")
    return 0


if __name__ == "__main__":
    sys.exit(main())
