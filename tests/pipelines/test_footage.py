# SPDX-License-Identifier: MIT
"""Scores the default method on the demo's clip and a photograph, which it was not trained on."""

import os
import tempfile
import unittest

import numpy as np
from PIL import Image

from support import ROOT, iou, play, run

SAMPLES = "/usr/share/forensics-samples/original-files"
SIZE = WIDTH, HEIGHT = 640, 360
TO_RGB = f"videoconvert ! videoscale ! video/x-raw,format=RGB,width={WIDTH},height={HEIGHT}"
# The dog lies still, and the camera's motion moves it this far down and right by the last frame.
LAST_SHIFT = 20, -5


def track(frames):
    np.asarray(frames, "u1").tofile("in.rgb")
    return play(f"filesrc location=in.rgb ! rawvideoparse format=rgb width={WIDTH} height={HEIGHT} "
                "framerate=30/1 ! mrfpropagate mask-location=first.png output=mask")


class Footage(unittest.TestCase):
    def setUp(self):
        os.chdir(self.enterContext(tempfile.TemporaryDirectory()))
        self.addCleanup(os.chdir, ROOT)
        self.frames = play(f"filesrc location={SAMPLES}/movie1/VID_20191220_170832.mp4 ! "
                           f"decodebin ! {TO_RGB}")
        run(["python3", ROOT / "examples/demo_seed.py", "dog.pgm"])
        Image.open("dog.pgm").resize(SIZE, Image.NEAREST).save("first.png")
        self.seed = np.array(Image.open("first.png")) > 127

    def assertHolds(self, frames, least):
        """Plays the clip forwards and backwards twice, and scores each end of it."""
        keys = track(np.concatenate([frames, frames[::-1]] * 2))
        ends = np.roll(self.seed, LAST_SHIFT, (0, 1)), self.seed
        for index, key in enumerate(keys[len(frames) - 1::len(frames)]):
            self.assertGreater(iou(key, ends[index % 2]), least, f"pass {index}")

    def test_a_white_dog_on_a_pale_floor(self):
        self.assertHolds(self.frames, 0.94)

    def test_a_dim_grey_camera(self):
        self.assertHolds((self.frames.mean(axis=3, keepdims=True) / 4).repeat(3, 3), 0.93)

    def test_a_light_that_is_switched_off_and_on(self):
        frames = self.frames.copy()
        frames[20:] = frames[20:] * (0.3, 0.25, 0.2)
        self.assertHolds(frames, 0.93)

    def test_the_dog_moving_over_a_panning_photograph(self):
        photo = Image.open(f"{SAMPLES}/pic1/IMG_1054.JPG").resize((960, 720))
        frames, truths = [], []
        for index in range(90):
            shift = round(25 * np.sin(index / 7)), round(170 * np.sin(index / 15))
            truths.append(np.roll(self.seed, shift, (0, 1)))
            background = np.array(photo.crop((3 * index, 200, 3 * index + WIDTH, 200 + HEIGHT)))
            dog = np.roll(self.frames[0], shift, (0, 1))
            frames.append(np.where(truths[-1][..., None], dog, background))
        self.assertGreater(np.mean(list(map(iou, track(frames), truths))), 0.96)
