"""How large curves are: for lengths that should suit them, and to notice one that does not."""

from collections.abc import Sequence

import numpy as np

from .arrays import Bools, Floats, first_maxima, row_dots, row_lengths
from .batch import Batch
from .plan import Plan, Result
from .prepare.shapes import flatten
from .prepare.stage import Extras
from .space import into_space

# A curve has a shape to lose if it is this wide for its size, and has lost it if so much is left.
SHAPED, LEFT = 0.05, 0.25


def typical_size(batches: Sequence[Batch]) -> tuple[float, float]:
    """The diagonal of a curve's box, where large curves count more; and the median edge. Or 0."""
    batch = Batch.joined(batches)
    edges = row_lengths(batch.edges)[batch.edges_between()]
    if not (np.isfinite(batch.points).all() and edges.any()):
        return 0.0, 0.0
    sizes = _sizes(batch)
    return float(sizes @ sizes / sizes.sum()), float(np.median(edges[edges > 0]))


def collapsed(plan: Plan, result: Result) -> int:
    """How many curves a length that is too large has robbed of their shape."""
    options, outline = plan.options, plan.outline
    length = max(options.denoise, options.tolerance or options.spacing or 0)
    if not length:
        return 0
    old = (flatten(outline) if outline.drawn.any() else outline).batch
    sizes, filled = _sizes(old), old.sizes > 0
    at_risk: Bools = plan.refined[filled] & (SHAPED * LEFT * sizes < length)
    if not at_risk.any():
        return 0
    new, _ = into_space(plan.polylines(result), Extras(space=plan.extras.space))
    widths = _widths(old)
    flattened = _widths(new) < LEFT * widths
    triangle = (old.cyclic & (new.sizes <= 3) & (old.sizes > 3))[filled]
    # Without its noise, a line is meant to be shorter.
    shortened = (_lengths(new) < _lengths(old) / 2) & (not options.denoise)
    return int((at_risk & (widths > SHAPED * sizes) & (flattened | triangle | shortened)).sum())


def _lengths(batch: Batch) -> Floats:
    return np.add.reduceat(row_lengths(batch.edges) * batch.edges_between(), batch.firsts)


def _sizes(batch: Batch) -> Floats:
    """Of each curve that has points."""
    positions = batch.points[:, : batch.dims]
    low, high = (best.reduceat(positions, batch.firsts) for best in (np.minimum, np.maximum))
    return row_lengths(high - low)


def _widths(batch: Batch) -> Floats:
    """How far each strays from the line from its first point to its farthest."""
    positions, sizes = batch.points[:, : batch.dims], batch.sizes[batch.sizes > 0]
    offsets = positions - positions[batch.firsts].repeat(sizes, axis=0)
    axes = offsets[first_maxima(row_lengths(offsets), batch.firsts)]
    axes = (axes / (row_lengths(axes)[:, None] + 1e-100)).repeat(sizes, axis=0)
    aside = row_lengths(offsets - row_dots(offsets, axes)[:, None] * axes)
    return np.maximum.reduceat(aside, batch.firsts)
