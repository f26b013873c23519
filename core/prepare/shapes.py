"""Curves that bring a shape of their own, which is followed instead of a rule."""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Bools, Floats, ranges, row_lengths
from .bezier import straight_edges
from .nurbs import Nurbs, spans_of
from .outline import Outline

# Handles that are in line to within this many radians make no corner.
SMOOTH_TURN = 0.02
# The points that stand for a drawn edge where a polyline is needed.
FLAT_POINTS = 8


@dataclass(frozen=True)
class Beziers:
    #: Per edge: whether it keeps its shape.
    followed: Bools
    #: Per point: where its handles are, with the same columns as the points.
    left: Floats
    right: Floats


def follow_shapes(outline: Outline, beziers: Beziers | None, nurbs: Nurbs | None) -> Outline:
    """Draw the edges of an outline that is still the input, point for point."""
    if beziers:
        outline = _draw_beziers(outline, beziers)
    if nurbs:
        outline = _draw_nurbs(outline, nurbs)
    if not outline.drawn.any():
        return outline
    # SVG repeats the first point of a closed path.
    assert outline.guides
    batch, guides = outline.batch, outline.guides
    extent = row_lengths(batch.differences(batch.points)) + row_lengths(guides.leave)
    extent += row_lengths(guides.arrive)
    outline = outline.keep(~(guides.drawn & (extent < 1e-5 * batch.preceding(extent))))

    beside = outline.drawn | outline.batch.preceding(outline.drawn)
    return replace(outline, pinned=outline.pinned | beside).pin(
        beside & (outline.turns() > SMOOTH_TURN)
    )


def flatten(outline: Outline) -> Outline:
    """Plain points in place of the drawn edges."""
    flat = outline.split(flat_places(outline.drawn))
    return replace(flat, pinned=flat.stops.copy(), guides=None)


def flat_places(edges: Bools) -> Floats:
    """Where these drawn edges are split, to stand as straight ones."""
    return np.add.outer(np.flatnonzero(edges), np.arange(1, FLAT_POINTS) / FLAT_POINTS).ravel()


def _draw_beziers(outline: Outline, beziers: Beziers) -> Outline:
    outline, guides = outline.with_guides()
    batch, edges = outline.batch, beziers.followed & outline.active
    leave, arrive = beziers.right - batch.points, batch.following(batch.points - beziers.left)
    # Wherever the handles of a straight edge are, its points should be even.
    straight = straight_edges(batch, beziers.left, beziers.right)
    leave[straight] = arrive[straight] = batch.differences(batch.points)[straight] / 3
    guides.drawn[edges] = True
    guides.leave[edges], guides.arrive[edges] = leave[edges], arrive[edges]
    return outline


def _draw_nurbs(outline: Outline, nurbs: Nurbs) -> Outline:
    batch = outline.batch
    orders = np.minimum(nurbs.orders, batch.sizes) * outline.refined
    parts = [
        spans_of(batch, nurbs, order, np.flatnonzero(orders == order))
        for order in np.unique(orders[orders > 1]).tolist()
    ]
    counts = np.zeros_like(orders)
    for curve, _, _ in parts:
        counts += np.bincount(curve, minlength=len(orders))

    # Each curve's first point, with its active edge, is the pattern for all its new ones.
    followed, starts = counts > 0, batch.offsets[:-1]
    sizes = np.where(followed, counts + ~batch.cyclic, batch.sizes)
    patterns = np.where(np.repeat(followed, sizes), np.repeat(starts, sizes), ranges(starts, sizes))
    result, guides = outline.take(patterns).with_guides()
    points, offsets = result.batch.points, result.batch.offsets
    for curve, cubics, origins in parts:
        edges = offsets[curve] + np.arange(len(curve)) - np.searchsorted(curve, curve)
        ends = result.batch.after(edges)
        points[ends], result.origins[ends] = cubics.end, origins[:, 1]
        points[edges], result.origins[edges] = cubics.start, origins[:, 0]
        guides.draw(edges, cubics)
    result.active[offsets[1:][followed & ~batch.cyclic] - 1] = False
    return replace(result, pinned=~result.inner, stops=~result.inner)
