# SPDX-License-Identifier: MIT
"""The object model: its runner against recorded masks of transformers, and real pipelines."""

import os
import signal
import struct
import time
import unittest
from pathlib import Path

import numpy as np
from PIL import Image

import object_runner
from support import (BUILD, FACE_CAMERA, OBJECT_MODEL, OBJECT_RUNNER, ROOT, VIDEO, ClipTest, Player,
                     iou, needs_object_model, needs_opencv, play, plugin_without_model, run)
from test_footage import COCKATOO, TO_RGB

QUICK = "speed-preset=fast output=mask"


def runners():
    lists = Path("/proc/self/task").glob("*/children")
    return [int(pid) for children in lists for pid in children.read_text().split()]


class WatchedPlayer(Player):
    def __init__(self, launch):
        super().__init__(launch)
        self.warnings = []
        self.bus = self.pipeline.get_bus()
        self.bus.enable_sync_message_emission()
        self.bus.connect("sync-message::warning", self.note)

    def note(self, _, message):
        self.warnings.append(message.parse_warning()[0].message)


@needs_object_model
class Runner(unittest.TestCase):
    def answers(self, quantised, threads):
        with object_runner.Runner(OBJECT_RUNNER, OBJECT_MODEL, quantised, threads) as runner:
            masks = object_runner.answers(runner, object_runner.RECORDED_SIDE)
            busy = runner.seconds()
            time.sleep(0.3)
            self.assertLess(runner.seconds() - busy, 0.03, "it spins while it waits")
            self.assertLess(runner.megabytes(), 500)
        recorded = np.split(np.array(Image.open(object_runner.RECORDED)), len(masks))
        return masks, dict(zip(masks, map(object_runner.iou, masks.values(), recorded)))

    def test_in_floats_it_agrees_with_transformers(self):
        for name, score in self.answers(False, 2)[1].items():
            self.assertGreaterEqual(score, 0.98, name)

    def test_in_8_bits_it_tracks_the_same_with_any_number_of_threads(self):
        (masks, scores), (others, _) = self.answers(True, 1), self.answers(True, 3)
        for name in masks:
            self.assertTrue(np.array_equal(masks[name], others[name]), name)
            if name.startswith("frame"):
                self.assertGreater(scores[name], 0.97, name)


@unittest.skipUnless(OBJECT_RUNNER.exists(), "needs oneDNN")
class Errors(ClipTest):
    def error(self, properties, **environment):
        return run(f"gst-launch-1.0 {VIDEO} ! mrfpropagate object-model=seed {properties} ! "
                   "fakesink", 255, **environment)

    @unittest.skipIf(Path("/usr/local/share/mrfpropagate").exists(), "a model is installed")
    def test_a_missing_model_names_the_command_that_gets_it(self):
        self.assertRegex(self.error("", **plugin_without_model()),
                         "not installed.*mrf-get-model object")
        self.assertRegex(self.error("object-model-location=none"),
                         '"none": No such file.*mrf-get-model object')

    def test_a_truncated_or_foreign_file_is_named_with_its_fault(self):
        header = b'{"a":{"dtype":"F32","shape":[1],"data_offsets":[0,4]}}'
        start = struct.pack("<Q", len(header)) + header
        Path("short").write_bytes(start)
        Path("other").write_bytes(start + bytes(4))
        for name, cause in (("short", "truncated"), ("other", "another model"),
                            ("beach.jpg", "not a safetensors file"), (".", "not a regular file")):
            self.assertRegex(self.error(f"object-model-location={name}"), f'"{name}": .*{cause}')


@needs_object_model
class Pipelines(ClipTest):
    def test_one_click_follows_a_real_cockatoo(self):
        masks = np.array(Image.open(ROOT / "tests/pipelines/labels/cockatoo-approach.png"))
        keys = play(f"filesrc location={COCKATOO} ! qtdemux ! decodebin ! {TO_RGB} ! identity "
                    f"eos-after=20 ! mrfpropagate points=280,220 object-model=track {QUICK}")
        for key, mask in zip(keys[::6], masks.reshape(-1, *keys.shape[1:])):
            self.assertGreater(iou(key, mask), 0.88)

    def test_a_file_repeats_after_a_seek_back_and_is_found_after_any_other(self):
        with Player("filesrc location=in.mp4 ! qtdemux ! jpegdec ! mrfpropagate box=23,33,54,54 "
                    f"object-model=track object-model-interval=500 {QUICK}") as player:
            first = player.rest()
            self.assertTracks(first, least=0.9)
            player.seek(0)
            self.assertSame(player.rest(), first)
            player.seek(20)
            self.assertTracks(player.rest(), 20)

    def test_tracking_goes_on_while_a_killed_runner_is_restarted(self):
        with WatchedPlayer(f"{VIDEO} ! mrfpropagate mask-location=first.png object-model=track "
                           f"object-model-interval=400 {QUICK}") as player:
            player.pull()
            (first,) = runners()
            os.kill(first, signal.SIGKILL)
            self.assertTracks(player.rest(), 1)
            self.assertRegex(player.warnings[0], "object model failed.*Killed")
            self.assertNotIn(runners(), ([], [first]))
        self.assertEqual(runners(), [])

    def test_a_stopped_runner_does_not_hold_up_live_video(self):
        with WatchedPlayer("videotestsrc is-live=true pattern=ball num-buffers=40 ! mrfpropagate "
                           f"box=130,90,60,60 object-model=track {QUICK}") as player:
            os.kill(runners()[0], signal.SIGSTOP)
            self.assertEqual(len(player.rest()), 40)
            self.assertEqual(player.warnings, [])

    @needs_opencv
    @unittest.skipUnless((BUILD / "plugin/person.onnx").exists(), "needs the fetched person model")
    def test_it_keeps_a_person_that_was_found(self):
        launch = f"{FACE_CAMERA} ! identity eos-after=30 ! mrfpropagate auto-seed=person {QUICK}"
        alone, helped = play(launch), play(f"{launch} object-model=track")
        self.assertFalse(np.array_equal(alone, helped))
        self.assertGreater(iou(helped[-1], alone[-1] > 127), 0.85)
