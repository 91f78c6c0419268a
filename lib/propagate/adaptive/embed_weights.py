#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Turns a weights file into C++: embed_weights.py WEIGHTS SOURCE"""

import struct
import sys
from pathlib import Path

terms, data = Path(sys.argv[1]).read_bytes().split(b"\n", 1)
values = "\n".join(f"{value:.8e}F," for (value,) in struct.iter_unpack("<e", data))
Path(sys.argv[2]).write_text(f"""#include "propagate/adaptive/unary_network.h"

mrf::UnaryWeights mrf::trainedWeights()
{{
    static const float kValues[] = {{{values}}};
    return {{"{terms.decode()}", kValues}};
}}
""")
