# SPDX-License-Identifier: MIT
"""Mixed precision, where the processor makes it faster."""

import torch


def mixed_precision() -> torch.autocast:
    return torch.autocast("cpu", torch.bfloat16, enabled=torch.cpu._is_avx512_bf16_supported())
