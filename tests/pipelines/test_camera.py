# SPDX-License-Identifier: MIT
"""mrf-camera's options, settings and recordings."""

import re
import signal
import unittest
from pathlib import Path

import numpy as np
from PIL import Image

from camera import CAMERA, MOCK, CameraTest, read
from sound import CLICK, decode, write_clip_with_sound
from support import BEACH, FRAMES, ROOT, SUBJECT, TIMEOUT, VIDEO, Player, near, run


class Options(CameraTest):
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
                ("--people 17", 2, "1 to 16"), ("--size 720p", 2, "1280x720"),
                ("--quality high", 2, "fast, balanced or best"), ("--sound", 2, "--output"),
                ("--remote --off", 1, "session bus"), ("--input beach.jpg", 1, "is a picture"),
                ("--blur --color red", 2, "only one of"), ("in.mp4", 2, "Unexpected"),
                ("--device /dev/video999", 1, "no camera at"), ("--device in.mp4", 1, "--input"),
                ("--input gone.mp4", 1, "/gone.mp4"),
                ("--input junk.mp4 --output a.mp4", 1, "Cannot play"),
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

    def test_a_loopback_device_gets_yuy2(self):
        self.assertEqual(self.camera("--input in.mp4 --loopback /dev/null", LD_PRELOAD=MOCK),
                         "mock: YUYV 160x120\n")

    def test_the_manual_and_the_page_have_every_option(self):
        option = r"--\w[\w-]*"
        options = set(re.findall(option, self.camera("--help"))) - {"--help"} | {"--now", "--user"}
        for page in "tools/camera/mrf-camera.1", "docs/camera.md":
            text = (ROOT / page).read_text().replace("\\-", "-")
            self.assertEqual(set(re.findall(option, text)), options, page)

    def test_size_and_fps_choose_the_mode(self):
        modes = "YUYV 640 480 30 YUYV 1280 720 10 MJPG 1920 1080 30 MJPG 1280 720 30"
        for options, best in ("--size 600x400", "YUYV 640x480"), ("--fps 10", "YUYV 1280x720"):
            process = self.start(f"{CAMERA} --device /dev/zero {options} --output a.mkv",
                                 LD_PRELOAD=MOCK, MOCK_MODES=modes)
            self.assertEqual(process.stderr.readline(), f"mock: {best}\n")
            process.kill()

    def test_a_slide_is_shown_whole_and_sharp(self):
        slide = np.full((120, 320, 3), 255, "u1")
        slide[8:40, 4:24] = slide[8:40, -24:-4] = 0
        Image.fromarray(slide).save("slide.png")
        self.camera("--input in.mp4 --image slide.png --output out.mp4")
        frame = read("out.mp4")[0]
        self.assertLess(frame[37:47, 4:10].max(), 40)
        self.assertLess(frame[37:47, -10:-4].max(), 40)
        self.camera("--input in.mp4 --image slide.png --fit cover --output out.mp4")
        self.assertGreater(read("out.mp4")[0][:, :10].min(), 200)

    def test_follow_enlarges_a_small_subject(self):
        self.camera("--input in.mp4 --color blue --follow --output out.mp4")
        area = near(read("out.mp4"), SUBJECT).mean(axis=(1, 2))
        self.assertGreater(area[-1], 1.5 * area[0])


class Settings(CameraTest):
    PATH = Path("mrfpropagate/camera.conf")

    def shows(self, colour, arguments=""):
        process = self.start_camera(f"--loopback /dev/null {arguments}")
        self.wait_until_sent(lambda frame: near(frame, colour).mean() > 0.7)
        self.stop(process)
        return process.stderr.read()

    def test_saved_options_return_and_given_ones_override_them(self):
        self.shows(BEACH, "--image beach.jpg --save")
        self.shows(BEACH)
        self.shows((0, 255, 0), "--color green")
        self.camera("--input in.mp4 --output out.mp4")
        self.assertFalse(near(read("out.mp4"), BEACH).any())

    def test_version_1_opens_whole(self):
        frozen = (ROOT / "tests/pipelines/camera-1.conf").read_text()
        self.PATH.parent.mkdir()
        self.PATH.write_text(frozen)
        self.assertNotIn("mrf-camera", self.shows((0, 255, 0), "--save"))
        self.assertEqual(set(self.PATH.read_text().split()), set(frozen.split()))

    def test_a_damaged_file_is_named_and_ignored(self):
        self.PATH.parent.mkdir()
        for text in "\0junk", "[camera]\nversion=1\npeople=99\n", "[camera]\nversion=2\n":
            self.PATH.write_text(text)
            self.assertIn("camera.conf are ignored", self.shows(BEACH, "--color f000f0"))


class Recording(CameraTest):
    def test_it_plays_however_the_program_ends(self):
        for ending, name in ((signal.SIGINT, "a.mp4"), (signal.SIGHUP, "b.mov"),
                             (signal.SIGKILL, "c.mp4"), (signal.SIGKILL, "d.webm")):
            with self.subTest(name):
                process = self.start_camera(f"--color f000f0 --loopback /dev/null --output {name}")
                self.wait_for(lambda: self.sent_count() > 50)
                process.send_signal(ending)
                self.assertEqual(process.wait(TIMEOUT), -9 if ending == signal.SIGKILL else 0)
                with Player(f"filesrc location={name} ! decodebin ! videoconvert ! "
                            "video/x-raw,format=RGB") as player:
                    frames = [player.pull() for _ in range(10)]
                self.assertGreater(near(frames, BEACH).mean(), 0.8)

    def test_the_inputs_sound_stays_in_sync(self):
        write_clip_with_sound("talk.mov")
        for name in "a.mp4", "a.webm":
            self.camera(f"--input talk.mov --output {name} --sound")
            times, _, click = decode(name)
            self.assertEqual(len(times), FRAMES)
            self.assertAlmostEqual(click, times[CLICK], delta=0.04)

    def test_interlaced_video_of_any_height_is_recorded(self):
        run("gst-launch-1.0 videotestsrc num-buffers=10 ! video/x-raw,format=v210,width=160,"
            "height=122,interlace-mode=interleaved ! qtmux ! filesink location=fields.mov")
        self.camera("--input fields.mov --output a.mp4")
        self.assertEqual(read("a.mp4").shape, (10, 122, 160, 3))

    def test_a_refused_command_keeps_an_existing_file(self):
        Path("junk.mp4").write_text("junk" * 100)
        Path("old.mp4").write_text("old")
        for arguments in ("--input junk.mp4", "--input in.mp4 --image junk.mp4",
                          "--device /dev/video999", "--input in.mp4 --loopback /dev/video999"):
            self.camera(f"{arguments} --output old.mp4", 1)
            self.assertEqual(Path("old.mp4").read_text(), "old")
