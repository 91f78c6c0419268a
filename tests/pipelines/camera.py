# SPDX-License-Identifier: MIT
"""What the tests of mrf-camera share: a mock camera, and a session's daemons."""

import contextlib
import os
import signal
from pathlib import Path

import numpy as np

from support import (BUILD, FRAMES, HEIGHT, TIMEOUT, VIDEO, WIDTH, ClipTest, needs_opencv, play,
                     plugin_without_model, run)
from test_person import install_model

CAMERA = BUILD / "tools/camera/mrf-camera"
MOCK = str(BUILD / "tests/pipelines/libmock-v4l2.so")
FRAME_BYTES = 2 * WIDTH * HEIGHT


def read(path):
    return play(f"filesrc location={path} ! decodebin ! videoconvert ! video/x-raw,format=RGB")


def from_yuy2(data):
    """Frames in RGB, read as a browser reads a camera: as limited-range BT.601."""
    pairs = np.frombuffer(data, "u1").reshape(-1, HEIGHT, WIDTH // 2, 4).astype("f4")
    luma = (pairs[..., ::2].reshape(-1, HEIGHT, WIDTH) - 16) * 255 / 219
    u, v = ((pairs[..., i].repeat(2, axis=2) - 128) * 255 / 224 for i in (1, 3))
    return np.stack([luma + 1.402 * v, luma - 0.3441 * u - 0.7141 * v, luma + 1.772 * u], -1)


@needs_opencv
class CameraTest(ClipTest):
    def setUp(self):
        super().setUp()
        here = str(Path.cwd())
        # So that no test meets the user's own session or settings.
        self.environment = plugin_without_model() | {
            "XDG_RUNTIME_DIR": here, "PIPEWIRE_RUNTIME_DIR": here, "XDG_STATE_HOME": here,
            "XDG_CONFIG_HOME": here, "DBUS_SESSION_BUS_ADDRESS": f"unix:path={here}/bus",
            "DBUS_SYSTEM_BUS_ADDRESS": f"unix:path={here}/bus"}
        install_model("user")

    def camera(self, arguments, status=0, **environment):
        return run(f"{CAMERA} {arguments}", status, **self.environment, **environment)

    def start_camera(self, arguments, **environment):
        """On a mock camera that plays the clip forwards and backwards."""
        run(f"gst-launch-1.0 {VIDEO} ! videoconvert ! video/x-raw,format=YUY2,colorimetry=bt601 ! "
            "filesink location=camera.yuy2")
        frames = np.fromfile("camera.yuy2", "u1").reshape(FRAMES, -1)
        np.concatenate([frames, frames[::-1]]).tofile("camera.yuy2")
        Path("loopback.yuy2").write_bytes(b"")
        return self.start(f"{CAMERA} --device /dev/zero {arguments}", LD_PRELOAD=MOCK,
                          **environment)

    def stop(self, process):
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(TIMEOUT), 0)

    def start_bus(self):
        self.require("dbus-daemon")
        self.start(f"dbus-daemon --session --address=unix:path={Path.cwd()}/bus")
        self.wait_for(Path("bus").exists)

    def start_pipewire(self):
        self.require("pipewire", "wireplumber")
        self.start_bus()
        self.start("pipewire", XDG_DATA_DIRS="/usr/share")
        self.wait_for(Path("pipewire-0").exists)
        self.start("wireplumber", XDG_DATA_DIRS="/usr/share")

    def sent_count(self):
        return Path("loopback.yuy2").stat().st_size // FRAME_BYTES

    def sent(self, first, count=1):
        """Frames that the loopback device has been given."""
        return from_yuy2(np.fromfile("loopback.yuy2", "u1", count * FRAME_BYTES,
                                     offset=first * FRAME_BYTES))

    def wait_until_sent(self, condition):
        self.wait_for(lambda: self.sent_count() and condition(self.sent(self.sent_count() - 1)[0]))


def has_camera_open(process):
    """Which is when a camera's light is on."""
    for link in Path(f"/proc/{process.pid}/fd").iterdir():
        with contextlib.suppress(FileNotFoundError):  # closed meanwhile
            if os.readlink(link) == "/dev/zero":
                return True
    return False
