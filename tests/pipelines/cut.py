# SPDX-License-Identifier: MIT
"""What the tests of mrf-cut share. FFmpeg makes their inputs, and reads their outputs."""

import json
import os
import shlex
import subprocess

import numpy as np

from support import BUILD, FRAMES, HEIGHT, TIMEOUT, WIDTH, ClipTest, disc, run

CUT = BUILD / "tools/cut/mrf-cut"
RAW_INPUT = f"-f rawvideo -pix_fmt rgb24 -s {WIDTH}x{HEIGHT} -r 25 -i in.rgb"
TONE = f"-f lavfi -i sine=440:d={FRAMES / 25}"
H264 = "-c:v libx264 -preset ultrafast -crf 10 -bf 2 -pix_fmt yuv420p"


def ffmpeg(arguments):
    return subprocess.run(["ffmpeg", "-v", "error", "-nostdin", "-y", *shlex.split(arguments)],
                          check=True, stdout=subprocess.PIPE, timeout=TIMEOUT).stdout


def probe(path, what="streams"):
    return json.loads(run(["ffprobe", "-v", "quiet", "-of", "json", f"-show_{what}", path]))[what]


def frames(path, options="", size=(HEIGHT, WIDTH)):
    """Upright, in RGBA."""
    raw = ffmpeg(f"{options} -i {path} -fps_mode passthrough -enc_time_base 1/1000 -pix_fmt rgba "
                 "-sws_flags accurate_rnd+full_chroma_int -f rawvideo -")
    return np.frombuffer(raw, "u1").reshape(-1, *size, 4)


def core(frame):
    """The disc without its edge."""
    return (disc(frame - 2) & disc(frame + 2)
            & np.roll(disc(frame), 4, 0) & np.roll(disc(frame), -4, 0))


def box_at(frame):
    return f"--at {frame} --box {24 + 2 * frame},34,52,52"


class CutTest(ClipTest):
    def setUp(self):
        self.require("ffmpeg")
        super().setUp()

    def cut(self, arguments, status=0):
        printed = run(f"{CUT} --quality fast {arguments}", status, **self.environment)
        self.assertEqual([name for name in os.listdir() if name.startswith(".")], [])
        return printed
