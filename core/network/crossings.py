"""Find where lines cross in their first two coordinates.

Pairs of edges whose boxes overlap are tested one by one. Points of the plane are complex numbers
here, so that a product gives both the dot product and the cross product.
"""

from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..base.batch import Batch
from ..base.boxes import Boxes, check_pairs
from ..base.tolerances import TINY
from ..base.vectors import row_lengths

# The most edges in a run. Longer ones are fewer to sort, but overlap more.
RUN = 64
# Edges that leave a point at angles this close lie on one another.
SAME_ANGLE = 1e-6


class Crossings(NamedTuple):
    #: Two rows each: the edges that cross, how far along them, and their curves, the lower first.
    edges: Ints
    shares: Floats
    curves: Ints
    #: Per crossing: where it is, and the length of its shorter edge.
    points: Floats
    lengths: Floats

    def take(self, chosen: Bools) -> "Crossings":
        pairs = self.edges[:, chosen], self.shares[:, chosen], self.curves[:, chosen]
        return Crossings(*pairs, self.points[chosen], self.lengths[chosen])


def find_crossings(lines: Batch, precision: float) -> Crossings:
    """All crossings of the `lines` with themselves and each other. Touching is not crossing.

    Points within `precision` times the largest coordinate of an edge lie on it.
    """
    x, y = np.ascontiguousarray(lines.points[:, :2].T)
    gap = precision * max(abs(x).max(initial=0), abs(y).max(initial=0))
    edges = np.sort(_close_edges(lines, x, y, gap), axis=0)
    starts, ends = (x[each] + 1j * y[each] for each in (edges, lines.after(edges)))
    chords = ends - starts

    # How far each edge's start and end lie to the left of the other edge.
    across = (chords.conj() / (abs(chords) + TINY**2))[::-1]
    first, last = (((each - starts[::-1]) * across).imag for each in (starts, ends))
    first[abs(first) <= gap], last[abs(last) <= gap] = 0.0, 0.0
    # A point where two edges meet counts for the one that it starts.
    meet = ((last != 0) & (np.sign(first) != np.sign(last))).all(axis=0)
    edges, starts, chords, first, last = (v[:, meet] for v in (edges, starts, chords, first, last))
    shares = first / (first - last)

    before = _earlier_points(lines, x, y, edges, gap)
    back = np.where(shares == 0, x[before] + 1j * y[before] - starts, -chords)
    is_end = (shares == 0) & (before >= edges) & ~lines.cyclic[lines.curve_of(edges)]
    points = starts[0] + shares[0] * chords[0]
    places = np.column_stack([points.real, points.imag])
    found = Crossings(edges, shares, lines.curve_of(edges), places, abs(chords).min(axis=0))
    return found.take(_alternate(back, chords) & ~is_end.any(axis=0))


def unmatched(given: Crossings, found: Crossings, slack: float) -> tuple[Bools, Bools]:
    """Which of the `given` crossings were lost, and which of those `found` are new.

    A crossing of the same two curves is the same one if it has moved by at most an edge and
    `slack`.
    """
    count = len(given.points)
    points = np.vstack([given.points, found.points])
    reach = np.append(given.lengths + slack, np.zeros(len(found.points)))
    # Each pair of curves is moved to a place of its own.
    lower, upper = np.hstack([given.curves, found.curves])
    width = 4 * (abs(points).max(initial=0) + reach.max(initial=0))
    points[:, 0] += width * np.unique((lower << 32) + upper, return_inverse=True)[1]
    pairs = np.sort(Boxes(*(points.T - reach), *(points.T + reach)).overlapping(), axis=0)
    pairs = pairs[:, (pairs[0] < count) & (pairs[1] >= count)]
    gaps = row_lengths(points[pairs[0]] - points[pairs[1]])
    order = np.argsort(gaps)
    pairs = pairs[:, order[gaps[order] <= reach[pairs[0, order]]]]

    alone = np.ones(len(points), dtype=bool)
    while pairs.size:
        # Two that are each other's nearest are the same.
        of_given, of_found = (np.unique(side, return_index=True)[1] for side in pairs)
        nearest = np.intersect1d(of_given, of_found)
        alone[pairs[:, nearest]] = False
        pairs = pairs[:, alone[pairs].all(axis=0)]
    return alone[:count], alone[count:]


def _earlier_points(lines: Batch, x: Floats, y: Floats, points: Ints, gap: float) -> Ints:
    """For each point, the last one before it that is elsewhere. A vertical edge is skipped."""
    before = lines.before(points)
    if (np.hypot(x[before] - x[points], y[before] - y[points]) > gap).all():
        return before
    moves = np.flatnonzero(np.hypot(lines.differences(x), lines.differences(y)) > gap)
    curves = lines.curve_of(points)
    earlier, last = moves[np.searchsorted(moves, [points, lines.offsets[curves + 1]]) - 1]
    return np.where((lines.offsets[curves] <= earlier) & (earlier < points), earlier, last)


def _alternate(back: np.ndarray, ahead: np.ndarray) -> Bools:
    """Whether two lines that meet in a point cross there.

    `back` and `ahead`, (2, n), lead away from the point along each line. The lines cross if, going
    round the point, those four directions belong to each line in turn.
    """
    rays = np.array([ahead[0], back[1], ahead[1]])
    own, first, second = np.angle(rays * back[0].conj()) % (2 * np.pi)
    gaps = np.array([first, second, first - own, second - own])
    distinct = (abs(np.sin(gaps / 2)) > SAME_ANGLE / 2).all(axis=0)
    # Two straight edges that meet do cross, however narrowly.
    alternate: Bools = (back == -ahead).all(axis=0) | distinct & ((first < own) != (second < own))
    return alternate


def _close_edges(lines: Batch, x: Floats, y: Floats, gap: float) -> Ints:
    """The pairs of edges whose boxes overlap.

    In a run of edges that keep their direction in x and in y, any part lies in the box of its two
    ends. Runs that overlap are halved in turn, until single edges are left.
    """

    def boxes(starts: Ints, ends: Ints) -> Boxes:
        xs, ys = (x.take(starts), x.take(ends)), (y.take(starts), y.take(ends))
        return Boxes(np.minimum(*xs), np.minimum(*ys), np.maximum(*xs) + gap, np.maximum(*ys) + gap)

    starts, ends, quadrants = _runs(lines, x, y)
    i, j = boxes(starts, ends).overlapping()
    # Nor can a run cross the next one, unless the line turns back in both x and y.
    apart = ((ends[i] == starts[j]) | (ends[j] == starts[i])) & (quadrants[i] ^ quadrants[j] != 3)
    pairs = np.array([starts[i], ends[i], starts[j], ends[j]])[:, ~apart]
    found = [np.empty((2, 0), dtype=np.int64)]
    while pairs.size:
        check_pairs(pairs.shape[1] + sum(each.shape[1] for each in found))
        long, other_long = pairs[1::2] - pairs[::2] > 1
        found.append(pairs[::2, ~(long | other_long)])
        a, b, c, d = pairs.compress(long, axis=1)
        middle = (a + b) // 2
        halves = np.hstack([[c, d, a, middle], [c, d, middle, b]])
        halves = halves.compress(boxes(*halves[:2]).meet(boxes(*halves[2:])), axis=1)
        pairs = np.hstack([halves, pairs.compress(other_long & ~long, axis=1)[[2, 3, 0, 1]]])
    return np.hstack(found)


def _runs(lines: Batch, x: Floats, y: Floats) -> tuple[Ints, Ints, Ints]:
    """Runs of edges that keep their direction in x and y: their first and last points, and
    quadrants.

    The edge that closes a curve is a run of its own.
    """
    quadrants = np.zeros(len(x), dtype=np.int8)
    quadrants[:-1] = (x[1:] >= x[:-1]) + (y[1:] >= y[:-1]) * np.int8(2)
    firsts, lasts = lines.firsts, lines.lasts
    quadrants[lasts] = (x[firsts] >= x[lasts]) + (y[firsts] >= y[lasts]) * 2
    cuts = np.ones(len(x), dtype=bool)
    cuts[1:] = quadrants[1:] != quadrants[:-1]
    cuts[::RUN] = cuts[firsts] = cuts[lasts] = True
    starts = np.flatnonzero(cuts)
    ends = np.append(starts[1:], 0)[: len(starts)]
    closing = np.searchsorted(starts, lasts)
    ends[closing] = firsts
    real = np.ones(len(starts), dtype=bool)
    real[closing] = lines.cyclic[lines.sizes > 0]
    return starts[real], ends[real], quadrants[starts[real]].astype(np.int64)
