#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Scores MediaPipe's fastest person model in LiteRT, and times it beside auto-seed=person."""

import argparse
import importlib.metadata
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from typing import Any

import cv2
import numpy as np
from ai_edge_litert.interpreter import Interpreter

from keyer_cost import SINK, WARM_UP, Gst, Load, read

Array = np.ndarray[Any, Any]
MODEL = "mediapipe/modules/selfie_segmentation/selfie_segmentation_landscape.tflite"
WIDTH, HEIGHT = 1920, 1080
MODEL_SIZE = 256, 144
NEW_WEIGHT = 0.6  # of a map in the running mean, as in `versus`
SHARPNESS = 4  # steepens the map, or its edge would be 20 pixels wide


def planes_of(i420: Array, width: int, height: int) -> list[Array]:
    luma, chroma = np.split(i420.reshape(-1), [width * height])
    return [luma.reshape(height, width), *chroma.reshape(2, height // 2, width // 2)]


class Rival:
    """Stays in 8 bits and in I420 at the frame's size, and converts only the model's input."""

    def __init__(self) -> None:
        path = importlib.metadata.distribution("mediapipe").locate_file(MODEL)
        self.model = Interpreter(str(path), num_threads=1)
        self.model.allocate_tensors()
        self.input = self.model.get_input_details()[0]["index"]
        self.output = self.model.get_output_details()[0]["index"]
        self.mean: Array | None = None

    def segment(self, planes: list[Array]) -> Array:
        """Alpha at the model's size."""
        small = np.empty((MODEL_SIZE[1] * 3 // 2, MODEL_SIZE[0]), "u1")
        for plane, target in zip(planes, planes_of(small, *MODEL_SIZE)):
            cv2.resize(plane, target.shape[::-1], target)
        rgb = cv2.cvtColor(small, cv2.COLOR_YUV2RGB_I420)
        self.model.set_tensor(self.input, rgb[None] * np.float32(1 / 255))
        self.model.invoke()
        found = self.model.get_tensor(self.output)[0, ..., 0]
        self.mean = found if self.mean is None else cv2.accumulateWeighted(found, self.mean,
                                                                           NEW_WEIGHT)
        return np.asarray((((self.mean - 0.5) * SHARPNESS + 0.5).clip(0, 1) * 255).astype("u1"))


def blend(planes: list[Array], alphas: list[Array], backdrop: list[Array], out: list[Array],
          small: Array) -> None:
    """Mixes only within the subject's box, and copies the backdrop elsewhere."""
    x, y, width, height = cv2.boundingRect(small)
    for plane, alpha, behind, target in zip(planes, alphas, backdrop, out):
        zoom = len(plane) / len(small)
        box = np.s_[int(max(y - 1, 0) * zoom):int((y + height + 1) * zoom),
                    int(max(x - 1, 0) * zoom):int((x + width + 1) * zoom)]
        target[:] = behind
        cv2.add(cv2.multiply(plane[box], alpha[box], scale=1 / 255),
                cv2.multiply(behind[box], ~alpha[box], scale=1 / 255), target[box])


def score(clip: Path) -> tuple[float, float]:
    """J and flicker, as `evaluate` gives them."""
    video, rival = cv2.VideoCapture(str(clip / "video.mp4")), Rival()
    found, truths = [], []
    index = 0
    while (frame := video.read()[1]) is not None:
        size = frame.shape[1::-1]
        small = rival.segment(planes_of(cv2.cvtColor(frame, cv2.COLOR_BGR2YUV_I420), *size))
        if (path := clip / f"masks/{index:05}.png").exists():
            found.append(cv2.resize(small, size) > 127)
            truths.append(cv2.imread(str(path), cv2.IMREAD_GRAYSCALE) > 127)
        index += 1
    scored = range(1, len(truths) - (len(truths) == index))
    j = [(found[i] & truths[i]).sum() / either if (either := (found[i] | truths[i]).sum()) else 1
         for i in scored]
    flips = [((found[i] != found[i - 1]) & (truths[i] == truths[i - 1])).sum() for i in scored]
    return float(np.mean(j)), float(100 * np.mean(flips) / np.mean(truths, axis=0).sum())


def time_both(clip: Path, count: int, backdrop: Path) -> dict[str, float]:
    """Milliseconds for a 1080p frame. All take each frame in turn."""
    samples = read(clip / "video.mp4", "format=I420", count)
    ours = "mrfpropagate name=e auto-seed=person"
    loads = {"chroma key": Load(f"alpha name=e method=green ! {SINK}", samples),
             "ours: matte": Load(f"{ours} ! {SINK}", samples),
             "ours: over a picture": Load(
                 f"{ours} ! mrfbackground mode=image location={backdrop} ! {SINK}", samples)}
    behind = planes_of(cv2.cvtColor(cv2.imread(str(backdrop)), cv2.COLOR_BGR2YUV_I420),
                       WIDTH, HEIGHT)
    out, alphas = [plane.copy() for plane in behind], [plane.copy() for plane in behind[:2]]
    rival, seconds = Rival(), defaultdict[str, float](float)
    for index, sample in enumerate(samples):
        for load in loads.values():
            load.process(index)
        buffer = sample.get_buffer()
        planes = planes_of(np.frombuffer(buffer.extract_dup(0, buffer.get_size()), "u1"),
                           WIDTH, HEIGHT)
        began = time.process_time()
        small = rival.segment(planes)
        cv2.resize(small, (WIDTH, HEIGHT), alphas[0])
        seconds["rival: matte"] += (time.process_time() - began) * (index >= WARM_UP)
        cv2.resize(small, (WIDTH // 2, HEIGHT // 2), alphas[1])
        blend(planes, [*alphas, alphas[1]], behind, out, small)
        seconds["rival: over a picture"] += (time.process_time() - began) * (index >= WARM_UP)
    for name, load in loads.items():
        seconds[name] = load.seconds
        load.pipeline.set_state(Gst.State.NULL)
    return {name: 1000 * spent / (len(samples) - WARM_UP) for name, spent in seconds.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("clips", type=Path, help="a clip, or a folder of them")
    parser.add_argument("--frames", type=int, default=200, help="to time in each clip")
    arguments = parser.parse_args()
    clips = [video.parent for video in sorted(arguments.clips.glob("**/video.mp4"))]
    if not clips:
        raise SystemExit(f"{arguments.clips} has no clip")
    Gst.init(None)
    cv2.setNumThreads(1)
    scores = [score(clip) for clip in clips]
    for clip, (j, flicker) in zip(clips, scores):
        print(f"{clip.name:24} J {j:.3f}  flicker {flicker:.2f}")
    print("{:24} J {:.3f}  flicker {:.2f}".format("mean", *np.mean(scores, axis=0)))
    with tempfile.NamedTemporaryFile(suffix=".png") as backdrop:
        cv2.imwrite(backdrop.name, np.full((HEIGHT, WIDTH, 3), 90, "u1"))
        times = [time_both(clip, arguments.frames, Path(backdrop.name)) for clip in clips]
    means = {name: np.mean([each[name] for each in times]) for name in times[0]}
    for name, spent in means.items():
        print(f"{name:24} {spent:6.2f} ms  {spent / means['chroma key']:5.2f}")


if __name__ == "__main__":
    main()
