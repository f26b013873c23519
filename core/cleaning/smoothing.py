"""Remove noise at ever longer lengths.

Each length is only kept where it moves the line by no more than the noise itself, so a straight is
smoothed much, and a hairpin little. This is Lepski's method of choosing a local bandwidth.
"""

from dataclasses import replace

import numpy as np

from ..base.arrays import Ints, falling
from ..base.tolerances import TINY
from ..base.vectors import row_lengths, shortened
from ..outline.denoise import denoise
from ..outline.outline import Outline
from .kinds import IS_RANDOM, Noise
from .roughness import sideways, typical_step

# The lengths at which noise is removed, in steps.
LENGTHS = (3, 6, 12, 24, 48, 96)
# No length is more than so many steps,
LONGEST_IN_STEPS = 24
# or in a recording so many times the noise, if that is more.
LONGEST_IN_HEIGHTS = 72
# The first length moves no point by more than this times the noise.
LONGEST_MOVE = 2.5
# Over this range of its move, in heights of the noise, a longer length is kept less and less.
ACCEPTED_MOVE = (0.65, 1.05)
# Random noise averages out sooner, so a smaller move is already part of the shape.
ACCEPTED_RANDOM_MOVE = (0.55, 1.05)
# A move along the line counts by this share.
SLIDING = 0.4


def remove_noise(outline: Outline, noise: Noise) -> Outline:
    """Clean curves and required points stay exactly as they are."""
    batch = outline.batch
    noisy = replace(outline, active=outline.active & batch.per_point(noise.height > 0))
    height = batch.per_point(noise.height) + TINY
    stride = strides_of(outline, noise)
    smooth = denoise(noisy, LENGTHS[0] * noise.step, fits=2)
    move = shortened(smooth.batch.points - batch.points, LONGEST_MOVE * height, batch.dims)
    points = batch.points + move
    is_random = batch.per_point(IS_RANDOM[noise.kind])
    share = np.ones(len(height))
    longest = np.maximum(
        LONGEST_IN_STEPS * noise.step, LONGEST_IN_HEIGHTS * noise.height * IS_RANDOM[noise.kind]
    )
    for length in LENGTHS[1:]:
        is_needed = batch.per_point(length * noise.step <= longest)
        if not (is_needed & noisy.active).any():
            break
        smoother = denoise(smooth, length * noise.step, fits=1)
        moves = smooth.batch.positions - smoother.batch.positions
        # Sliding along the line is harmless, unless it shortens a way out and back.
        moved = np.maximum(
            row_lengths(sideways(smoother.batch, moves)), SLIDING * row_lengths(moves)
        )
        # The share changes gradually, or its own steps would be new wiggles.
        reach = np.maximum(stride * length // 8, 1)
        near = batch.around((-2, -1, 1, 2), reach)
        heights = np.max([moved, *moved[near[1:3]]], axis=0) / height
        accepted = np.where(
            is_random, falling(heights, ACCEPTED_RANDOM_MOVE), falling(heights, ACCEPTED_MOVE)
        )
        share = np.minimum(share, (accepted + accepted[near].sum(axis=0)) / 5) * is_needed
        points = points + share[:, None] * (smoother.batch.points - smooth.batch.points)
        smooth = smoother
    return replace(outline, batch=replace(batch, points=points))


def strides_of(outline: Outline, noise: Noise) -> Ints:
    """Per point: how many points make one step of its curve's noise."""
    batch = outline.batch
    edge = typical_step(outline)
    return batch.per_point(np.round(noise.step / (edge + TINY)).clip(1, 64).astype(np.int64))
