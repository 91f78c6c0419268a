# SPDX-License-Identifier: MIT
"""Writes a small safetensors file for the fuzzer to start from: make_safetensors.py FILE"""

import json
import struct
import sys
from pathlib import Path

header = json.dumps({"__metadata__": {"format": "pt"},
                     "weight": {"dtype": "F32", "shape": [2, 3], "data_offsets": [0, 24]}}).encode()
Path(sys.argv[1]).write_bytes(struct.pack("<Q", len(header)) + header + bytes(24))
