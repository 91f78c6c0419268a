# SPDX-License-Identifier: MIT
"""Counts the test cases in Meson's JUnit report. Takes the report and Meson's exit status."""

import re
import sys
from pathlib import Path
from xml.etree import ElementTree

# Meson copies a test's output as it is, and XML forbids the control characters of a coloured log.
report = re.sub(rb"[\x00-\x08\x0b\x0c\x0e-\x1f]", b"", Path(sys.argv[1]).read_bytes())

passed = failed = skipped = 0
for case in ElementTree.fromstring(report).iter("testcase"):
    name = f"{case.get('classname')}.{case.get('name')}"
    if case.find("failure") is not None or case.find("error") is not None:
        failed += 1
        print(f"Failed: {name}")
    elif case.find("skipped") is not None or case.get("status") == "notrun":
        skipped += 1
        print(f"Skipped: {name}")
    else:
        passed += 1

# A program can fail after its last case, as when a sanitizer finds a leak.
if sys.argv[2] != "0":
    failed = max(failed, 1)
print(f"{skipped} skipped")
print(f"{passed} passed, {failed} failed")
sys.exit(1 if failed else 0)
