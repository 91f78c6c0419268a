#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Plays a clip as a live 1080p30 source, and prints the worst delay for each kind of seed."""

import argparse
import time

import gi

gi.require_version("Gst", "1.0")
from gi.repository import Gst  # noqa: E402

WIDTH, HEIGHT, FRAMES, LATE = 1920, 1080, 45, 15
PERIOD = Gst.SECOND // 30

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("clip", help="a folder with video.mp4 and masks/00000.png")
parser.add_argument("--model", help="an ONNX model to time as well")
arguments = parser.parse_args()
MASK = f"{arguments.clip}/masks/00000.png"
Gst.init(None)


def decode(path, layout, count):
    pipeline = Gst.parse_launch(
        f'filesrc location="{path}" ! decodebin ! videoconvertscale add-borders=false ! '
        f"video/x-raw,format={layout},width={WIDTH},height={HEIGHT},pixel-aspect-ratio=1/1 ! "
        "appsink name=out sync=false max-buffers=1")
    pipeline.set_state(Gst.State.PLAYING)
    sink = pipeline.get_by_name("out")
    samples = [sink.emit("try-pull-sample", 20 * Gst.SECOND) for _ in range(count)]
    pipeline.set_state(Gst.State.NULL)
    if None in samples:
        parser.error(f"{path} does not have {count} frames")
    return samples


def push(source, sample, frame):
    buffer = sample.get_buffer().copy_deep()
    buffer.pts, buffer.duration = frame * PERIOD, PERIOD
    source.emit("push-sample", Gst.Sample.new(buffer, sample.get_caps(), None, None))


def measure(name, properties, act=lambda pipeline, frame: None):
    pipeline = Gst.parse_launch(
        "appsrc name=masks is-live=true format=time ! tracker.mask_sink "
        "appsrc name=video is-live=true format=time ! "
        f"mrfpropagate name=tracker {properties} ! appsink name=out sync=false")
    tracker = pipeline.get_by_name("tracker")
    times = {"sink": [], "src": []}
    for pad, notes in times.items():
        tracker.get_static_pad(pad).add_probe(
            Gst.PadProbeType.BUFFER,
            lambda *_, notes=notes: notes.append((time.thread_time(), time.monotonic()))
            or Gst.PadProbeReturn.OK)
    pipeline.set_state(Gst.State.PLAYING)
    for frame, sample in enumerate(video):
        due = time.monotonic() + PERIOD / Gst.SECOND
        act(pipeline, frame)
        push(pipeline.get_by_name("video"), sample, frame)
        if not pipeline.get_by_name("out").emit("try-pull-sample", 20 * Gst.SECOND):
            parser.error(f"{name} gave no frame")
        time.sleep(max(due - time.monotonic(), 0))
    state = tracker.get_property("state").value_nick
    pipeline.set_state(Gst.State.NULL)
    cpu, wall = (1000 * max(left[clock] - came[clock] for came, left in zip(*times.values()))
                 for clock in (0, 1))
    print(f"{name:<12} {cpu:6.1f} {wall:6.1f}  {state}")


def paint(pipeline, frame):
    if frame % LATE == 0:
        x, y = WIDTH / 2 + 8 * frame, HEIGHT * 0.7
        pipeline.get_by_name("tracker").emit("add-stroke", frame != LATE, x, y, x, y + 90, 8.0)


def answer_late(pipeline, frame):
    if frame == LATE:
        push(pipeline.get_by_name("masks"), mask, 0)


video = decode(f"{arguments.clip}/video.mp4", "I420", FRAMES)
mask = decode(MASK, "GRAY8", 1)[0]
print("seed            CPU   wall  state at the end (longest frame, in ms)")
measure("mask", f'mask-location="{MASK}"')
measure("box", f'box="{WIDTH // 4},{HEIGHT // 10},{WIDTH // 2},{HEIGHT}"')
measure("strokes", "", paint)
measure("face", "auto-seed=face")
measure("motion", "auto-seed=motion")
measure("late mask", "", answer_late)
measure("late guide", "mask-mode=guide", answer_late)
if arguments.model:
    measure("model", f'model-location="{arguments.model}"')
