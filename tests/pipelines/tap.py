# SPDX-License-Identifier: MIT
"""Runs the named unittest modules or cases, and reports in the Test Anything Protocol for Meson."""

import sys
import unittest


def cases(suite):
    for item in suite:
        yield from cases(item) if isinstance(item, unittest.TestSuite) else [item]


tests = list(cases(unittest.defaultTestLoader.loadTestsFromNames(sys.argv[1:])))
print(f"1..{len(tests)}")
for number, test in enumerate(tests, 1):
    result = unittest.TestResult()
    test.run(result)
    for case, trace in result.failures + result.errors:
        print(case, trace, sep="\n", file=sys.stderr)
    skip = f" # SKIP {result.skipped[0][1]}" if result.skipped else ""
    print(f"{'ok' if result.wasSuccessful() else 'not ok'} {number} {test.id()}{skip}", flush=True)
