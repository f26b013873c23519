"""Where the curve goes on beyond a pinned point, the rule is told which way to leave it."""

from dataclasses import replace

import numpy as np

from ..arrays import Bools, Floats, Ints, angles_between, row_lengths
from .outline import Outline

# How much sharper the turn at the end of a selected stretch may become, in radians.
SHARPER = np.radians(1)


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


def pass_through(outline: Outline, arriving: Ints, leaving: Ints, corner: float | None) -> Outline:
    """Give each pair of edges one heading, unless the line turns there by more than `corner`."""
    ruled = outline.active & ~outline.drawn
    back, ahead, smooth = _sides(outline, arriving, leaving, corner)
    smooth &= ruled[arriving] & ruled[leaving]
    if not smooth.any():
        return outline
    outline, guides = outline.with_guides()
    guides.arrive[arriving[smooth]] = guides.leave[leaving[smooth]] = (back + ahead)[smooth]
    return outline


def keep_steps(outline: Outline, steps: Bools, corner: float | None) -> Outline:
    """Leave these doubled edges as they are, within a curve that runs smoothly past them."""
    if not steps.any():
        return outline
    batch, edges = outline.batch, np.flatnonzero(steps)
    arriving, leaving = batch.before(edges), batch.after(edges)
    # An edge that is nearly doubled may point anywhere, and would twist a tube.
    inside = outline.active[arriving] & outline.active[leaving] & ~outline.pinned[leaving]
    back, ahead, _ = _sides(outline, arriving, leaving, corner)
    points, length = batch.points.copy(), row_lengths(batch.edges[edges])[:, None]
    points[leaving[inside]] = (points[edges] + length * (back + ahead) / 2)[inside]

    outline = replace(outline, batch=replace(batch, points=points), active=outline.active & ~steps)
    return pass_through(outline.pin(steps | batch.preceding(steps)), arriving, leaving, corner)


def _sides(
    outline: Outline, arriving: Ints, leaving: Ints, corner: float | None
) -> tuple[Floats, Floats, Bools]:
    batch = outline.batch
    edges = batch.differences(batch.points)[[arriving, leaving]]
    back, ahead = (e / (row_lengths(e[:, : batch.dims])[:, None] + 1e-100) for e in edges)
    turns = angles_between(back[:, : batch.dims], ahead[:, : batch.dims])
    return back, ahead, turns <= min(np.pi if corner is None else corner, 3.0)
