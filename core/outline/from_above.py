"""The outline under Keep Heights, where the rule sees the curve from above."""

from dataclasses import replace

import numpy as np

from ..base import tuning
from ..base.arrays import Bools, Floats
from ..base.batch import Batch
from ..base.cubics import Cubics
from ..base.tolerances import NEGLIGIBLE
from ..base.vectors import row_lengths
from .outline import Outline

# An edge counts as vertical if it is this many times as high as wide, and from above it looks
# like a nearly doubled point.
STEEP = 10
# A point may be in an upright loop if, seen from above, the line turns by more than this.
FOLDED = np.radians(135)
# It is if in space the line turns by this much less.
MILDER = np.radians(45)


def height_columns(batch: Batch) -> Bools:
    """Per column: whether it is a height, of the position or of a shape key."""
    return np.arange(batch.points.shape[1]) % batch.dims >= 2


def vertical_edges(outline: Outline) -> Bools:
    batch = outline.batch
    (run, rise) = _run_and_rise(outline)
    beside = np.maximum(batch.preceding(run), batch.following(run))
    nearly = (run < tuning.NEARLY_DOUBLED * beside) & (STEEP * run < rise)
    vertical: Bools = nearly | (run < NEGLIGIBLE * rise)
    return vertical


def with_vertical_straights(outline: Outline) -> Outline:
    """Keep each vertical edge as a straight between two corners. From above it has no length."""
    vertical = vertical_edges(outline) & ~outline.has_cubic
    if not vertical.any():
        return outline
    batch = outline.batch
    edges = np.flatnonzero(vertical)
    starts = batch.points[edges]
    ends = batch.points[batch.after(edges)]
    outline, given = outline.pin(vertical | batch.preceding(vertical)).with_given()
    third = (ends - starts) / 3
    given.set_cubics(edges, Cubics(starts, third, third, ends, np.ones((len(edges), 2))))
    return outline


def bends_from_above(outline: Outline) -> Bools:
    """Per point: whether the line turns there as seen from above, so that a fillet can round it."""
    vertical = vertical_edges(outline)
    bends: Bools = outline.with_dims(2).turns() > NEGLIGIBLE
    return bends & ~(vertical | outline.batch.preceding(vertical))


def upright_loops(outline: Outline) -> Bools:
    """Per curve: whether it turns back over itself, which from above looks like a sharp corner."""
    from_above = outline.with_dims(2).turns()
    folds = (from_above > FOLDED) & (outline.turns() < from_above - MILDER)
    return outline.batch.any(folds & outline.inner & bends_from_above(outline))


def require_ramp_ends(outline: Outline) -> Outline:
    """Require the points between level and sloping edges, so that no long new edge spans both."""
    run, rise = _run_and_rise(outline)
    level = rise <= NEGLIGIBLE * run
    return replace(outline, required=outline.required | (level != outline.batch.preceding(level)))


def within_heights(outline: Outline, earlier: Outline) -> Outline:
    """With heights clipped to the range that each curve had `earlier`."""
    batch = earlier.batch
    columns = height_columns(earlier.batch)
    sizes = outline.batch.sizes[batch.sizes > 0]
    low, high = (
        each.reduceat(batch.points[:, columns], batch.firsts).repeat(sizes, axis=0)
        for each in (np.minimum, np.maximum)
    )
    points = outline.batch.points.copy()
    points[:, columns] = points[:, columns].clip(low, high)
    return replace(outline, batch=replace(outline.batch, points=points))


def _run_and_rise(outline: Outline) -> tuple[Floats, Floats]:
    """The level length and the height of each active edge."""
    edges = outline.batch.edges * outline.active[:, None]
    return row_lengths(edges[:, :2]), row_lengths(edges[:, 2:])
