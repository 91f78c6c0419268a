# SPDX-License-Identifier: MIT
"""mrf-cut keeps what a file holds, and leaves an existing one alone unless it succeeds."""

import os
import re
import signal
from pathlib import Path

import numpy as np
from PIL import Image

from cut import CUT, H264, RAW_INPUT, TONE, CutTest, box_at, core, ffmpeg, frames, probe
from support import BEACH, FRAMES, ROOT, TIMEOUT, disc, near, picture, run

MARK = box_at(12)
HDR = ("-vf scale=out_color_matrix=bt2020 -pix_fmt yuv420p10le -colorspace bt2020nc "
       "-color_primaries bt2020 -color_trc smpte2084")


def times(path):
    found = np.sort([float(packet["pts_time"]) for packet in probe(path, "packets")
                     if packet["codec_type"] == "video"])
    return found - found[0]


def sounds(path):
    count = sum(stream["codec_type"] == "audio" for stream in probe(path))
    return [np.frombuffer(ffmpeg(f"-i {path} -map 0:a:{track} -ar 8000 -ac 1 -f s16le -"), "i2")
            for track in range(count)]


class Formats(CutTest):
    def check(self, source, target, options="", reading=""):
        """Returns the output's frames."""
        self.cut(f"{source} {target} {MARK} {options}")
        before, after = frames(source), frames(target, reading)
        self.assertEqual(after.shape, before.shape)
        shift = np.mean([(after[i] - before[i].astype(int))[core(i), :3].mean(0)
                         for i in range(FRAMES)], axis=0)
        self.assertLess(np.abs(shift).max(), 2.5)
        if not options:
            self.assertTracks(after[..., 3], least=0.9)
            self.assertLess(after[:, :20, :, :3].max(), 12)
        if "%" not in target:
            self.assertLess(np.abs(times(source) - times(target)).max(), 0.0015)
            for given, kept in zip(sounds(source), sounds(target), strict=True):
                self.assertAlmostEqual(len(kept), len(given), delta=500)
                self.assertAlmostEqual(kept.std(), given.std(), delta=given.std() / 10)
        return after

    def test_each_format_has_alpha_and_sound(self):
        ffmpeg(f"{RAW_INPUT} {TONE} {H264} -c:a aac a.mp4")
        for target in "out.mov", "out.mkv", "out%02d.png", "out.webm":
            with self.subTest(target):
                self.check("a.mp4", target, reading="-c:v libvpx-vp9" * target.endswith("webm"))
        header = ffmpeg("-i out.mov -an -c copy -frames:v 1 -f rawvideo -")
        self.assertEqual((header[11], header[25]), (1, 2))

    def test_each_kind_of_input_is_kept(self):
        for name, options in {
            "two.mkv": f"{TONE} {TONE} -map 0 -map 1 -map 2 {H264} -c:a libopus",
            "variable.mp4": f"{H264} -vf settb=1/90000,setpts=N*3000+N*N*70 -fps_mode passthrough "
                            "-enc_time_base 1/90000",
            "full.mp4": f"{H264} -pix_fmt yuvj420p -color_range pc -colorspace bt470bg "
                        "-color_primaries bt470bg -color_trc bt709",
            "hd-colours.mp4": f"{H264} -vf scale=out_color_matrix=bt709 -colorspace bt709",
            "gaps.mp4": f"{TONE} {H264} -c:a aac -movflags frag_keyframe+empty_moov",
            "studio.mov": f"{TONE} -c:v prores_ks -c:a pcm_s24le -ar 96000",
            "interlaced.ts": f"{TONE} {H264} -flags +ildct -top 1 -c:a ac3",
        }.items():
            with self.subTest(name):
                ffmpeg(f"{RAW_INPUT} {options} {name}")
                self.check(name, "out.mov")

    def test_a_turned_video_comes_out_upright(self):
        ffmpeg(f"{RAW_INPUT} -vf transpose=1 {H264} sideways.mp4")
        ffmpeg("-i sideways.mp4 -c copy -metadata:s:v rotate=90 phone.mp4")
        self.check("phone.mp4", "out.mkv")

    def test_hdr_depth_and_pixel_shape_are_kept(self):
        ffmpeg(f"{RAW_INPUT} {H264} {HDR} -aspect 16:9 hdr.mp4")
        for target, options in ("out.mov", ""), ("out.mkv", ""), ("out.mp4", "--blur"):
            self.check("hdr.mp4", target, options)
            stream = probe(target)[0]
            self.assertRegex(stream["pix_fmt"], "p1[02]le")
            colours = [stream[f"color_{part}"] for part in ("transfer", "primaries", "space")]
            self.assertEqual(colours, ["smpte2084", "bt2020", "bt2020nc"])
            # Matroska has the displayed size in whole pixels.
            width, height = map(int, stream["display_aspect_ratio"].split(":"))
            self.assertAlmostEqual(width / height, 16 / 9, delta=1 / 120)

    def test_an_odd_size_is_kept_without_alpha_too(self):
        ffmpeg(f"{RAW_INPUT} -vf crop=159:119:0:0 -c:v ffv1 -pix_fmt yuv420p odd.mkv")
        for target in "out.mp4", "out.mov", "out.mkv", "out.webm":
            self.cut(f"odd.mkv {target} {MARK} --matte")
            key = frames(target, size=(119, 159))[20, ..., 1]
            self.assertGreater(key[core(20)[:119, :159]].mean(), 250)
            self.assertLess(key[:20].max(), 4)

    def test_the_background_can_be_replaced(self):
        ffmpeg(f"{RAW_INPUT} {TONE} {H264} -c:a aac a.mp4")
        self.assertBackgroundIsHidden(self.check("a.mp4", "out.mp4", "--blur 1")[20])
        for options in "--color f000f0", "--image beach.jpg":
            self.assertTrue(near(self.check("a.mp4", "out.mp4", options)[:, :20], BEACH).all())

    def test_pictures_keep_their_numbers_and_depth(self):
        for depth in "rgb24", "rgb48be":
            ffmpeg(f"{RAW_INPUT} -pix_fmt {depth} -start_number 1001 in.%04d.png")
            os.remove("in.1003.png")
            self.cut(f"in.%04d.png out%05d.png {box_at(0)}")
            self.assertEqual(sorted(map(str, Path().glob("out0*"))),
                             [f"out0{n}.png" for n in range(1001, 1031) if n != 1003])
            self.assertEqual(probe("out01021.png")[0]["pix_fmt"],
                             "rgba" if depth == "rgb24" else "rgba64be")
            made = frames("out01021.png")[0]
            self.assertTracks([made[..., 3]], 20, 0.9)
            self.assertLessEqual(np.abs(made[..., :3] - picture(20).astype(int))[core(20)].max(), 2)

    def test_a_cut_out_is_trimmed_with_its_sound(self):
        ffmpeg(f"{RAW_INPUT} -f lavfi -i 'aevalsrc=between(t\\,0.4\\,0.41):d=1.2' {H264} "
               "-c:a pcm_s16le click.mkv")
        self.cut(f"click.mkv out.mov --from 5 --to 0.8s {box_at(25)}")
        self.assertTracks(frames("out.mov")[..., 3], 5, 0.9)
        self.assertEqual(len(times("out.mov")), 16)
        (sound,) = sounds("out.mov")
        self.assertAlmostEqual(len(sound), 16 * 320, delta=16)
        self.assertAlmostEqual(np.argmax(sound > 10000), 1600, delta=16)


class Failures(CutTest):
    def setUp(self):
        super().setUp()
        Path("out.mov").write_text("earlier work")

    def tearDown(self):
        self.assertEqual(Path("out.mov").read_text(), "earlier work")

    def test_a_mistake_is_named(self):
        Path("notes.mp4").write_text("not a video")
        Path("bad.marks").write_text("at 3\npoint 500,5\n")
        Image.fromarray(disc(0).T).save("sideways.png")
        for arguments, status, words in (
            (f"in.mp4 out.mp4 {MARK}", 2, "cannot hold alpha"),
            (f"in.mp4 out.avi {MARK}", 2, "out.avi"),
            (f"in.mp4 out.mov {MARK} --matte --redact", 2, "only one of"),
            (f"in.mp4 out.mov {MARK} --at 3", 2, "No mark follows --at 3"),
            (f"in.mp4 out.mov {MARK} --redact=smudge", 2, "smudge"),
            ("in.mp4 out.mov", 1, "--point"),
            ("in.mp4 out.mov --not 5,5", 1, "only --not"),
            (f"in.mp4 out.mov {box_at(30)}", 1, "has 30 frames"),
            (f"in.mp4 out.mov {MARK} --from 9 --to 0.1s", 1, "before --from"),
            ("in.mp4 out.mov --marks bad.marks", 1, "bad.marks, line 2: --point 500,5 is outside"),
            ("in.mp4 out.mov --mask sideways.png", 1, "another shape"),
            ("in.mp4 out.mov --mask none.png", 1, "none.png"),
            (f"in.mp4 out.mov {MARK} --image notes.mp4", 1, "notes.mp4"),
            (f"notes.mp4 out.mov {MARK}", 1, "notes.mp4"),
            (f"none%d.png out.mov {MARK}", 1, "none%d.png"),
            (f"in.mp4 ./in.mp4 --blur {MARK}", 1, "would replace the input"),
            (f"in.mp4 none/out.mov {MARK}", 1, "folder does not exist"),
        ):
            with self.subTest(arguments):
                self.assertIn(words, self.cut(arguments, status))
        self.environment = {"PATH": "/nowhere", "DISPLAY": ":none", "WAYLAND_DISPLAY": "none"}
        self.assertIn("needs FFmpeg", self.cut(f"in.mp4 out.webm {MARK}", 1))

    def test_a_full_disk_is_an_error(self):
        ffmpeg(f"-i in.mp4 -f lavfi -i anoisesrc=d=9 {H264} -c:a flac noisy.mkv")
        for blocks, words in (50, "temporary file"), (600, "cannot be written"):
            self.assertIn(words, run(["bash", "-c", f"ulimit -f {blocks}; exec {CUT} noisy.mkv "
                                      f"out.mov {MARK} --quality fast"], 1))
        self.assertEqual(list(Path().glob(".*")), [])

    def test_ctrl_c_leaves_nothing(self):
        ffmpeg("-stream_loop 200 -i in.mp4 -c copy long.mp4")
        before = sorted(os.listdir())
        process = self.start(f"{CUT} long.mp4 out.mov --quality fast {MARK}")
        while "left" not in (line := process.stderr.readline()):
            self.assertTrue(line)
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(TIMEOUT), -signal.SIGINT)
        self.assertEqual(sorted(os.listdir()), before)

    def test_the_pages_have_every_option(self):
        options = set(re.findall(r"^  (--[\w-]+)", self.cut("--help"), re.MULTILINE))
        self.assertGreater(len(options), 15)
        for page in "tools/cut/mrf-cut.1", "docs/cut.md":
            text = (ROOT / page).read_text().replace("\\-", "-")
            self.assertEqual(set(re.findall(r"--[a-z][\w-]+", text)), options)
