#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Times mrf-camera and its stages, from a mock 720p30 MJPEG camera to a mock loopback device."""

import argparse
import os
import re
import signal
import subprocess
import tempfile
import time
from collections import defaultdict
from pathlib import Path

from processes import children_of, cpu_seconds_of

WARM_UP_SECONDS = 3
LATENCY = re.compile(r"element-latency,.* element=\(string\)(\S+), .* time=\(guint64\)(\d+)")
# These hold a frame in a queue, so their time is no work.
SOURCES = "in", "camera"


def write_pictures(video: Path, folder: Path) -> None:
    """Forwards and backwards, so that the camera's loop has no jump. Webcams send 4:2:2."""
    subprocess.run(["ffmpeg", "-v", "error", "-nostdin", "-i", video, "-filter_complex",
                    "trim=end_frame=240,split[a][b];[b]reverse[r];[a][r]concat,scale=1280:720",
                    "-pix_fmt", "yuvj422p", "-q:v", "4", "-start_number", "0",
                    folder / "camera-%d.jpg"], check=True)


def measure(build: Path, folder: Path, seconds: float,
            options: list[str]) -> tuple[list[float], str]:
    """The CPU seconds of the program and of its runners, and the tracer's lines for that time."""
    log = folder / "tracer.log"
    environment = os.environ | {
        "LD_PRELOAD": str(build / "tests/pipelines/libmock-v4l2.so"),
        "MOCK_MODES": "MJPG 1280 720 30", "GST_PLUGIN_PATH": str(build / "plugin"),
        "GST_TRACERS": "latency(flags=element)", "GST_DEBUG": "GST_TRACER:7",
        "GST_DEBUG_FILE": str(log), "XDG_CONFIG_HOME": str(folder),
        "DBUS_SESSION_BUS_ADDRESS": f"unix:path={folder}/no-bus"}
    command = [str(build / "tools/camera/mrf-camera"), "--device", "/dev/zero", "--loopback",
               "/dev/null", *options]
    with subprocess.Popen(command, cwd=folder, env=environment) as camera:
        try:
            time.sleep(WARM_UP_SECONDS)
            if camera.poll() is not None:
                raise SystemExit("mrf-camera has ended")
            processes = [camera.pid, *children_of(camera.pid)]
            before, start = list(map(cpu_seconds_of, processes)), log.stat().st_size
            time.sleep(seconds)
            return ([cpu_seconds_of(each) - was for each, was in zip(processes, before)],
                    log.read_bytes()[start:].decode())
        finally:
            camera.send_signal(signal.SIGINT)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("clip", type=Path)
    parser.add_argument("options", nargs="*", help="for mrf-camera, after --")
    parser.add_argument("--build", type=Path, default=Path("build"))
    parser.add_argument("--seconds", type=float, default=32)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        write_pictures(arguments.clip / "video.mp4", Path(folder))
        (own, *runners), log = measure(arguments.build.resolve(), Path(folder), arguments.seconds,
                                       arguments.options)
    times: dict[str, list[float]] = defaultdict(list)
    for element, nanoseconds in LATENCY.findall(log):
        if element not in SOURCES:
            times[element].append(int(nanoseconds) / 1e9)
    frames = len(times["tracker"])
    if frames == 0:
        raise SystemExit("no frame has reached the tracker")
    stages = {element: sum(each) for element, each in times.items()}
    if sum(stages.values()) > own:
        raise SystemExit("the elements' latencies exceed the CPU time, so the machine is not idle")
    stages |= {"the rest": own - sum(stages.values()), "the model runner": sum(runners),
               "all": own + sum(runners)}
    for name, spent in stages.items():
        print(f"{name:18} {1000 * spent / frames:6.2f} ms  {spent / stages['all']:4.0%}")
    print(f"{frames} frames, {stages['all'] / arguments.seconds:.0%} of a core")


if __name__ == "__main__":
    main()
