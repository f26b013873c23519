"""Headings: the direction that the curve must have at a pinned point, where the line goes on."""

from dataclasses import replace

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..base.tolerances import TINY
from ..base.vectors import angles_between, row_lengths
from ..options import Options
from .outline import Outline

# How much sharper the turn at the end of a selected stretch may become, in radians.
SHARPER = np.radians(1)
# A line that turns by more folds back, and has no heading.
SHARPEST = 3.0


def keep_turns(outline: Outline) -> Outline:
    """Add headings where a refined stretch meets an edge that keeps its shape.

    They stop the turn there from growing by more than `SHARPER`.
    """
    batch = outline.batch
    ruled = outline.active & ~outline.has_cubic
    kept = batch.edges_between() & ~ruled
    starts, ends = ruled & batch.preceding(kept), kept & batch.preceding(ruled)
    if not (starts.any() or ends.any()):
        return outline
    (back, ahead), turns = outline.directions(), outline.turns()
    outline, given = outline.with_given()
    given.leave[starts] = back[starts]
    given.arrive[batch.before(np.flatnonzero(ends))] = ahead[ends]
    given.slack[starts | ends] = np.where(outline.required, turns + SHARPER, 0)[starts | ends]
    return outline


def pass_through(outline: Outline, arriving: Ints, leaving: Ints, options: Options) -> Outline:
    """Give each pair of `arriving` and `leaving` edges one heading, unless they form a corner."""
    ruled = outline.active & ~outline.has_cubic
    back, ahead, smooth = _sides(outline, arriving, leaving, options.corner_angle)
    smooth &= ruled[arriving] & ruled[leaving]
    if not smooth.any():
        return outline
    outline, given = outline.with_given()
    dims = outline.batch.dims
    count = smooth.sum()
    back, ahead = (each[smooth].reshape(-1, dims) for each in (back, ahead))
    headings = heading_between(back, ahead, options.heights).reshape(count, -1)
    given.arrive[arriving[smooth]] = given.leave[leaving[smooth]] = headings
    return outline


def heading_between(back: Floats, ahead: Floats, heights: bool) -> Floats:
    """The direction half-way between two unit edges, (n, d).

    With `heights` it is half-way as seen from above, and is level if either edge is.
    """
    if not heights:
        return back + ahead
    back, ahead = (each / (row_lengths(each[:, :2])[:, None] + TINY) for each in (back, ahead))
    headings = back + ahead
    product = np.maximum(back * ahead, 0)[:, 2:]
    # The harmonic mean of the two grades, which is level if either is.
    grades = np.divide(2 * product, headings[:, 2:], out=0 * product, where=product > 0)
    headings[:, 2:] = grades * row_lengths(headings[:, :2])[:, None]
    return headings


def keep_steps(outline: Outline, steps: Bools, options: Options) -> Outline:
    """Leave these doubled edges as they are, within a curve that runs smoothly past them."""
    if not steps.any():
        return outline
    batch = outline.batch
    edges = np.flatnonzero(steps)
    arriving, leaving = batch.before(edges), batch.after(edges)
    # An edge that is nearly doubled may point anywhere, and would twist a tube.
    inside = outline.active[arriving] & outline.active[leaving] & ~outline.pinned[leaving]
    back, ahead, _ = _sides(outline, arriving, leaving, None)
    points = batch.points.copy()
    length = row_lengths(batch.edges[edges])[:, None]
    points[leaving[inside]] = (points[edges] + length * (back + ahead) / 2)[inside]

    outline = replace(outline, batch=replace(batch, points=points), active=outline.active & ~steps)
    return pass_through(outline.pin(steps | batch.preceding(steps)), arriving, leaving, options)


def _sides(
    outline: Outline, arriving: Ints, leaving: Ints, corner: float | None
) -> tuple[Floats, Floats, Bools]:
    """The unit directions of both edges, and whether they turn by no more than `corner`."""
    batch = outline.batch
    edges = batch.differences(batch.points)[[arriving, leaving]]
    back, ahead = (e / (row_lengths(e[:, : batch.dims])[:, None] + TINY) for e in edges)
    turns = angles_between(back[:, : batch.dims], ahead[:, : batch.dims])
    return back, ahead, turns <= min(np.pi if corner is None else corner, SHARPEST)
