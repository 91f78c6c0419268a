# SPDX-License-Identifier: MIT
"""The CPU time of other processes, such as the model runners."""

import ctypes
import subprocess
import time


def children_of(process: int) -> set[int]:
    found = subprocess.run(["pgrep", "-P", str(process)], capture_output=True, text=True)
    return {int(word) for word in found.stdout.split()}


def cpu_seconds_of(process: int) -> float:
    clock = ctypes.c_int()
    if ctypes.CDLL(None).clock_getcpuclockid(process, ctypes.byref(clock)) != 0:
        raise SystemExit(f"process {process} has ended")
    return time.clock_gettime(clock.value)
