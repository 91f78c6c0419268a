# SPDX-License-Identifier: MIT
"""A client of the object model's runner, and the questions that it is checked with."""

import os
import socket
import struct
import subprocess
from pathlib import Path

import numpy as np
from PIL import Image

PHOTO = Path("/usr/lib/python3/dist-packages/imageio/resources/images/astronaut.png")
RECORDED = Path(__file__).parent / "labels/astronaut.png"
RECORDED_SIDE = 256
SEGMENT, SEED, TRACK = range(3)
OFF, ON, TOP_LEFT, BOTTOM_RIGHT = range(4)


class Runner:
    """Speaks the protocol of lib/object/object_channel.h. Pictures are square and RGB, and a mask
    comes as logits at a quarter of their size."""

    def __init__(self, program, model, quantised=False, threads=1):
        self.header = int(quantised), threads
        self.socket, theirs = socket.socketpair()
        with open(model, "rb") as weights, theirs:
            self.process = subprocess.Popen(
                ["bash", "-c", f'exec "$0" 60 3<&{theirs.fileno()}', program], stdin=weights,
                pass_fds=[theirs.fileno()], env=os.environ | {"OMP_NUM_THREADS": "1"})
        self.answers = self.socket.makefile("rb")
        assert not (error := self.receive("S1").tobytes()), error

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.answers.close()
        self.socket.close()
        assert self.process.wait() == 0

    def receive(self, kind):
        (count,) = struct.unpack("N", self.answers.read(struct.calcsize("N")))
        return np.frombuffer(self.answers.read(count * np.dtype(kind).itemsize), kind)

    def ask(self, task, picture, points=(), mask=None):
        planes = [*picture.transpose(2, 0, 1), np.zeros((1, 1)) if mask is None else mask * 255]
        self.socket.sendall(
            struct.pack("N6i", 1, task, 0, 0, 1, *self.header) + struct.pack("N", len(points))
            + b"".join(struct.pack("ffi", *point) for point in points)
            + b"".join(struct.pack("ii", *plane.shape) + plane.astype("u1").tobytes()
                       for plane in planes))
        assert not (error := self.receive("S1").tobytes()), error
        self.scores, side = self.receive("2f4"), len(picture) // 4
        masks = self.receive("f4").reshape(-1, side, side)
        self.masks = masks
        return masks[0] if len(masks) else None

    def segment(self, picture, points):
        return self.ask(SEGMENT, picture, points)

    def seed(self, picture, mask):
        self.ask(SEED, picture, mask=mask)

    def track(self, picture):
        return self.ask(TRACK, picture)

    def seconds(self):
        """The CPU time that it has used."""
        tasks = Path(f"/proc/{self.process.pid}/task").iterdir()
        return sum(int((task / "schedstat").read_text().split()[0]) for task in tasks) / 1e9

    def megabytes(self, field="VmHWM"):
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(status.split(f"{field}:")[1].split()[0]) / 1024


def view(step, side):
    """The photograph, from a camera that turns and closes in."""
    photo = Image.open(PHOTO).convert("RGB").rotate(3 * step, Image.BILINEAR)
    return np.array(photo.resize((side, side), Image.BILINEAR,
                                 (8 * step, 4 * step, 512 - 12 * step, 512 - 16 * step)))


def answers(model, side):
    """Each question's mask: boxes, points, and then the frames after a seed."""
    def segment(*points):
        scaled = [(x * side / 512, y * side / 512, label) for x, y, label in points]
        return model.segment(view(0, side), scaled) > 0

    masks = {"box": segment((20, 15, TOP_LEFT), (365, 511, BOTTOM_RIGHT)),
             "point": segment((400, 440, ON)),
             "points": segment((225, 120, ON), (215, 40, ON), (160, 330, OFF))}
    y, x = np.mgrid[:side, :side] * 512 / side
    model.seed(view(0, side), np.hypot((x - 225) / 70, (y - 100) / 85) < 1)
    return masks | {f"frame {step}": model.track(view(step, side)) > 0 for step in range(1, 6)}


def iou(a, b):
    return (a & b).sum() / max((a | b).sum(), 1)
