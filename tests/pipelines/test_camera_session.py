# SPDX-License-Identifier: MIT
"""mrf-camera while it runs: its remote control, its readers, its camera and its window."""

import itertools
import os
import re
from pathlib import Path

import numpy as np
from PIL import Image

from camera import CAMERA, CameraTest, has_camera_open
from support import BACKGROUND, BEACH, SCREEN, SUBJECT, TIMEOUT, near, run

GREEN = (0, 255, 0)
SOAK_READERS = int(os.environ.get("SOAK_READERS", 6))


def keyed_over(colour):
    return lambda frame: near(frame, colour).mean() > 0.7 and near(frame, SUBJECT).mean() > 0.05


def shows_room(frame):
    return near(frame, BACKGROUND).mean() > 0.03


def resident_kilobytes(process):
    return int(re.search(r"VmRSS:\s+(\d+)", Path(f"/proc/{process.pid}/status").read_text())[1])


class Session(CameraTest):
    def test_remote_changes_the_running_camera(self):
        self.start_bus()
        self.assertIn("No mrf-camera is running", self.camera("--remote --off", 1))
        process = self.start_camera("--color green --loopback /dev/null")
        self.wait_until_sent(keyed_over(GREEN))
        self.camera("--remote --image beach.jpg --output a.mkv")
        self.wait_until_sent(keyed_over(BEACH))
        self.assertIn("gone.jpg", self.camera("--remote --image gone.jpg", 1))
        self.camera("--remote --off")
        self.wait_until_sent(shows_room)
        self.camera("--remote --on --stop-recording")
        self.wait_until_sent(keyed_over(BEACH))
        self.assertGreater(Path("a.mkv").stat().st_size, 1000)
        self.camera("--remote --quit")
        self.assertEqual(process.wait(TIMEOUT), 0)

    def test_it_waits_for_a_camera_and_rests_while_unread(self):
        Path("unplugged").touch()
        process = self.start_camera("--color green --size 160x120 --fps 25 --loopback /dev/null")
        self.wait_until_sent(lambda frame: near(frame, GREEN).all())
        Path("unplugged").unlink()
        self.wait_until_sent(keyed_over(GREEN))
        Path("unread").touch()
        self.wait_for(lambda: not has_camera_open(process))
        # The next reader is first given what the device still holds.
        self.wait_until_sent(lambda frame: near(frame, GREEN).all())
        Path("unread").unlink()
        self.wait_until_sent(keyed_over(GREEN))
        self.stop(process)
        self.assertFalse(any(map(shows_room, self.sent(0, self.sent_count()))))

    def test_pipewire_readers_wake_the_camera(self):
        self.require("pipewire")
        self.assertIn("are running", self.camera("--input in.mp4 --pipewire", 1))
        self.start_pipewire()
        process = self.start_camera("--color f000f0 --pipewire")
        for _ in range(2):
            self.wait_for(lambda: "mrf-camera:" in run("pw-link --output", **self.environment))
            self.wait_for(lambda: not has_camera_open(process))
            run("gst-launch-1.0 pipewiresrc target-object=mrf-camera num-buffers=50 ! "
                f"video/x-raw ! {SCREEN}", **self.environment)
            frames = [np.array(Image.open(path)) for path in sorted(Path().glob("screen*"))]
            self.assertTrue(keyed_over(BEACH)(frames[-1]))
            self.assertFalse(any(map(shows_room, frames)))
        self.stop(process)

    def test_readers_unplugs_and_changes_neither_leak_nor_show_the_room(self):
        self.start_pipewire()
        process = self.start_camera("--color green --pipewire --loopback /dev/null")
        self.wait_until_sent(keyed_over(GREEN))
        looks = itertools.cycle(["--image beach.jpg", "--color red --follow", "--quality fast",
                                 "--color green --no-follow", "--quality balanced"])
        sizes = []
        for reader in range(SOAK_READERS):
            run("gst-launch-1.0 pipewiresrc target-object=mrf-camera num-buffers=3 ! video/x-raw ! "
                "fakesink", **self.environment)
            self.camera(f"--remote {next(looks)}")
            if reader % 5 == 0:
                Path("unplugged").touch()
                self.wait_for(lambda: not has_camera_open(process))
                Path("unplugged").unlink()
                self.wait_for(lambda: has_camera_open(process))
            sizes.append(resident_kilobytes(process))
        self.wait_until_sent(lambda frame: near(frame, SUBJECT).mean() > 0.05)
        self.stop(process)
        self.assertLess(sizes[-1] - sizes[len(sizes) // 2], 3000, sizes)
        self.assertFalse(any(shows_room(self.sent(i)) for i in range(self.sent_count())))


class Window(CameraTest):
    def test_with_no_display_it_fails(self):
        self.assertIn("window", run(["env", "-u", "DISPLAY", "-u", "WAYLAND_DISPLAY", CAMERA,
                                     "--input", "in.mp4"], 1, **self.environment))

    def test_keys_steer_it_and_only_the_window_has_their_text(self):
        self.start_display(160, 120)
        Image.new("RGB", (160, 120), GREEN).save("clover.png")

        def press(key, condition):
            self.input_until(f"mousemove 80 60 key {key}", condition)

        def sends(condition):
            return lambda: condition(self.sent(self.sent_count() - 1)[0])

        process = self.start_camera("--image beach.jpg --window --loopback /dev/null")
        self.wait_for(lambda: keyed_over(BEACH)(self.screenshot()))
        press("h", lambda: near(self.screenshot()[:25], BEACH).mean() < 0.99)
        self.assertTrue(near(self.sent(self.sent_count() - 1)[0, :25], BEACH).all())
        press("Right", sends(keyed_over(GREEN)))
        press("space", sends(shows_room))
        press("space", sends(keyed_over(GREEN)))
        press("q", lambda: process.poll() is not None)
        self.assertEqual(process.wait(TIMEOUT), 0)
