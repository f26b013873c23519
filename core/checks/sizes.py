"""Measure curves: to suggest lengths that suit them, and to notice a length that was too large."""

from collections.abc import Sequence

import numpy as np

from ..base.arrays import Bools, Floats, first_maxima
from ..base.batch import Batch
from ..base.tolerances import TINY
from ..base.vectors import row_dots, row_lengths, unit_rows
from ..options import Options
from ..outline.curved_input import flatten
from ..outline.extras import Extras, into_shaping_space
from ..outline.prepare import find_outline
from ..plan import Plan
from ..refining.max_distance import distances_from_edges
from ..result import Result

# A curve has a shape to lose if its width is more than this share of its size.
SHAPED = 0.05
# It has collapsed if less than this share of its width is left.
LEFT = 0.25
# The swing is measured on at most this many points, so that a panel can show it.
SWING_POINTS = 2000


def typical_size(batches: Sequence[Batch]) -> float:
    """The mean diameter of the curves, in which large ones count more. Or else 0."""
    batch = Batch.joined(batches)
    if not np.isfinite(batch.points).all():
        return 0.0
    sizes = _sizes(batch)
    return float(sizes @ sizes / (sizes.sum() + TINY))


def greatest_swing(batches: Sequence[Batch], options: Options) -> float:
    """How far the smooth curves stray from the first of these points, or else 0.

    Even straight lines count as swinging a little, so that the result makes a usable limit.
    """
    batch = Batch.joined(batches)
    if not (size := typical_size([batch])):
        return 0.0
    offsets = np.minimum(batch.offsets, SWING_POINTS)
    cyclic = batch.cyclic & (offsets == batch.offsets)[1:]
    first = Batch(batch.positions[:SWING_POINTS].astype(np.float64), offsets, cyclic, batch.dims)
    outline, _ = find_outline(first, options, Extras())
    return float(distances_from_edges(outline, outline.active, options).max(initial=1e-4 * size))


def count_collapsed(plan: Plan, result: Result) -> int:
    """How many curves have lost their shape because a length in the options is too large."""
    options, outline = plan.options, plan.outline
    length = max(options.denoise, options.tolerance or options.spacing or 0)
    if not length:
        return 0
    old = (flatten(outline) if outline.has_cubic.any() else outline).batch
    sizes = _sizes(old)
    filled = old.sizes > 0
    at_risk: Bools = plan.refined[filled] & (SHAPED * LEFT * sizes < length)
    if not at_risk.any():
        return 0
    new, _ = into_shaping_space(plan.polylines(result), Extras(to_shaping=plan.extras.to_shaping))
    widths = _widths(old)
    flattened = _widths(new) < LEFT * widths
    triangle = (old.cyclic & (new.sizes <= 3) & (old.sizes > 3))[filled]
    # Without its noise, a line is meant to be shorter.
    shortened = (_lengths(new) < _lengths(old) / 2) & (not options.denoise)
    return int((at_risk & (widths > SHAPED * sizes) & (flattened | triangle | shortened)).sum())


def _lengths(batch: Batch) -> Floats:
    return np.add.reduceat(row_lengths(batch.edges) * batch.edges_between(), batch.firsts)


def _sizes(batch: Batch) -> Floats:
    """The diameter of each curve that has points."""
    return batch.diameters[batch.sizes > 0]


def _widths(batch: Batch) -> Floats:
    """How far each curve strays from the line between its first point and its farthest."""
    positions = batch.points[:, : batch.dims]
    sizes = batch.sizes[batch.sizes > 0]
    offsets = positions - positions[batch.firsts].repeat(sizes, axis=0)
    axes = offsets[first_maxima(row_lengths(offsets), batch.firsts)]
    axes = unit_rows(axes).repeat(sizes, axis=0)
    aside = row_lengths(offsets - row_dots(offsets, axes)[:, None] * axes)
    return np.maximum.reduceat(aside, batch.firsts)
