# SPDX-License-Identifier: MIT
"""Scores the default method on real clips and a photograph, which it was not trained on."""

import os
import re
import tempfile
import unittest

import numpy as np
from PIL import Image, ImageDraw

from support import BUILD, FACE_CAMERA, ROOT, SEGTRACK, iou, needs_opencv, play, run

SAMPLES = "/usr/share/forensics-samples/original-files"
COCKATOO = "/usr/lib/python3/dist-packages/imageio/resources/images/cockatoo.mp4"
EVALUATE = BUILD / "tests/bench/evaluate"
SIZE = WIDTH, HEIGHT = 640, 360
TO_RGB = f"videoconvert ! videoscale ! video/x-raw,format=RGB,width={WIDTH},height={HEIGHT}"
# The dog lies still, and the camera's motion moves it this far down and right by the last frame.
LAST_SHIFT = 20, -5


def track(frames, seed="mask-location=first.png", rate=30):
    np.asarray(frames, "u1").tofile("in.rgb")
    height, width = frames[0].shape[:2]
    return play(f"filesrc location=in.rgb ! rawvideoparse format=rgb width={width} height={height} "
                f"framerate={rate}/1 ! mrfpropagate {seed} output=mask")


class MovingFootage(unittest.TestCase):
    """Each file in labels/ is a column of masks, model-labelled by SAM 2.1 at a fixed interval.
    The floors are up to 0.03 below the shipped weights' scores. Raise them with those."""

    def setUp(self):
        os.chdir(self.enterContext(tempfile.TemporaryDirectory()))
        self.addCleanup(os.chdir, ROOT)

    def score(self, name, frames, every, rate, seed=None):
        """The mean J of playing forwards and of playing backwards, each from its first mask."""
        column = np.array(Image.open(ROOT / f"tests/pipelines/labels/{name}.png"))
        masks = column.reshape(-1, *frames[0].shape[:2])
        frames = frames[:every * (len(masks) - 1) + 1]
        scores = []
        for step in 1, -1:
            Image.fromarray(masks[::step][0]).save("first.png")
            keys = track(frames[::step], seed or "mask-location=first.png", rate)
            scores += list(map(iou, keys[::every], masks[::step]))[1:]
        self.assertEqual(len(scores), 2 * (len(masks) - 1))
        print(f"# {name}: J {np.mean(scores):.3f}")
        return np.mean(scores)

    def test_a_cockatoo_that_approaches_and_turns_before_a_hand_held_camera(self):
        frames = play(f"filesrc location={COCKATOO} ! qtdemux ! decodebin ! {TO_RGB}")
        self.assertGreater(self.score("cockatoo-approach", frames, 6, 20), 0.91)
        self.assertGreater(self.score("cockatoo-turn", frames[180:], 6, 20), 0.91)

    def test_a_man_at_a_webcam(self):
        frames = play(f"{FACE_CAMERA} ! videoconvert ! video/x-raw,format=RGB")
        self.assertGreater(self.score("webcam", frames, 20, 30), 0.89)

    @needs_opencv
    @unittest.skipUnless((BUILD / "plugin/person.onnx").exists(), "needs the fetched person model")
    def test_the_same_man_with_no_seed(self):
        frames = play(f"{FACE_CAMERA} ! videoconvert ! video/x-raw,format=RGB")
        self.assertGreater(self.score("webcam", frames, 20, 30, "auto-seed=person"), 0.855)


@needs_opencv
@unittest.skipUnless((BUILD / "plugin/person.onnx").exists(), "needs the fetched person model")
class Caller(unittest.TestCase):
    def setUp(self):
        os.chdir(self.enterContext(tempfile.TemporaryDirectory()))
        self.addCleanup(os.chdir, ROOT)
        frames = play(f"{FACE_CAMERA} ! videoconvert ! videoscale ! "
                      "video/x-raw,format=RGB,width=480,height=360")
        self.frames = [Image.fromarray(frame) for frame in frames[:100]]

    def test_a_sheet_that_he_lifts_before_his_shoulder_is_shown(self):
        for index, frame in enumerate(self.frames):
            top, draw = np.interp(index, [20, 40], [365, 250]), ImageDraw.Draw(frame)
            left = 280 + 2 * np.sin(index / 6)
            draw.rectangle((left, top, left + 110, top + 140), (230, 228, 220))
            for line in range(10, 130, 16):
                draw.text((left + 8, top + line), "Profit and loss", (30, 30, 60))
            draw.line((left + 30, top + 95, left + 15, top + 260), (185, 135, 115), 28)
        keys = track([np.array(frame) for frame in self.frames], "auto-seed=person")
        self.assertGreater(np.mean(keys[60:, 255:355, 285:385] > 127), 0.9)


@unittest.skipUnless(SEGTRACK.is_dir() and EVALUATE.exists(), "needs SegTrack and the benchmarks")
class SegTrack(unittest.TestCase):
    def test_a_leaping_monkey_is_not_taken_for_a_shot_change(self):
        table = run([EVALUATE, "--clips", "monkeydog", SEGTRACK])
        self.assertGreater(float(re.search(r"monkeydog +(\S+)", table)[1]), 0.75)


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
