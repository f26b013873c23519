"""Where the curve goes on beyond a pinned point, the rule is told which way to leave it."""

from dataclasses import replace

import numpy as np

from ..arrays import Bools, Floats, Ints, angles_between, row_lengths
from ..options import Options
from .outline import Outline

# How much sharper the turn at the end of a selected stretch may become, in radians.
SHARPER = np.radians(1)
# A line that turns by more folds back, and has no heading.
SHARPEST = 3.0


def keep_turns(outline: Outline) -> Outline:
    """Where a refined stretch meets an edge that keeps its shape, the turn does not grow."""
    batch = outline.batch
    ruled = outline.active & ~outline.drawn
    kept = batch.edges_between() & ~ruled
    starts, ends = ruled & batch.preceding(kept), kept & batch.preceding(ruled)
    if not (starts.any() or ends.any()):
        return outline
    (back, ahead), turns = outline.directions(), outline.turns()
    outline, guides = outline.with_guides()
    guides.leave[starts] = back[starts]
    guides.arrive[batch.before(np.flatnonzero(ends))] = ahead[ends]
    guides.slack[starts | ends] = np.where(outline.stops, turns + SHARPER, 0)[starts | ends]
    return outline


def pass_through(outline: Outline, arriving: Ints, leaving: Ints, options: Options) -> Outline:
    """Give each pair of edges one heading, unless the line has a corner there."""
    ruled = outline.active & ~outline.drawn
    back, ahead, smooth = _sides(outline, arriving, leaving, options.corner_angle)
    smooth &= ruled[arriving] & ruled[leaving]
    if not smooth.any():
        return outline
    outline, guides = outline.with_guides()
    dims, count = outline.batch.dims, smooth.sum()
    back, ahead = (each[smooth].reshape(-1, dims) for each in (back, ahead))
    headings = heading_between(back, ahead, options.heights).reshape(count, -1)
    guides.arrive[arriving[smooth]] = guides.leave[leaving[smooth]] = headings
    return outline


def heading_between(back: Floats, ahead: Floats, heights: bool) -> Floats:
    """Half-way between two unit edges. With `heights` it is so from above, and climbs with care."""
    if not heights:
        return back + ahead
    back, ahead = (each / (row_lengths(each[:, :2])[:, None] + 1e-100) for each in (back, ahead))
    headings, product = back + ahead, np.maximum(back * ahead, 0)[:, 2:]
    # The harmonic mean of the two grades, which is level if either is.
    grades = np.divide(2 * product, headings[:, 2:], out=0 * product, where=product > 0)
    headings[:, 2:] = grades * row_lengths(headings[:, :2])[:, None]
    return headings


def keep_steps(outline: Outline, steps: Bools, options: Options) -> Outline:
    """Leave these doubled edges as they are, within a curve that runs smoothly past them."""
    if not steps.any():
        return outline
    batch, edges = outline.batch, np.flatnonzero(steps)
    arriving, leaving = batch.before(edges), batch.after(edges)
    # An edge that is nearly doubled may point anywhere, and would twist a tube.
    inside = outline.active[arriving] & outline.active[leaving] & ~outline.pinned[leaving]
    back, ahead, _ = _sides(outline, arriving, leaving, None)
    points, length = batch.points.copy(), row_lengths(batch.edges[edges])[:, None]
    points[leaving[inside]] = (points[edges] + length * (back + ahead) / 2)[inside]

    outline = replace(outline, batch=replace(batch, points=points), active=outline.active & ~steps)
    return pass_through(outline.pin(steps | batch.preceding(steps)), arriving, leaving, options)


def _sides(
    outline: Outline, arriving: Ints, leaving: Ints, corner: float | None
) -> tuple[Floats, Floats, Bools]:
    batch = outline.batch
    edges = batch.differences(batch.points)[[arriving, leaving]]
    back, ahead = (e / (row_lengths(e[:, : batch.dims])[:, None] + 1e-100) for e in edges)
    turns = angles_between(back[:, : batch.dims], ahead[:, : batch.dims])
    return back, ahead, turns <= min(np.pi if corner is None else corner, SHARPEST)
