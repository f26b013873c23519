"""With Keep Heights, the curve is shaped as it is seen from above. The height only rides along."""

from dataclasses import replace

import numpy as np

from .. import tuning
from ..arrays import Bools, Floats, row_lengths
from ..batch import Batch
from .cubics import Cubics
from .outline import Outline

# An edge that rises by less than this share of its run is level, and the other way round, vertical.
ROUNDING = 1e-6
# So is one this many times as high as wide, if from above it is a nearly doubled point.
STEEP = 10
# A point is in an upright loop if from above the line turns by more than the first angle, and in
# space by the second angle less.
FOLDED, MILDER = np.radians(135), np.radians(45)


def height_columns(batch: Batch) -> Bools:
    """Those after the first two, of the position and of each rider."""
    return np.arange(batch.points.shape[1]) % batch.dims >= 2


def vertical_edges(outline: Outline) -> Bools:
    batch, (run, rise) = outline.batch, _run_and_rise(outline)
    beside = np.maximum(batch.preceding(run), batch.following(run))
    nearly = (run < tuning.NEARLY_DOUBLED * beside) & (STEEP * run < rise)
    vertical: Bools = nearly | (run < ROUNDING * rise)
    return vertical


def draw_verticals(outline: Outline) -> Outline:
    """From above they have no length, so each is a straight between two corners."""
    vertical = vertical_edges(outline) & ~outline.drawn
    if not vertical.any():
        return outline
    batch, edges = outline.batch, np.flatnonzero(vertical)
    starts, ends = batch.points[edges], batch.points[batch.after(edges)]
    outline, guides = outline.pin(vertical | batch.preceding(vertical)).with_guides()
    third = (ends - starts) / 3
    guides.draw(edges, Cubics(starts, third, third, ends, np.ones((len(edges), 2))))
    return outline


def bends_from_above(outline: Outline) -> Bools:
    """The points that a fillet could round."""
    vertical = vertical_edges(outline)
    bends: Bools = outline.with_dims(2).turns() > ROUNDING
    return bends & ~(vertical | outline.batch.preceding(vertical))


def upright_loops(outline: Outline) -> Bools:
    """Per curve: whether it turns back over itself, which from above looks like a sharp corner."""
    from_above = outline.with_dims(2).turns()
    folds = (from_above > FOLDED) & (outline.turns() < from_above - MILDER)
    return outline.batch.any(folds & outline.inner & bends_from_above(outline))


def stop_at_ramps(outline: Outline) -> Outline:
    """So that no edge of a sparse result leads from a level onto a ramp."""
    run, rise = _run_and_rise(outline)
    level = rise <= ROUNDING * run
    return replace(outline, stops=outline.stops | (level != outline.batch.preceding(level)))


def within_heights(outline: Outline, earlier: Outline) -> Outline:
    """No point is left higher or lower than its curve was `earlier`."""
    batch, columns = earlier.batch, height_columns(earlier.batch)
    low, high = (
        each.reduceat(batch.points[:, columns], batch.firsts).repeat(
            batch.sizes[batch.sizes > 0], axis=0
        )
        for each in (np.minimum, np.maximum)
    )
    points = outline.batch.points.copy()
    points[:, columns] = points[:, columns].clip(low, high)
    return replace(outline, batch=replace(outline.batch, points=points))


def _run_and_rise(outline: Outline) -> tuple[Floats, Floats]:
    edges = outline.batch.edges * outline.active[:, None]
    return row_lengths(edges[:, :2]), row_lengths(edges[:, 2:])
