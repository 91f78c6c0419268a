# SPDX-License-Identifier: MIT
"""Runs each example, with files in place of cameras and windows."""

import socket

import numpy as np
from PIL import Image

from support import (BEACH, BUILD, CAMERA, FRAMES, ROOT, SCREEN, SUBJECT, ClipTest, Player,
                     disc, near, needs_object_model, needs_opencv, picture, play, run)

EXAMPLES = ROOT / "examples"
TO_RGB = "videoconvert ! video/x-raw,format=RGB"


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
        with socket.socket(type=socket.SOCK_DGRAM) as probe:
            probe.bind(("127.0.0.1", 0))
            address = f"srt://127.0.0.1:{probe.getsockname()[1]}"
        decode = f"queue ! h264parse ! avdec_h264 max-threads=1 ! {TO_RGB} ! queue max-size-time=0"
        receiver = Player(
            f"srtsrc uri={address}?mode=listener ! tsdemux name=d d.video_0_0041 ! {decode} ! "
            f"pngenc ! multifilesink async=false location=screen%03d.png d.video_0_0042 ! {decode}",
            sink="sync=false",
        )
        with receiver:
            run([EXAMPLES / "key-and-fill.sh", "first.png", address], CAMERA=CAMERA)
            keys = [receiver.pull()[..., 1] for _ in range(15)]
        self.assertTracks(keys)
        self.assertBackgroundIsHidden(self.screen(3))

    def test_export_with_alpha(self):
        for output, source in (("out.mov", "filesrc"), ("out.mkv", "filesrc"),
                               ("out%03d.png", "multifilesrc caps=image/png,framerate=25/1")):
            with self.subTest(output):
                run([EXAMPLES / "export-alpha.sh", "in.mp4", "first.png", output])
                frames = play(f"{source} location={output} ! decodebin ! videoconvert ! "
                              "video/x-raw,format=RGBA")
                self.assertEqual(len(frames), FRAMES)
                self.assertTracks(frames[..., 3])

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
