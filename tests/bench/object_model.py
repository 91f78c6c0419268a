#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Compares the object model's runner with the same model in transformers. See docs/benchmarks.md.

  agree    prints the IoU of their masks, and fails if one in floats is below 0.98
  record   rewrites the masks of transformers that the tests compare with
  time     prints the CPU time of a tracked run of each, on one thread
  memory   prints the runner's memory over as many runs as an hour of video has
  alone    prints J and CPU time for the model on every frame of CLIPS, with no tracker
  cut      prints the CPU time of a frame in mrf-cut on CLIPS, and in the model as published
"""

import argparse
import subprocess
import sys
import time
from pathlib import Path
from statistics import median

import cv2
import numpy as np
import torch
from PIL import Image
from transformers.models.sam2_video.modeling_sam2_video import Sam2VideoInferenceSession

ROOT = Path(__file__).resolve().parents[2]
sys.path += [str(ROOT / "tests/pipelines"), str(ROOT / "tools/train")]
from object_runner import RECORDED, RECORDED_SIDE, Runner, answers, iou, view  # noqa: E402
from sources import clip_folders, read_clip  # noqa: E402
from teacher import DEVIATION, MEAN, RECENT_FRAMES, load_model  # noqa: E402

BALANCED_SIDE, REFERENCE_SIDE = 384, 448
PUBLISHED_SIDE, PUBLISHED_RECENT = 1024, 6
MARGIN, MIN_EXTENT = 0.2, 80
RUNS_IN_AN_HOUR = 4 * 3600


class Reference:
    """Has the methods of a Runner."""

    def __init__(self, side, recent=RECENT_FRAMES):
        self.recent = recent
        self.model = load_model(side)
        self.start(side)

    def start(self, side):
        self.session = Sam2VideoInferenceSession(video_height=side, video_width=side,
                                                 dtype=torch.float32)
        self.session.obj_id_to_idx(1)
        self.session.obj_with_new_inputs = [1]
        self.frames = 0

    @torch.inference_mode()
    def track(self, picture):
        pixels = torch.tensor((picture / 255 - MEAN) / DEVIATION).float().permute(2, 0, 1)
        masks = self.model(self.session, self.frames, pixels).pred_masks
        remembered = self.session.output_dict_per_obj[0]["non_cond_frame_outputs"]
        remembered.pop(self.frames - self.recent, None)
        self.frames += 1
        return masks[0, 0].float().numpy()

    def segment(self, picture, points):
        self.start(len(picture))
        points = torch.tensor(points)[None, None]
        self.session.add_point_inputs(0, 0, {"point_coords": points[..., :2].float(),
                                             "point_labels": points[..., 2].int()})
        return self.track(picture)

    def seed(self, picture, mask):
        self.start(len(picture))
        self.session.add_mask_inputs(0, 0, torch.tensor(mask).float()[None, None])
        self.track(picture)


def agree(runner, _):
    lowest = 1
    for side in RECORDED_SIDE, BALANCED_SIDE:
        expected = answers(Reference(side), side)
        for quantised in False, True:
            with runner(quantised) as ours:
                scores = {name: iou(mask, expected[name])
                          for name, mask in answers(ours, side).items()}
            print(side, "8 bits" if quantised else "floats",
                  *(f"{name} {score:.3f}" for name, score in scores.items()), sep="  ")
            lowest = lowest if quantised else min(lowest, *scores.values())
    sys.exit(0 if lowest >= 0.98 else 1)


def record(*_):
    masks = answers(Reference(RECORDED_SIDE), RECORDED_SIDE)
    Image.fromarray(np.vstack(list(masks.values()))).save(RECORDED, optimize=True)


def compare_times(runner, _):
    with runner(True) as ours:
        rivals = [("the runner", ours, BALANCED_SIDE, ours.seconds),
                  ("transformers", Reference(REFERENCE_SIDE), REFERENCE_SIDE, time.process_time)]
        times = {name: [] for name, *_ in rivals}
        for step in range(12):
            for name, model, side, clock in rivals:
                picture, before = view(step, side), clock()
                with torch.autocast("cpu", enabled=torch.cpu._is_avx512_bf16_supported()):
                    if step == 0:
                        model.seed(picture, picture[..., 0] > 200)
                    else:
                        model.track(picture)
                times[name] += [clock() - before] * (step > RECENT_FRAMES)
    medians = {name: median(seconds) for name, seconds in times.items()}
    print(*(f"{name} {seconds * 1000:.0f} ms" for name, seconds in medians.items()),
          f"ratio {medians['the runner'] / medians['transformers']:.2f}", sep="\n")


def memory(runner, arguments):
    pictures = [view(step, BALANCED_SIDE) for step in range(8)]
    with runner(True) as ours:
        ours.seed(pictures[0], pictures[0][..., 0] > 200)
        for run in range(1, arguments.runs + 1):
            ours.track(pictures[run % len(pictures)])
            if run % max(arguments.runs // 10, 1) == 0:
                print(f"{run} runs: {ours.megabytes('VmRSS'):.0f} MB, at most "
                      f"{ours.megabytes():.0f} MB", flush=True)


def compare_cut(_, arguments):
    model = Reference(PUBLISHED_SIDE, PUBLISHED_RECENT)
    first = view(0, PUBLISHED_SIDE)
    model.seed(first, first[..., 0] > 200)
    for step in range(1, PUBLISHED_RECENT + 2):  # the last has all its memories
        picture, before = view(step, PUBLISHED_SIDE), time.process_time()
        model.track(picture)
    published = (time.process_time() - before) * 1000
    ours = float(subprocess.check_output([sys.executable, ROOT / "tests/bench/cut.py",
                                          *arguments.clips], cwd=ROOT).split()[-1])
    print(f"as published {published:.0f} ms\nmrf-cut {ours:.0f} ms\nratio 1/{published / ours:.0f}")


def crop_around(mask):
    x, y, width, height = cv2.boundingRect(mask.astype("u1"))
    margin = int(MARGIN * max(width, height, MIN_EXTENT)) if width else max(mask.shape)
    return np.s_[max(y - margin, 0):y + height + margin, max(x - margin, 0):x + width + margin]


def alone(runner, arguments):
    def square(image):
        return np.array(Image.fromarray(image).resize((BALANCED_SIDE,) * 2, Image.BILINEAR))

    means, frames = [], 0
    with runner(True) as ours:
        for folder in clip_folders(arguments.clips, []):
            clip = read_clip(folder)
            mask, scores = clip.masks[0] > 127, []
            part = crop_around(mask)
            ours.seed(square(clip.frames[0][part][..., ::-1]), square(clip.masks[0][part]) > 127)
            for frame, truth in zip(clip.frames[1:-1], clip.masks[1:]):
                part, mask = crop_around(mask), np.zeros_like(mask)
                logits = ours.track(square(frame[part][..., ::-1]))
                mask[part] = cv2.resize(logits, mask[part].shape[::-1]) > 0
                scores.append(iou(mask, truth > 127) if mask.any() or truth.any() else 1)
            means.append(np.mean(scores, where=clip.labelled[1:-1]))
            frames += len(scores)
            print(f"{folder.name:24} J {means[-1]:.3f}", flush=True)
        milliseconds = ours.seconds() / frames * 1000
    print(f"{'mean':24} J {np.mean(means):.3f}  {milliseconds:.0f} ms a frame")


def main():
    commands = {"agree": agree, "record": record, "time": compare_times, "memory": memory,
                "alone": alone, "cut": compare_cut}
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("command", choices=commands)
    parser.add_argument("clips", type=Path, nargs="*", metavar="CLIPS")
    parser.add_argument("--plugin", type=Path, default=ROOT / "build/plugin",
                        help="the folder of the runner and sam2.1-hiera-tiny.safetensors")
    parser.add_argument("--runs", type=int, default=RUNS_IN_AN_HOUR, help="for memory")
    arguments = parser.parse_args()
    torch.set_num_threads(1)

    def runner(quantised):
        return Runner(arguments.plugin / "mrfpropagate-object-runner",
                      arguments.plugin / "sam2.1-hiera-tiny.safetensors", quantised)

    commands[arguments.command](runner, arguments)


if __name__ == "__main__":
    main()
