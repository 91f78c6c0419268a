# SPDX-License-Identifier: MIT
"""Mixed precision, where the processor makes it faster."""

import torch

FAST_FLOAT = torch.bfloat16 if torch.cpu._is_avx512_bf16_supported() else torch.float32


def mixed_precision() -> torch.autocast:
    return torch.autocast("cpu", torch.bfloat16, enabled=FAST_FLOAT == torch.bfloat16)
