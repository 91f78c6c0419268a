#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Turns a weights file into a C++ function that returns it: embed_weights.py WEIGHTS SOURCE NAME"""

import struct
import sys
from pathlib import Path

terms, data = Path(sys.argv[1]).read_bytes().split(b"\n", 1)
values = "\n".join(f"{value:.8e}F," for (value,) in struct.iter_unpack("<e", data))
Path(sys.argv[2]).write_text(f"""#include "network/weights.h"

namespace mrf {{
NetworkWeights {sys.argv[3]}()
{{
    static const float kValues[] = {{{values}}};
    return {{"{terms.decode()}", kValues}};
}}
}}
""")
