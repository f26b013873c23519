"""Tell noise from shape, and remove it.

Along a real bend, the line turns the same way from one point to the next. Under noise, each turn
tends to take back the one before. A curve is noisy if that holds on the whole, and if its wiggles
are small beside its size.

The noise is then removed at ever longer lengths. Each is only kept where it moves the line by no
more than the noise itself, so a straight is smoothed much, and a hairpin little.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, Ints, falling, group_quantiles, group_sums
from ..base.batch import Batch
from ..base.tolerances import TINY
from ..base.vectors import row_dots, row_lengths, shortened, unit_rows
from ..outline.denoise import denoise
from ..outline.outline import Outline

# A curve needs so many turns to show that it is noisy, and they must alternate by this much. White
# noise gives about 0.5, drifting noise 0.35, square teeth 0, and a smooth line -1.
FEWEST_TURNS, ALTERNATION, WHITE = 20, 0.2, 0.35
# Turns that alternate by more than this are too regular for noise, like the teeth of a saw.
ZIGZAG = 0.7
# A tremor spans several points, so a line is also tried at these strides. Unless the line is smooth
# from point to point, its turns must then alternate as strongly as those of a shaking hand.
STRIDES, SMOOTH, TREMOR = (2, 4, 8), 0.0, 0.6
# The height is measured for random noise. A regular tremor then seems this many times too high.
TREMOR_GAIN = 2.0
# Wiggles count as noise if they are higher than this share of a step, and lower than this share of
# the curve's size.
LEAST_NOISE, MOST_NOISE = 2e-3, 0.007
# A line on a grid of pixels is off by about this share of an edge, however regular it looks.
PIXEL_NOISE = 0.39
# The lengths at which noise is removed, in steps.
LENGTHS = (3, 6, 12, 24)
# The first length moves no point by more than this times the noise.
LONGEST_MOVE = 2.5
# A longer length is kept where it moves the line by less than the first of these times the noise,
# and not at all from the second.
ACCEPTED_MOVE = (0.65, 1.05)
# A move along the line counts by this share.
SLIDING = 0.4


class Noise(NamedTuple):
    """One entry per curve."""

    #: The typical sideways error of a point, or 0 for a clean curve.
    height: Floats
    #: The distance between two points whose errors have little to do with each other.
    step: Floats
    #: Whether it is the regular shaking of a hand, which has no stops.
    is_tremor: Bools


def measure_noise(outline: Outline) -> Noise:
    batch = outline.batch
    alternation, height = _wiggles(outline, 1)
    step, size = typical_step(outline), batch.diagonals
    turns, lengths = outline.turns(), row_lengths(batch.edges) * outline.active
    # Tracing gives even edges that turn by multiples of 45°. A drawn plate also has long edges.
    is_long = lengths > batch.per_point(3 * step)
    is_even = ~batch.any(is_long)
    on_grid = _share(outline, abs(np.sin(4 * turns)) < 0.02) > 0.9
    is_traced = on_grid & is_even & (group_sums(turns * outline.inner > 0.7, batch.offsets) > 8)
    height = np.where(is_traced, np.maximum(height, PIXEL_NOISE * step), height)
    is_square = _share(outline, abs(np.cos(turns)) < 0.005) > 0.15
    is_drafted = ~is_even & is_square
    # A hand changes its speed, so its edges may differ more.
    may_be_drawn = ~batch.any(lengths > batch.per_point(5 * step)) & ~is_square

    def is_noise(alternation: Floats, height: Floats, stride: int, is_plain: Bools) -> Bools:
        """A small outline may be coarse for its size. That still counts if its noise `is_plain`."""
        height = height / (1 + 2 * is_plain)
        enough = group_sums(outline.inner, batch.offsets) >= FEWEST_TURNS * stride
        is_small = (LEAST_NOISE * step < height) & (height < MOST_NOISE * size)
        found: Bools = enough & (alternation > ALTERNATION) & is_small & ~is_drafted
        return found

    # The Draw tool puts a knot on each swing of a tremor.
    is_tremor = may_be_drawn & batch.any(outline.has_cubic) & (alternation > TREMOR)
    # A recording has a few long edges, at its spikes and gaps.
    is_recorded = (_share(outline, is_long) < 0.05) & (alternation < ZIGZAG)
    is_plain = is_traced | is_tremor | ((is_even | is_recorded) & (alternation > WHITE))
    height *= is_noise(alternation + 0.4 * is_traced, height, 1, is_plain)
    is_tremor &= height > 0
    may_tremble = (height == 0) & may_be_drawn & (batch.sizes >= FEWEST_TURNS * STRIDES[0])
    for stride in STRIDES if may_tremble.any() else ():
        wide_alternation, wide_height = _wiggles(outline, stride)
        is_plain = wide_alternation > TREMOR
        found = may_tremble & (height == 0) & (is_plain | (is_even & (alternation < SMOOTH)))
        found &= is_noise(wide_alternation, wide_height, stride, is_plain)
        height, step = np.where(found, wide_height, height), np.where(found, stride * step, step)
        is_tremor |= found
    return Noise(np.where(is_tremor, height / TREMOR_GAIN, height), step, is_tremor)


def typical_step(outline: Outline) -> Floats:
    """Per curve: how far it gets with one edge.

    Neither the many tiny edges of a stop count for much, nor the one long edge of a gap.
    """
    batch, positions = outline.batch, outline.batch.positions
    progress = row_lengths(positions[batch.shifted(2)] - positions[batch.shifted(-2)]) / 4
    mean = group_sums(progress, batch.offsets) / np.maximum(batch.sizes, 1)
    weights = np.minimum(progress, 5 * batch.per_point(mean)) * outline.active
    return group_quantiles(progress, batch.offsets, 0.5, weights)


def remove_noise(outline: Outline, noise: Noise) -> Outline:
    """Clean curves and required points stay exactly as they are."""
    batch = outline.batch
    noisy = replace(outline, active=outline.active & batch.per_point(noise.height > 0))
    height, stride = batch.per_point(noise.height) + TINY, strides_of(outline, noise)
    smooth = denoise(noisy, LENGTHS[0] * noise.step, fits=2)
    move = shortened(smooth.batch.points - batch.points, LONGEST_MOVE * height, batch.dims)
    points, share = batch.points + move, np.ones(len(height))
    for length in LENGTHS[1:]:
        smoother = denoise(smooth, length * noise.step, fits=1)
        moves = smooth.batch.positions - smoother.batch.positions
        # Sliding along the line is harmless, unless it shortens a way out and back.
        moved = np.maximum(sideways(smoother.batch, moves), SLIDING * row_lengths(moves))
        # The share changes gradually, or its own steps would be new wiggles.
        reach = np.maximum(stride * length // 8, 1)
        near = [batch.shifted(side * reach) for side in (-2, -1, 1, 2)]
        accepted = falling(np.max([moved, *moved[near[1:3]]], axis=0) / height, ACCEPTED_MOVE)
        share = np.minimum(share, (accepted + accepted[near].sum(axis=0)) / 5)
        points = points + share[:, None] * (smoother.batch.points - smooth.batch.points)
        smooth = smoother
    return replace(outline, batch=replace(batch, points=points))


def strides_of(outline: Outline, noise: Noise) -> Ints:
    """Per point: how many points make one step of its curve's noise."""
    batch = outline.batch
    edge = group_quantiles(row_lengths(batch.edges), batch.offsets, 0.5, outline.active)
    step = np.maximum(noise.step, 3 * noise.height)
    return batch.per_point(np.round(step / (edge + TINY)).clip(1, 64).astype(np.int64))


def sideways(batch: Batch, offsets: Floats) -> Floats:
    """The length of the part of each point's offset that lies across the line."""
    along = unit_rows(batch.positions[batch.shifted(1)] - batch.positions[batch.shifted(-1)])
    return row_lengths(offsets - row_dots(offsets, along)[:, None] * along)


def _wiggles(outline: Outline, stride: int) -> tuple[Floats, Floats]:
    """Per curve, seen at every so many points: how much its turns alternate, and their height."""
    batch, positions = outline.batch, outline.batch.positions
    after, before = batch.shifted(stride), batch.shifted(-stride)
    back, ahead = positions - positions[before], positions[after] - positions
    counts = outline.inner & outline.inner[after] & outline.inner[before]
    turns = (unit_rows(ahead) - unit_rows(back)) * counts[:, None]
    # Large turns are cut down, so that a few corners do not outweigh all other points.
    sizes = row_lengths(turns)
    typical = batch.per_point(group_quantiles(sizes, batch.offsets, 0.5, counts))
    limited = turns / (sizes + typical + 1e-3)[:, None]
    alternation = -group_sums(row_dots(limited, limited[after]), batch.offsets)
    alternation /= group_sums(row_dots(limited, limited), batch.offsets) + TINY

    # A turn's difference from its neighbours' is a fourth difference, which no even bend has.
    lengths = np.minimum(row_lengths(back), row_lengths(ahead))
    rough = row_lengths(2 * turns - turns[before] - turns[after]) * lengths
    # Of normal noise with σ = 1, the median of that is about 4.5.
    return alternation, group_quantiles(rough, batch.offsets, 0.5, lengths * counts) / 4.5


def _share(outline: Outline, flags: Bools) -> Floats:
    """Per curve: the share of its inner points that are flagged."""
    offsets = outline.batch.offsets
    return group_sums(flags & outline.inner, offsets) / (group_sums(outline.inner, offsets) + TINY)
