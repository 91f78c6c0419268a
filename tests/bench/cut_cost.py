#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Prints what mrf-cut costs: cut_cost.py CLIP, with GST_PLUGIN_PATH set, and FFmpeg installed.

At --quality fast, its CPU time against a forward pipeline with the same decoder and encoder. At
the default quality, the peak memory of it and its runner at 1080p, for two lengths.
"""

import os
import shlex
import subprocess
import sys
import tempfile
import time
from pathlib import Path

PROGRAM = Path(os.environ["GST_PLUGIN_PATH"]).resolve().parent / "tools/cut/mrf-cut"
FRAMES = 40
# For each output, mrf-cut's options and the same in a pipeline.
OUTPUTS = {
    "out.mov": ("", "video/x-raw,format=A444_10LE ! avenc_prores_ks profile=4444 ! qtmux"),
    "out.mkv": ("", "video/x-raw,format=A420 ! avenc_ffv1 gop-size=1 ! matroskamux"),
    "out.mp4": ("--blur", "mrfbackground ! x264enc speed-preset=veryfast pass=qual quantizer=17 "
                          "vbv-buf-capacity=0 ! mp4mux"),
}


def peak_megabytes(pid: int) -> float:
    """Of a process and its children."""
    try:
        own = int(Path(f"/proc/{pid}/status").read_text().split("VmHWM:")[1].split()[0]) / 1024
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    except (OSError, IndexError):  # it has ended
        return 0
    return own + sum(peak_megabytes(int(child)) for child in children)


def measure(command: str) -> tuple[float, float]:
    """The CPU seconds and the peak megabytes."""
    before, most = sum(os.times()[2:4]), 0.0
    with subprocess.Popen(shlex.split(command), stdout=subprocess.DEVNULL,
                          stderr=subprocess.DEVNULL) as process:
        while process.poll() is None:
            most = max(most, peak_megabytes(process.pid))
            time.sleep(0.05)
    if process.returncode:
        raise SystemExit(f"{command} has failed")
    return sum(os.times()[2:4]) - before, most


def main() -> None:
    clip = Path(sys.argv[1]).resolve()
    masks = sorted((clip / "masks").glob("*.png"))
    middle = masks[len(masks) // 2]
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for output, (options, encoder) in OUTPUTS.items():
            ours, _ = measure(f"{PROGRAM} {clip}/video.mp4 {output} {options} --quality fast "
                              f"--at {int(middle.stem)} --mask {middle}")
            plain, _ = measure(f"gst-launch-1.0 filesrc location={clip}/video.mp4 ! decodebin ! "
                               f"mrfpropagate mask-location={masks[0]} ! {encoder} ! "
                               f"filesink location={output}")
            print(f"{output}: {ours:.1f} s against {plain:.1f} s, or {ours / plain:.2f}")
        for frames in FRAMES, 10 * FRAMES:
            measure(f"ffmpeg -y -stream_loop -1 -i {clip}/video.mp4 -s 1920x1080 "
                    f"-frames:v {frames} -preset ultrafast in.mp4")
            _, most = measure(f"{PROGRAM} in.mp4 out.mkv --mask {masks[0]}")
            print(f"{frames} frames of 1080p: {most:.0f} MB", flush=True)


if __name__ == "__main__":
    main()
