# SPDX-License-Identifier: MIT
"""mrf-camera, on files, on mock devices, and with a PipeWire daemon."""

import os
import re
import shutil
import signal
import subprocess
import time
import unittest
from pathlib import Path

import numpy as np
from PIL import Image

from support import (BEACH, BUILD, FRAMES, ROOT, SCREEN, SUBJECT, TIMEOUT, VIDEO, ClipTest, near,
                     needs_opencv, play, plugin_without_model, run)
from test_person import install_model

CAMERA = BUILD / "tools/camera/mrf-camera"
MOCK = str(BUILD / "tests/pipelines/libmock-v4l2.so")


def read(path):
    return play(f"filesrc location={path} ! decodebin ! videoconvert ! video/x-raw,format=RGB")


@needs_opencv
class Camera(ClipTest):
    def setUp(self):
        super().setUp()
        self.environment = plugin_without_model()
        install_model("user")

    def camera(self, arguments, status=0, **environment):
        return run(f"{CAMERA} {arguments}", status, **self.environment, **environment)

    def start(self, command, **environment):
        process = subprocess.Popen(command.split(), stderr=subprocess.PIPE, text=True,
                                   env=os.environ | self.environment | environment)
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        return process

    def wait_for(self, condition):
        deadline = time.monotonic() + TIMEOUT
        while not condition():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.05)

    def test_each_background_in_each_container(self):
        for options, output in (("", "a.mp4"), ("--blur 0.9 --people 2", "a.mov"),
                                ("--blur", "a.MKV"),
                                ("--color '#f000f0'", "a.webm"), ("--image beach.jpg", "b.mp4")):
            with self.subTest(options):
                self.assertEqual(self.camera(f"{options} --input in.mp4 --output {output}"), "")
                frames = read(output)
                self.assertEqual(len(frames), FRAMES)
                self.assertTracks(near(frames, SUBJECT) * 255)
                self.assertBackgroundIsHidden(frames[-1])
                replaced = "blur" not in options and options != ""
                self.assertEqual(near(frames[-1], BEACH).mean() > 0.8, replaced)

    def test_h264_with_sound_as_the_input_and_the_backdrop(self):
        run(f"gst-launch-1.0 {VIDEO} ! videoconvert ! x264enc ! mp4mux name=mux ! filesink "
            "location=talk.mp4 audiotestsrc num-buffers=50 ! avenc_aac ! mux.")
        self.camera("--input talk.mp4 --image talk.mp4 --output out.mp4")
        self.assertEqual(len(read("out.mp4")), FRAMES)
        run("gst-launch-1.0 audiotestsrc num-buffers=50 ! wavenc ! filesink location=sound.wav")
        self.assertIn("sound.wav", self.camera("--input sound.wav --output out.mp4", 1))

    def test_a_video_backdrop_loops(self):
        np.repeat(np.arange(7, dtype="u1") * 30, 64 * 48 * 3).tofile("ramp.rgb")
        run("gst-launch-1.0 filesrc location=ramp.rgb ! rawvideoparse format=rgb width=64 "
            "height=48 framerate=25/1 ! videoconvert ! vp8enc ! webmmux ! filesink location=r.webm")
        self.camera("--input in.mp4 --image r.webm --output out.mp4")
        np.testing.assert_allclose(read("out.mp4")[:, 5, 5, 1], np.arange(FRAMES) % 7 * 30, atol=8)

    def test_mistakes_get_a_message_that_says_what_to_do(self):
        Path("junk.mp4").write_text("junk" * 100)
        for arguments, status, message in (
                ("--blur 7", 2, "up to 1"), ("--color mauve", 2, "RRGGBB"), ("--bad", 2, "help"),
                ("--people 17", 2, "1 to 16"),
                ("--pipewire --output a.mp4", 2, "only one of"), ("in.mp4", 2, "Unexpected"),
                ("--device /dev/video999", 1, "no camera at"), ("--device in.mp4", 1, "--input"),
                ("--input gone.mp4", 1, "no file gone.mp4"),
                ("--input junk.mp4 --output a.mp4", 1, "Cannot play junk.mp4"),
                ("--input in.mp4 --image junk.mp4 --output a.mp4", 1, "not a picture"),
                ("--input in.mp4 --output in.mp4", 1, "overwrite"),
                ("--input in.mp4 --output a.avi", 1, "must end in"),
                ("--input in.mp4 --output gone/a.mp4", 1, "gone/a.mp4"),
                ("--input in.mp4 --loopback /dev/video999", 1, "modprobe v4l2loopback")):
            with self.subTest(arguments):
                self.assertIn(message, self.camera(arguments, status))

    @unittest.skipIf(list(Path("/dev").glob("video*")), "this machine has a camera")
    def test_no_camera(self):
        self.assertIn("Plug one in", self.camera("", 1))

    def test_a_busy_and_a_forbidden_camera(self):
        for fault, message in ("busy", "Close the program"), ("forbidden", "usermod -aG video"):
            self.assertIn(message, self.camera("--device /dev/zero --output a.mp4", 1,
                                               LD_PRELOAD=MOCK, MOCK_FAULT=fault))

    def test_the_mode_is_smooth_then_near_720p_then_raw(self):
        for modes, best in (
                ("YUYV 640 480 30 YUYV 1280 720 10 MJPG 1920 1080 30 MJPG 1280 720 30",
                 "MJPG 1280x720"),
                ("MJPG 1280 720 30 YUYV 1280 720 30", "YUYV 1280x720"),
                ("YUYV 320 240 30 YUYV 640 480 30 YUYV 1280 720 5", "YUYV 640x480")):
            process = self.start(f"{CAMERA} --device /dev/zero --output a.mkv", LD_PRELOAD=MOCK,
                                 MOCK_MODES=modes)
            self.assertEqual(process.stderr.readline(), f"mock: {best}\n")
            process.kill()

    def test_ctrl_c_finishes_a_recording(self):
        process = self.start(f"{CAMERA} --device /dev/zero --color f000f0 --output a.mp4",
                             LD_PRELOAD=MOCK)
        process.stderr.readline()
        time.sleep(1.5)
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(TIMEOUT), 0)
        self.assertTrue(near(read("a.mp4")[0], BEACH).all())

    def test_a_loopback_device_gets_yuy2(self):
        self.assertEqual(self.camera("--input in.mp4 --loopback /dev/null", LD_PRELOAD=MOCK),
                         "mock: YUYV 160x120\n")

    @unittest.skipUnless(shutil.which("wireplumber"), "needs PipeWire and WirePlumber")
    def test_another_process_reads_the_pipewire_camera(self):
        here = str(Path.cwd())
        self.environment |= {"XDG_RUNTIME_DIR": here, "PIPEWIRE_RUNTIME_DIR": here,
                             "XDG_STATE_HOME": here, "XDG_DATA_DIRS": "/usr/share",
                             "DBUS_SESSION_BUS_ADDRESS": f"unix:path={here}/bus",
                             "DBUS_SYSTEM_BUS_ADDRESS": f"unix:path={here}/bus"}
        self.assertIn("are running", self.camera("--input in.mp4 --pipewire", 1))
        self.start(f"dbus-daemon --session --address=unix:path={here}/bus")
        self.wait_for(Path("bus").exists)
        self.start("pipewire")
        self.wait_for(Path("pipewire-0").exists)
        self.start("wireplumber")
        run("gst-launch-1.0 filesrc location=in.mp4 ! decodebin ! imagefreeze num-buffers=3000 ! "
            "video/x-raw,framerate=25/1 ! jpegenc ! qtmux ! filesink location=long.mov")
        process = self.start(f"{CAMERA} --input long.mov --color f000f0 --pipewire")
        self.wait_for(lambda: '"mrf-camera"' in run("pw-cli ls Node", **self.environment))
        run("gst-launch-1.0 pipewiresrc target-object=mrf-camera num-buffers=12 ! video/x-raw ! "
            + SCREEN, **self.environment)
        frame = np.array(Image.open("screen010.png"))
        self.assertGreater(near(frame, BEACH).mean(), 0.8)
        self.assertGreater(near(frame, SUBJECT).mean(), 0.08)
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(TIMEOUT), 0)

    def test_the_manual_has_every_option(self):
        manual = (ROOT / "tools/camera/mrf-camera.1").read_text().replace("\\-", "-")
        options = set(re.findall(r"--\w+", self.camera("--help"))) - {"--help"}
        self.assertEqual(set(re.findall(r"--\w+", manual)), options)
