# SPDX-License-Identifier: MIT
"""Runs each example, with files in place of cameras and windows."""

import contextlib
import os
import socket
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
from PIL import Image

from sound import CLICK, decode, write_clip_with_sound
from support import (BEACH, BUILD, CAMERA, FACE_CAMERA, FRAMES, ROOT, SCREEN, SUBJECT, TIMEOUT,
                     ClipTest, disc, near, needs_object_model, needs_opencv, picture, play,
                     run)

EXAMPLES = ROOT / "examples"
TO_RGB = "videoconvert ! video/x-raw,format=RGB"


def free_srt_address():
    with socket.socket(type=socket.SOCK_DGRAM) as probe:
        probe.bind(("127.0.0.1", 0))
        return f"srt://127.0.0.1:{probe.getsockname()[1]}"


@contextlib.contextmanager
def srt_listener(path):
    """Gives its address. It is a process of its own, since libsrt can abort when a peer leaves."""
    address = free_srt_address()
    command = (f"gst-launch-1.0 srtsrc uri={address}?mode=listener ! "
               f"filesink location={path} buffer-mode=unbuffered async=false")
    with subprocess.Popen(command.split(), stdout=subprocess.PIPE, text=True,
                          env=os.environ | {"LC_ALL": "C"}) as listener:
        try:
            assert any("PLAYING" in line for line in listener.stdout)
            yield address
            with contextlib.suppress(subprocess.TimeoutExpired):
                listener.wait(2)
        finally:
            listener.kill()


class Examples(ClipTest):
    def test_demo_replaces_the_background_of_a_given_file(self):
        printed = run([EXAMPLES / "demo.sh", "in.mp4", "first.png", "my demo.webm"])
        self.assertIn("Wrote my demo.webm", printed)
        frames = play(f'filesrc location="my demo.webm" ! decodebin ! {TO_RGB}')
        self.assertEqual(len(frames), FRAMES)
        self.assertTracks(near(frames, SUBJECT) * 255)
        self.assertBackgroundIsHidden(frames[-1])

    def test_demo_names_a_missing_file(self):
        self.assertIn("gone.png", run([EXAMPLES / "demo.sh", "in.mp4", "gone.png"], 1))

    def test_demo_seed_marks_the_dog(self):
        run(["python3", EXAMPLES / "demo_seed.py", "dog.pgm"])
        mask = np.array(Image.open("dog.pgm"))
        self.assertEqual((mask.shape, mask[500, 860], mask[500, 1400]), ((1080, 1920), 255, 0))

    def test_before_and_after_shows_the_floor_the_matte_and_the_lawn(self):
        run([EXAMPLES / "before-and-after.sh", "row.jpg"])
        before, matte, after = np.hsplit(np.array(Image.open("row.jpg")).astype(int), 3)
        brow, floor = np.s_[130:170, 170:210], np.s_[360:, 300:390]
        self.assertLess(np.abs(after[brow].mean() - before[brow].mean()), 10)
        self.assertLess(after[floor].mean(), before[floor].mean() - 60)
        self.assertEqual((matte[brow].min() > 245, matte[floor].max() < 10), (True, True))

    @needs_object_model
    def test_click_picture_has_the_dog_and_not_the_floor(self):
        run([EXAMPLES / "click-picture.sh", "row.jpg"])
        _, matte, last = np.hsplit(np.array(Image.open("row.jpg")).astype(int), 3)
        brow, floor = np.s_[130:170, 170:210], np.s_[360:, 300:390]
        self.assertEqual((matte[brow].min() > 245, matte[floor].max() < 10), (True, True))
        self.assertGreater(last[brow].mean(), last[floor].mean() + 60)

    @needs_opencv
    def test_person_picture_changes_the_background_but_not_the_face(self):
        run([EXAMPLES / "person-picture.sh", "row.jpg"])
        row = np.array(Image.open("row.jpg")).astype(int)
        change = np.abs(row[:, 476:] - row[:, :232])
        self.assertLess(change[80:100, 105:125].mean(), 8)
        self.assertGreater(change[:40, :40].mean(), 25)

    def test_camera_raw_and_mjpeg_to_a_window_and_a_virtual_camera(self):
        for kind, camera in (("raw", CAMERA), ("mjpeg", f"{CAMERA} ! jpegenc")):
            for device in ([], ["replaced-by-SINK"]):
                with self.subTest(kind=kind, device=device):
                    # In real time, or the example's leaky queue would drop most frames.
                    run([EXAMPLES / "camera.sh", kind, "first.png", *device],
                        CAMERA=f"{camera} ! identity sleep-time=40000", SINK=SCREEN)
                    self.assertBackgroundIsHidden(self.screen(3))

    def test_two_people_from_one_camera_are_placed_apart(self):
        other, colour = np.roll(disc(0), (-30, 80), (0, 1)), (40, 220, 60)
        frames = np.array([picture(0)] * 12)
        frames[:, other] = colour
        frames.tofile("in.rgb")
        Image.fromarray((disc(0) + 2 * other).astype("u1")).save("labels.png")
        run([EXAMPLES / "two-apart.sh", "beach.jpg", "labels.png"], CAMERA=CAMERA, SINK=SCREEN)
        frame = self.screen(8)
        for half, own, absent in zip(np.hsplit(frame, 2), (SUBJECT, colour), (colour, SUBJECT)):
            self.assertGreater(near(half, own).mean(), 0.04)
            self.assertEqual(near(half, absent).sum(), 0)
        self.assertGreater(near(frame, BEACH).mean(), 0.93)

    def test_two_presenters(self):
        presenter = ["in.mp4", "first.png"]
        run([EXAMPLES / "two-presenters.sh", "beach.jpg", *presenter, *presenter], SINK=SCREEN)
        frame = self.screen(FRAMES - 1)
        for half in np.hsplit(frame, 2):
            self.assertGreater(near(half, SUBJECT).mean(), 0.03)
        self.assertGreater(near(frame, BEACH).mean(), 0.9)

    def test_key_and_fill_over_srt(self):
        with srt_listener("got.ts") as address:
            run([EXAMPLES / "key-and-fill.sh", "first.png", address], CAMERA=CAMERA)
        fill, key = (play(f"filesrc location=got.ts ! tsdemux name=d d.video_0_00{number} ! "
                          f"h264parse ! avdec_h264 ! {TO_RGB}") for number in (41, 42))
        self.assertGreaterEqual(len(key), 15)
        self.assertTracks(key[:15, ..., 1])
        self.assertBackgroundIsHidden(fill[3])

    def test_export_with_alpha(self):
        for output, source in (("out.mov", "filesrc"), ("out.mkv", "filesrc"),
                               ("out%03d.png", "multifilesrc caps=image/png,framerate=25/1")):
            with self.subTest(output):
                run([EXAMPLES / "export-alpha.sh", "in.mp4", "first.png", output])
                frames = play(f"{source} location={output} ! decodebin ! videoconvert ! "
                              "video/x-raw,format=RGBA")
                self.assertEqual(len(frames), FRAMES)
                self.assertTracks(frames[..., 3])

    def test_the_probe_for_sound_always_ends_with_the_right_answer_under_load(self):
        write_clip_with_sound("talk.mov")
        probe = f"source {EXAMPLES}/common.sh; has_sound filesrc location=$1 && echo yes || echo no"
        clips = ["in.mp4", "talk.mov"] * 150
        with ThreadPoolExecutor(6) as pool:
            answers = pool.map(lambda clip: run(["bash", "-c", probe, "probe", clip]), clips)
        self.assertEqual(list(answers), ["no\n", "yes\n"] * 150)

    def test_export_keeps_the_sound_in_sync_and_the_edge_soft(self):
        write_clip_with_sound("talk.mov")
        matte = play("filesrc location=talk.mov ! decodebin ! "
                     "mrfpropagate mask-location=first.png output=mask")[CLICK]
        self.assertTrue(((matte > 20) & (matte < 235)).any())
        for output in "out.mov", "out.mkv":
            with self.subTest(output):
                run([EXAMPLES / "export-alpha.sh", "talk.mov", "first.png", output])
                times, frames, heard = decode(output, "RGBA")
                self.assertAlmostEqual(times[CLICK], heard, delta=0.002)
                np.testing.assert_allclose(frames[CLICK][..., 3], matte, atol=2)
        self.assertIn("no sound", run([EXAMPLES / "export-alpha.sh", "talk.mov", "first.png",
                                       "%d.png"]))

    def test_a_shaped_fill_goes_over_srt_with_its_sound(self):
        write_clip_with_sound("talk.mov")
        with srt_listener("got.ts") as address:
            run([EXAMPLES / "key-and-fill.sh", "--shaped", "first.png", address],
                CAMERA="filesrc location=talk.mov")
        times, frames, heard = decode("got.ts")
        self.assertAlmostEqual(times[CLICK], heard, delta=0.04)
        self.assertTracks([frames[CLICK].max(2)], CLICK)
        self.assertLess(frames[CLICK][:20].max(), 6)

    @needs_opencv
    def test_the_application_switches_the_effect_the_backdrop_and_the_camera(self):
        command = [EXAMPLES / "application.py", "--sink", SCREEN + " async=false", "--camera",
                   "videotestsrc is-live=true pattern=smpte75"]
        with subprocess.Popen(["timeout", str(TIMEOUT), *command], stdin=subprocess.PIPE,
                              stdout=subprocess.PIPE, text=True, bufsize=1) as application:
            def answer(*commands):
                application.stdin.write("".join(line + "\n" for line in commands))
                return application.stdout.readline().strip()

            self.assertEqual(answer(), "nobody in view")
            self.assertEqual(answer("video videotestsrc is-live=true", "matte"), "0% shown")
            while answer("image beach.jpg", "off", "matte") != "100% shown":
                self.assertIsNone(application.poll())
            application.stdin.write(f"camera {FACE_CAMERA} ! identity eos-after=30\non\n")
            self.assertIn("somebody in view", application.stdout.read())
            self.assertEqual(application.wait(), 0)
        last = np.array(Image.open(max(Path().glob("screen*.png"))))
        self.assertTrue(near(last[:20, :20], BEACH).all())
        self.assertFalse(near(last[90, 120], BEACH))

    @needs_opencv
    def test_the_application_takes_out_a_backdrop_that_is_still_starting(self):
        camera = "videotestsrc is-live=true pattern=smpte75"
        command = [EXAMPLES / "application.py", "--sink", "fakesink async=false",
                   "--camera", camera]
        with subprocess.Popen(["timeout", str(TIMEOUT), *command], stdin=subprocess.PIPE,
                              stdout=subprocess.PIPE, text=True, bufsize=1) as application:
            self.assertEqual(application.stdout.readline(), "nobody in view\n")
            for switch in range(300):
                application.stdin.write(f"video {camera}\n")
                time.sleep(switch % 10 / 1000)
            application.communicate("quit\n")
        self.assertEqual(application.returncode, 0)

    def test_scripts_explain_themselves(self):
        for script in {*EXAMPLES.glob("*.sh"), ROOT / "packaging/build-deb.sh"}:
            if script.name != "common.sh":
                self.assertIn("usage: ", run([script, "--unheard-of"], 2))
        for script in EXAMPLES.glob("*.py"):
            self.assertIn("usage: ", run([script, "--help"]))

    def test_python_application(self):
        printed = run([EXAMPLES / "follow.py", "in.mp4", "25", "35", "50", "50", "--sink", SCREEN])
        self.assertEqual(printed, "0.00 s: tracking\n")
        green = self.screen(10)[..., 1]
        self.assertGreater(np.median(green[disc(10)]), SUBJECT[1] + 20)

    def test_cpp_application(self):
        if not (BUILD / "examples/follow").exists():
            self.skipTest("the examples are not built")
        printed = run([BUILD / "examples/follow", "in.mp4", "first.png", SCREEN])
        self.assertEqual(printed, "0.00 s: tracking\n")
        self.assertBackgroundIsHidden(self.screen())
        self.assertTrue(run([BUILD / "examples/follow", "in.mp4", "gone.png", "fakesink"], 1))
