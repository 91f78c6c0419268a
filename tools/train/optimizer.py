# SPDX-License-Identifier: MIT
"""Muon (Jordan and others, 2024) for the hidden kernels, and Adam for all else."""

import torch
from torch import nn

MOMENTUM = 0.9
MUON_RATE, ADAM_RATE, WEIGHT_DECAY = 0.012, 0.003, 0.02


def orthogonalised(matrix: torch.Tensor) -> torch.Tensor:
    """Brings the singular values near 1, by Newton-Schulz iteration."""
    matrix = matrix / (matrix.norm() + 1e-9)
    for _ in range(5):
        gram = matrix @ matrix.T
        matrix = 3.4445 * matrix + (2.0315 * gram @ gram - 4.775 * gram) @ matrix
    return matrix


class Optimizer:
    def __init__(self, network: nn.Module, kernels: list[nn.Parameter]) -> None:
        self.network = network
        self.kernels = {kernel: torch.zeros_like(kernel) for kernel in kernels}
        self.adam = torch.optim.Adam([p for p in network.parameters() if p not in self.kernels])

    @torch.no_grad()  # type: ignore[misc]
    def step(self, rate: float) -> None:
        """`rate` scales both learning rates."""
        torch.nn.utils.clip_grad_norm_(self.network.parameters(), 1)
        for kernel, velocity in self.kernels.items():
            velocity.lerp_(kernel.grad, 1 - MOMENTUM)
            update = orthogonalised(kernel.grad.lerp(velocity, MOMENTUM).flatten(1))
            kernel *= 1 - rate * MUON_RATE * WEIGHT_DECAY
            kernel -= rate * MUON_RATE * update.view(kernel.shape)
        self.adam.param_groups[0]["lr"] = rate * ADAM_RATE
        self.adam.step()
        self.network.zero_grad()
