# SPDX-License-Identifier: MIT
"""auto-seed=person, with a model that takes everything orange for a person."""

import unittest
from pathlib import Path

import numpy as np
import onnx

from support import (BUILD, FACE_CAMERA, FRAMES, HEIGHT, VIDEO, WIDTH, ClipTest, disc, needs_opencv,
                     picture, play, plugin_without_model, run)
from test_models import model


def install_model(directory, outputs=("subject",), gain=20):
    path = Path(directory, "mrfpropagate/person.onnx")
    path.parent.mkdir(parents=True)
    onnx.save(model(outputs, gain), path)
    return path


@needs_opencv
class Person(ClipTest):
    def setUp(self):
        super().setUp()
        self.environment = plugin_without_model()

    def keys(self, properties="auto-seed=person"):
        self.printed = run(f"gst-launch-1.0 {VIDEO} ! mrfpropagate output=mask {properties} ! "
                           "filesink location=keys", **self.environment)
        return np.fromfile("keys", "u1").reshape(-1, HEIGHT, WIDTH)

    def test_the_users_model_comes_before_the_systems(self):
        install_model("system")
        self.assertTracks(self.keys())
        self.assertNotIn("WARNING", self.printed)
        install_model("user", ["background"])
        self.assertLess(self.keys()[0][disc(0)].mean(), 50)

    def test_model_location_overrides_it_in_either_order(self):
        install_model("user", ["background"])
        own = f"model-location={install_model('own')}"
        for properties in f"auto-seed=person {own}", f"{own} auto-seed=person":
            self.assertTracks(self.keys(properties))

    def test_nothing_shows_before_the_person_comes_and_they_are_found_again(self):
        install_model("user")
        empty = picture(200)
        np.array([empty] * 10 + [picture(frame) for frame in range(FRAMES)] + [empty] * 20 +
                 [picture(frame) for frame in range(FRAMES)]).tofile("in.rgb")
        keys = self.keys()
        self.assertEqual((keys[:10].max(), keys[43:60].max()), (0, 0))
        self.assertTracks(keys[16:40], 6)
        self.assertTracks(keys[66:], 6)

    def test_a_second_person_gets_the_next_number_and_gets_it_back(self):
        install_model("user")
        other = np.roll(disc(0), (-30, 80), (0, 1))
        frames = np.array([picture(0)] * 130)
        frames[10:60, other] = frames[90:, other] = (220, 30, 70)
        frames.tofile("in.rgb")
        labels = self.keys("auto-seed=person max-subjects=3 output=labels")
        self.assertSame(labels[[5, 55, 85, 129]][:, 30, 130], [0, 2, 0, 2])
        self.assertTrue((labels[:, 60, 50] == 1).all())
        self.assertEqual(labels.max(), 2)

    def test_a_guess_that_the_model_withdraws_is_dropped_but_a_marked_subject_is_not(self):
        install_model("user", gain=200)
        # The disc's red falls just below its blue. Only the model minds.
        frames = np.array([picture(0)] * 160, float)
        fade = np.clip(np.arange(160) / 70, 0, 1)[:, None, None]
        frames[:, disc(0)] += (-130, 50, 44) + fade * (-6, 0, 6)
        frames.astype("u1").tofile("in.rgb")
        for properties, last in ("", 0), ("mask-location=first.png", 255):
            keys = self.keys(f"auto-seed=person {properties}")
            self.assertEqual(list(keys[[45, -1], 60, 50]), [255, last])

    @unittest.skipIf(Path("/usr/local/share/mrfpropagate").exists(), "a model is installed")
    def test_with_no_model_or_a_broken_one_it_warns_once_and_finds_a_face(self):
        for cause in "not installed", "Could not read the person model":
            printed = run(f"gst-launch-1.0 --messages {FACE_CAMERA} ! identity eos-after=10 ! "
                          "mrfpropagate auto-seed=person ! fakesink", **self.environment)
            warnings = [line for line in printed.splitlines() if line.startswith("WARNING")]
            self.assertEqual(len(warnings), 1)
            self.assertRegex(warnings[0], f"{cause}.*mrf-get-model person")
            self.assertIn("state=(string)tracking", printed)
            Path("user/mrfpropagate").mkdir(parents=True, exist_ok=True)
            Path("user/mrfpropagate/person.onnx").write_text("junk")

    @unittest.skipUnless((BUILD / "plugin/person.onnx").exists(), "needs the fetched person model")
    def test_the_real_model_finds_the_man_at_the_webcam(self):
        keys = play(f"{FACE_CAMERA} ! identity eos-after=60 ! "
                    "mrfpropagate auto-seed=person output=mask")
        height, width = keys.shape[1:]
        self.assertGreater(keys[:, height // 2, width // 2].min(), 250)
        self.assertEqual(keys[:, :height // 3, :width // 6].max(), 0)
