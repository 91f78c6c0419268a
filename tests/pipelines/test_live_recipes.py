# SPDX-License-Identifier: MIT
"""Runs the recipes of docs/live.md with live stand-ins, and checks the edge and the sync."""

import os
import re
import shlex
import shutil
import subprocess

import numpy as np
from PIL import Image

from sound import CLICK, RATE, click, click_time, decode, samples_of
from support import (BEACH, FRAMES, HEIGHT, PERIOD, ROOT, SUBJECT, TIMEOUT, VIDEO, WIDTH, ClipTest,
                     Gst, near)

RECIPES = [block.replace("\\\n", "") for block in
           re.findall(r"```sh\n(.*?)```", (ROOT / "docs/live.md").read_text(), re.DOTALL)]
LIVE = "appsrc is-live=true format=time min-latency=0 max-latency=-1 max-bytes=0 name="
FEATHER = 4  # pixels of the clip


def stand_in(recipe):
    for pattern, replacement in {
            r"gst-launch-1.0( -e)?": "",
            r"v4l2src|decklinkvideosrc[^!]*": LIVE + "camera ",
            r"autoaudiosrc|decklinkaudiosrc[^!]*": LIVE + "microphone ",
            r"ximagesrc[^!]*": "videotestsrc is-live=true num-buffers=40 pattern=solid-color "
                               "foreground-color=0xfff000f0 ! video/x-raw,width=320,height=180 "
                               "! identity ",
            r"imagefreeze": "imagefreeze num-buffers=40",
            r"srtsink \S+ \S+": "filesink location=programme.ts",
            r"decklink(\w+)sink device-number=(\d)"
            r"( \w[\w-]*=\S+)*": r"appsink name=\1\2 sync=false",
            r"auto-seed=person": f"mask-location=first.png feather={FEATHER}"}.items():
        recipe = re.sub(pattern, replacement, recipe)
    return Gst.parse_launchv(shlex.split(recipe))


def camera_frames(caps):
    pipeline = Gst.parse_launch(f"{VIDEO} ! videoscale add-borders=false ! videoconvert ! "
                                f"video/x-raw,colorimetry=bt709,{caps} ! "
                                "appsink name=out sync=false")
    pipeline.set_state(Gst.State.PLAYING)
    frames = samples_of(pipeline.get_by_name("out"))
    pipeline.set_state(Gst.State.NULL)
    return frames


def v210_luma(sample):
    words = np.frombuffer(sample.get_buffer().extract_dup(0, 5120 * 1080), "<u4")
    samples = np.stack([words, words >> 10, words >> 20], 1).ravel() & 1023
    return samples[1::2].reshape(1080, 1920).astype(int)


class Recipes(ClipTest):
    def start(self, recipe, frames, caps=None):
        """All input is given at once, so that none is late on a busy machine."""
        shutil.copy("beach.jpg", "studio.jpg")
        pipeline = stand_in(recipe)
        self.addCleanup(pipeline.set_state, Gst.State.NULL)
        camera, microphone = map(pipeline.get_by_name, ("camera", "microphone"))
        camera.set_property("caps", caps or frames[0].get_caps())
        microphone.set_property("caps", Gst.Caps.from_string(
            f"audio/x-raw,format=S16LE,rate={RATE},channels=1,layout=interleaved"))
        pipeline.set_state(Gst.State.PLAYING)
        for index, (frame, sound) in enumerate(zip(frames, np.split(click(), FRAMES))):
            camera.emit("push-buffer", frame.get_buffer())
            buffer = Gst.Buffer.new_wrapped(sound.tobytes())
            buffer.pts, buffer.duration = index * PERIOD, PERIOD
            microphone.emit("push-buffer", buffer)
        for source in camera, microphone:
            source.emit("end-of-stream")
        return pipeline

    def check_mix(self, recipe, output, place):
        """`place` is the camera's left, top, right and bottom in the programme."""
        pipeline = self.start(recipe, camera_frames("format=YUY2"))
        end = pipeline.get_bus().timed_pop_filtered(TIMEOUT * Gst.SECOND,
                                                    Gst.MessageType.EOS | Gst.MessageType.ERROR)
        self.assertEqual(end.type, Gst.MessageType.EOS, end.get_structure())
        times, frames, heard = decode(output)
        shown = Image.fromarray(frames[np.abs(times - heard).argmin()])
        frame = np.array(shown.resize((WIDTH, HEIGHT), Image.BOX, place))
        self.assertTrue(near(frame[:20], BEACH).all())
        # The disc moves two pixels a frame.
        self.assertAlmostEqual(np.nonzero(near(frame, SUBJECT))[1].mean(), 50 + 2 * CLICK, delta=3)
        green = frame[:, 50 + 2 * CLICK, 1]
        soft = np.count_nonzero((green > 15) & (green < SUBJECT[1] - 35))
        self.assertGreaterEqual(soft, 2 * FEATHER - 2)

    def test_each_recipe_has_its_test(self):
        self.assertEqual(len(RECIPES), 4)

    def test_a_teacher_over_slides(self):
        self.check_mix(RECIPES[0], "lesson.mp4", (860, 450, 1220, 720))
        with open("lesson.mp4", "rb") as file:
            data = file.read()
        self.assertLess(data.index(b"moov"), data.index(b"mdat"))
        self.assertEqual(data[data.index(b"avcC") + 5], 100)  # High profile, which is 8-bit 4:2:0

    def test_a_live_mix(self):
        self.check_mix(RECIPES[1], "programme.ts", (160, 0, 1120, 720))

    def test_a_live_mix_on_the_gpu(self):
        if not (shutil.which("Xvfb") and Gst.ElementFactory.find("glvideomixer")):
            self.skipTest("needs Xvfb and GStreamer's OpenGL plugin")
        server = subprocess.Popen(["Xvfb", "-displayfd", "1", "-nolisten", "tcp"], text=True,
                                  stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        self.enterContext(server)
        self.addCleanup(server.terminate)
        os.environ["DISPLAY"] = ":" + server.stdout.readline().strip()
        self.check_mix(RECIPES[2], "programme.ts", (0, 0, 1280, 720))

    def test_key_and_shaped_fill(self):
        frames = camera_frames("format=v210,width=1920,height=1080,pixel-aspect-ratio=1/1")
        caps = frames[0].get_caps().to_string().replace("progressive", "interleaved")
        pipeline = self.start(RECIPES[3].replace("despill=true", "despill=true grow=-20"),
                              frames[:CLICK + 2], Gst.Caps.from_string(caps))
        fills, keys, sound = (samples_of(pipeline.get_by_name(name))
                              for name in ("video1", "video2", "audio1"))
        self.assertEqual(click_time(sound), fills[CLICK].get_buffer().pts / Gst.SECOND)
        self.assertEqual([key.get_buffer().pts for key in keys],
                         [fill.get_buffer().pts for fill in fills])
        self.assertIn("interlace-mode=(string)interleaved", keys[0].get_caps().to_string())
        source, fill, key = (v210_luma(each[CLICK]) for each in (frames, fills, keys))
        self.assertEqual((key.min(), key.max()), (64, 940))
        self.assertTrue((fill[key == 64] == 64).all())
        self.assertSame(fill[key == 940], source[key == 940])
        soft = (key > 200) & (key < 800)
        self.assertGreater(soft.sum(), 3000)
        self.assertAlmostEqual(((fill - 64) / (source - 64))[soft].mean(),
                               ((key - 64) / 876)[soft].mean(), delta=0.03)
