# SPDX-License-Identifier: MIT
"""A small clip of an orange disc on a blue background, and helpers to run pipelines on it."""

import os
import shlex
import shutil
import signal
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

import gi
import numpy as np
from PIL import Image

gi.require_version("Gst", "1.0")
from gi.repository import Gst  # noqa: E402

Gst.init(None)

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ["BUILD_DIR"])
HAVE_ANALYTICS = os.environ.get("HAVE_ANALYTICS") == "true"
HAVE_OPENCV = os.environ.get("HAVE_OPENCV") != "false"
needs_opencv = unittest.skipUnless(HAVE_OPENCV, "needs OpenCV")
OBJECT_RUNNER = BUILD / "plugin/mrfpropagate-object-runner"
OBJECT_MODEL = BUILD / "plugin/sam2.1-hiera-tiny.safetensors"
HAVE_OBJECT_MODEL = OBJECT_RUNNER.exists() and OBJECT_MODEL.exists()
needs_object_model = unittest.skipUnless(HAVE_OBJECT_MODEL, "needs oneDNN and the fetched model")
SEGTRACK = Path(os.environ.get("SEGTRACK", ROOT.parent / "shared/data/segtrack"))
WIDTH, HEIGHT, FRAMES = 160, 120, 30
PERIOD = Gst.SECOND // 25
SUBJECT, BACKGROUND, BEACH = (230, 150, 50), (30, 70, 110), (240, 0, 240)
TIMEOUT = int(os.environ.get("TEST_TIMEOUT", 120))  # seconds to wait for any one thing

RAW = f"rawvideoparse format=rgb width={WIDTH} height={HEIGHT} framerate=25/1"
VIDEO = f"filesrc location=in.rgb ! {RAW}"
CAMERA = f"{VIDEO} ! videoconvert ! video/x-raw,format=YUY2 ! identity"
# A man who talks to a webcam, in a corner of a screencast from forensics-samples-files.
FACE_CAMERA = (
    "filesrc location=/usr/share/forensics-samples/original-files/movie2/movie-hello.mp4 ! "
    "decodebin ! videocrop left=116 right=916 top=84 bottom=448"
)
# Stands in for a window.
SCREEN = "videoconvert ! video/x-raw,format=RGB ! pngenc ! multifilesink location=screen%03d.png"


def disc(frame):
    y, x = np.mgrid[:HEIGHT, :WIDTH] + 0.5
    return np.hypot(x - 50 - 2 * frame, y - 60) < 25


def picture(frame):
    y, x = np.mgrid[:HEIGHT, :WIDTH]
    inside = disc(frame)
    shade = 14 * np.sin((x - inside * 2 * frame) / 2.3) * np.cos(y / 3.1)
    return (np.where(inside[..., None], SUBJECT, BACKGROUND) + shade[..., None]).astype("u1")


def iou(key, truth):
    return ((key > 127) & truth).sum() / max(((key > 127) | truth).sum(), 1)


def near(pixels, colour):
    """Which pixels have about this colour."""
    return np.abs(np.asarray(pixels)[..., :3].astype(int) - colour).max(axis=-1) < 40


def run(command, status=0, **environment):
    """Runs a command, given as a list or a line, and returns all that it printed."""
    done = subprocess.run(
        shlex.split(command) if isinstance(command, str) else command,
        stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, timeout=TIMEOUT,
        env=os.environ | environment,
    )
    assert done.returncode == status, f"{command} ended with {done.returncode}:\n{done.stdout}"
    return done.stdout


def plugin_without_model():
    """An environment with a copy of the plugin, whose data directories are `user` and `system`."""
    here = Path.cwd()
    (here / "plugin").mkdir()
    for name in "libgstmrfpropagate.so", "mrfpropagate-model-runner", OBJECT_RUNNER.name:
        if (BUILD / "plugin" / name).exists():
            shutil.copy(BUILD / "plugin" / name, "plugin")
    # Starting from the shared registry saves a scan of every stock plugin.
    shutil.copy(os.environ["GST_REGISTRY_1_0"], "registry.bin")
    return {"GST_PLUGIN_PATH_1_0": f"{here}/plugin", "GST_REGISTRY_1_0": f"{here}/registry.bin",
            "XDG_DATA_HOME": f"{here}/user", "XDG_DATA_DIRS": f"{here}/system:/nowhere"}


class Player:
    """A pipeline that ends in an appsink, whose frames come as arrays of rows."""

    def __init__(self, launch, sink="sync=false max-buffers=2"):
        self.pipeline = Gst.parse_launch(f"{launch} ! appsink name=out {sink}")
        self.sink = self.pipeline.get_by_name("out")

    def __enter__(self):
        self.pipeline.set_state(Gst.State.PLAYING)
        return self

    def __exit__(self, *_):
        self.pipeline.set_state(Gst.State.NULL)

    def pull(self):
        """The next frame, or None at the end."""
        for _ in range(TIMEOUT * 10):
            if sample := self.sink.emit("try-pull-sample", Gst.SECOND // 10):
                shape = sample.get_caps().get_structure(0)
                data = sample.get_buffer().extract_dup(0, sample.get_buffer().get_size())
                rows = shape.get_value("height"), shape.get_value("width"), -1
                return np.frombuffer(data, "u1").reshape(rows).squeeze()
            error = self.pipeline.get_bus().pop_filtered(Gst.MessageType.ERROR)
            assert not error, error.parse_error()
            if self.sink.get_property("eos"):
                return None
        raise TimeoutError("no frame came")

    def rest(self):
        frames = []
        while (frame := self.pull()) is not None:
            frames.append(frame)
        return np.array(frames)

    def seek(self, frame, flags=Gst.SeekFlags.FLUSH):
        assert self.pipeline.seek_simple(
            Gst.Format.TIME, flags | Gst.SeekFlags.ACCURATE, frame * PERIOD
        )


def play(launch):
    with Player(launch) as player:
        return player.rest()


class ClipTest(unittest.TestCase):
    """Runs in a directory of its own, with the clip, its first mask and a backdrop."""

    environment = {}  # for the programs that it starts

    def setUp(self):
        os.chdir(self.enterContext(tempfile.TemporaryDirectory()))
        self.addCleanup(os.chdir, ROOT)
        np.array([picture(frame) for frame in range(FRAMES)]).tofile("in.rgb")
        Image.fromarray(disc(0)).save("first.png")
        Image.new("RGB", (WIDTH, HEIGHT), BEACH).save("beach.jpg")
        run(f"gst-launch-1.0 {VIDEO} ! jpegenc quality=95 ! qtmux ! "
            "filesink location=in.mp4")

    def start(self, command, **environment):
        # Under nohup, the program would inherit that a hang-up is to be ignored.
        signal.signal(signal.SIGHUP, signal.SIG_DFL)
        process = subprocess.Popen(shlex.split(command), stdout=subprocess.PIPE,
                                   stderr=subprocess.PIPE, text=True,
                                   env=os.environ | self.environment | environment)
        self.enterContext(process)
        self.addCleanup(process.kill)
        return process

    def wait_for(self, condition):
        deadline = time.monotonic() + TIMEOUT
        while not condition():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.02)

    def require(self, *programs):
        for program in programs:
            if not shutil.which(program):
                self.skipTest(f"needs {program}")

    def start_display(self, width, height):
        self.require("Xvfb", "xdotool")
        server = self.start(
            f"Xvfb -displayfd 1 -nolisten tcp -noreset -screen 0 {width}x{height}x24")
        self.environment = self.environment | {
            "DISPLAY": f":{server.stdout.readline().strip()}",
            "GST_PLUGIN_FEATURE_RANK": "ximagesink:MAX"}

    def input_until(self, commands, condition):
        """Sends xdotool's commands, and again now and then, since ximagesink can drop an event."""
        due = 0

        def is_done():
            nonlocal due
            if time.monotonic() > due:
                run(f"xdotool {commands}", **self.environment)
                due = time.monotonic() + TIMEOUT / 6
            return condition()

        self.wait_for(is_done)

    def screenshot(self):
        run(f"gst-launch-1.0 ximagesrc num-buffers=1 show-pointer=false ! {SCREEN}",
            **self.environment)
        return self.screen(0)

    def assertTracks(self, keys, first=0, least=0.8):
        self.assertGreater(len(keys), 0)
        for frame, key in enumerate(keys, first):
            self.assertGreater(iou(key, disc(frame)), least, f"frame {frame}")

    def assertSame(self, a, b):
        self.assertTrue(np.array_equal(a, b))

    def assertBackgroundIsHidden(self, frame):
        """The subject shows, and the background is gone or has lost its texture."""
        self.assertGreater(near(frame, SUBJECT).mean(), 0.01)
        green = np.asarray(frame)[..., 1].astype(int)
        textured = near(frame, BACKGROUND) & (np.abs(green - np.roll(green, 7, axis=1)) > 9)
        self.assertLess(textured.mean(), 0.04)

    def screen(self, frame=10):
        return np.array(Image.open(f"screen{frame:03d}.png"))
