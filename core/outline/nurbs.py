"""Blender's NURBS, as one cubic per span."""

from dataclasses import dataclass

import numpy as np

from ..base.arrays import Bools, Floats, Ints, ranges
from ..base.batch import Batch
from ..base.cubics import THIRDS, Cubics


@dataclass(frozen=True)
class Nurbs:
    #: Per point.
    weights: Floats
    #: Per curve: its order, or 0 if it is not to be followed, and Blender's two knot flags.
    orders: Ints
    endpoint: Bools
    bezier: Bools


def spans_of(batch: Batch, nurbs: Nurbs, order: int, curves: Ints) -> tuple[Ints, Cubics, Floats]:
    """The cubics of these `curves`, which all have this `order`.

    Returns the curve of each cubic, the cubics, and the origins of their starts and ends, (n, 2).
    An origin is the weighted mean of the indices of the control points that act there.
    """
    sizes = batch.sizes[curves]
    counts = np.where(batch.cyclic[curves], sizes, sizes - order + 1)
    curve = np.repeat(curves, counts)
    first = ranges(0 * counts, counts)
    knots = _knots(batch, nurbs, order, curve[:, None], first[:, None] + np.arange(2 * order))
    # Up to order 4 a span is a cubic. Beyond that, each quarter of it is close to one.
    parts = 4 if order > 4 else 1
    spans = np.repeat(np.flatnonzero(knots[:, order] > knots[:, order - 1]), parts)
    curve, first, knots = curve[spans], first[spans], knots[spans]
    share = (np.arange(len(spans))[:, None] % parts + THIRDS) / parts
    u = knots[:, order - 1, None] + share * (knots[:, order] - knots[:, order - 1])[:, None]

    numbers = first[:, None] + np.arange(order)
    points = batch.index(curve[:, None], numbers)
    basis = _basis(knots, u) * np.maximum(nurbs.weights[points], 1e-6)[:, None]
    total = basis.sum(axis=2, keepdims=True)
    cubics = Cubics.through(np.concatenate([basis @ batch.points[points], total], axis=2))
    origins = (basis @ numbers[..., None] / total)[:, [0, -1], 0].round(9)
    return curve, cubics, batch.offsets[curve, None] + origins % batch.sizes[curve, None]


def _knots(batch: Batch, nurbs: Nurbs, order: int, curve: Ints, i: Ints) -> Floats:
    """Value number `i` of each curve's knot vector, as Blender builds it from the two flags."""
    size, cyclic, endpoint = batch.sizes[curve], batch.cyclic[curve], nurbs.endpoint[curve]
    repeat = np.where(nurbs.bezier[curve], order - 1, 1)
    head = np.where(endpoint, order, np.minimum(repeat, 2))

    def counted(i: Ints) -> Ints:
        return np.maximum((i - head) // repeat + 1, -1 * (endpoint & cyclic & (i == 0)))

    # A closed curve repeats the steps of its first knots, and an open one with end points stops.
    laps, within = np.divmod(i, size)
    around = counted(within) + laps * (counted(size) - counted(0 * size))
    stopped = counted(np.where(endpoint, np.minimum(i, size), i))
    return np.where(cyclic, around, stopped).astype(np.float64)


def _basis(knots: Floats, u: Floats) -> Floats:
    """Cox and de Boor's recursion, for u in the middle interval of each row of knots."""
    order = knots.shape[1] // 2
    basis = np.ones((*u.shape, 1))
    for degree in range(1, order):
        low = knots[:, None, order - degree : order]
        high = knots[:, None, order : order + degree]
        rising = basis * (u[..., None] - low) / (high - low)
        basis = np.pad(basis - rising, ((0, 0), (0, 0), (0, 1)))
        basis[..., 1:] += rising
    return basis
