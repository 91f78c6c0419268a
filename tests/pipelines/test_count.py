# SPDX-License-Identifier: MIT
"""The last line of tests/run.sh."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

COUNT = Path(__file__).resolve().parent.parent / "count.py"


class Count(unittest.TestCase):
    def test_a_coloured_log_is_counted(self):
        with tempfile.NamedTemporaryFile("w") as report:
            report.write("<testsuite><testcase><system-err>\x1b[31mDEBUG</system-err></testcase>"
                         "<testcase><failure/></testcase><testcase><skipped/></testcase>"
                         "</testsuite>")
            report.flush()
            result = subprocess.run([sys.executable, COUNT, report.name, "1"],
                                    capture_output=True, text=True, check=False)
        self.assertEqual(result.stdout.splitlines()[-2:], ["1 skipped", "1 passed, 1 failed"])
        self.assertEqual(result.returncode, 1)
