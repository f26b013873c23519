"""Béziers and NURBS whose own shape is kept. Their edges become given cubics, and need no rule."""

from dataclasses import dataclass, replace

import numpy as np

from ..base.arrays import Bools, Floats, ranges
from ..base.bezier import straight_edges
from .doubled import empty_cubics
from .nurbs import Nurbs, spans_of
from .outline import Outline

# Handles that are in line to within this many radians make no corner.
SMOOTH_TURN = 0.02
# The points that stand for a given cubic where a polyline is needed.
FLAT_POINTS = 8


@dataclass(frozen=True)
class Beziers:
    #: Per edge: whether it keeps its shape.
    followed: Bools
    #: Per point: where its handles are, with the same columns as the points.
    left: Floats
    right: Floats
    #: Per curve: whether someone has set its handles, so that its shape is meant.
    is_designed: Bools | None = None


def with_input_cubics(outline: Outline, beziers: Beziers | None, nurbs: Nurbs | None) -> Outline:
    """Give edges their cubics. The `outline` must still have all the points of the input."""
    if beziers:
        outline = _with_bezier_cubics(outline, beziers)
    if nurbs:
        outline = _with_nurbs_cubics(outline, nurbs)
    if not outline.has_cubic.any():
        return outline
    # SVG repeats the first point of a closed path.
    outline = outline.keep(~empty_cubics(outline))

    beside = outline.has_cubic | outline.batch.preceding(outline.has_cubic)
    return replace(outline, pinned=outline.pinned | beside).pin(
        beside & (outline.turns() > SMOOTH_TURN)
    )


def flatten(outline: Outline) -> Outline:
    """With short straight edges in place of each given cubic."""
    flat = outline.split(flattening_places(outline.has_cubic))
    return replace(flat, pinned=flat.required.copy(), given=None)


def flattening_places(edges: Bools, parts: int = FLAT_POINTS) -> Floats:
    """The places at which to split these edges, so that straight edges follow their cubics."""
    return np.add.outer(np.flatnonzero(edges), np.arange(1, parts) / parts).ravel()


def _with_bezier_cubics(outline: Outline, beziers: Beziers) -> Outline:
    outline, given = outline.with_given()
    batch = outline.batch
    edges = beziers.followed & outline.active
    leave = beziers.right - batch.points
    arrive = batch.following(batch.points - beziers.left)
    # Wherever the handles of a straight edge are, its points should be even.
    straight = straight_edges(batch, beziers.left, beziers.right)
    leave[straight] = arrive[straight] = batch.differences(batch.points)[straight] / 3
    given.has_cubic[edges] = True
    given.leave[edges], given.arrive[edges] = leave[edges], arrive[edges]
    return outline


def _with_nurbs_cubics(outline: Outline, nurbs: Nurbs) -> Outline:
    """The control points of each followed NURBS give way to the ends of its cubics."""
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
    followed = counts > 0
    starts = batch.offsets[:-1]
    sizes = np.where(followed, counts + ~batch.cyclic, batch.sizes)
    patterns = np.where(np.repeat(followed, sizes), np.repeat(starts, sizes), ranges(starts, sizes))
    result, given = outline.take(patterns).with_given()
    points, offsets = result.batch.points, result.batch.offsets
    for curve, cubics, origins in parts:
        edges = offsets[curve] + np.arange(len(curve)) - np.searchsorted(curve, curve)
        ends = result.batch.after(edges)
        points[ends], result.origins[ends] = cubics.end, origins[:, 1]
        points[edges], result.origins[edges] = cubics.start, origins[:, 0]
        given.set_cubics(edges, cubics)
    result.active[offsets[1:][followed & ~batch.cyclic] - 1] = False
    return replace(result, pinned=~result.inner, required=~result.inner)
