"""Find runs of six points on one conic, and the cubics that follow it.

Five points always lie on a conic, so it takes a sixth to show that one was meant. A *window* is six
points in a row, numbered 0 to 5, and [ijk] is the signed area of the triangle of three of them.
Everything is found from such areas, so it holds for a conic seen at any angle.
"""

import numpy as np

from ..base import tuning
from ..base.arrays import Bools, Floats, Ints, falling
from ..base.tolerances import NEGLIGIBLE, TINY
from ..base.vectors import column_lengths
from .line import Line, following, preceding
from .rule import Handles

# The triangles whose areas test a window. Their two products are equal just if it is on a conic.
_ONE_SIDE = ("012", "245", "034", "135")
_OTHER_SIDE = ("024", "125", "013", "345")
# The columns of a window, counted from the start of its middle edge.
_SIX = np.arange(-2, 4)[:, None]


def conic_trust(line: Line) -> tuple[Floats, Floats]:
    """Per edge, from 0 to 1: how sure it is that the window with this middle edge is on a conic.

    The second array is the part of that which a neighbouring window confirms.
    """
    has_window = line.has_left & following(line.has_right)
    trust, unevenness = np.zeros((2, len(line.b)))
    # The areas of points in line are nothing but rounding, and may pass any test.
    turns = line.turn > NEGLIGIBLE
    both_turn = turns & following(turns)
    middles = np.flatnonzero(has_window & preceding(both_turn) & following(both_turn))
    window = _Window(line, middles)
    areas = np.array([window.area(name) for name in (*_ONE_SIDE, *_OTHER_SIDE)])
    is_convex = (areas > 0).all(axis=0)
    areas = np.where(is_convex, areas, 1.0)
    # About how far a point would have to move to be on the conic of the others.
    heights = [window.area(name) / window.distance(name[::2]) for name in ("012", "345")]
    miss = abs(np.log(areas[:4].prod(axis=0) / areas[4:].prod(axis=0) + TINY)) * np.minimum(
        *heights
    )
    trust[middles] = falling(np.maximum(miss, window.thickness), tuning.CONIC_MISS) * is_convex
    if not trust.any():
        return trust, trust

    window.keep(trust[middles] > 0)
    middles = np.flatnonzero(trust)
    looks_sampled, unevenness[middles] = _evenness(window)
    trust[middles] *= looks_sampled
    confirmed = np.minimum(trust, np.maximum(preceding(trust), following(trust)))
    # Among many windows, one may fit by chance. It has to be more even, unless it is the only one.
    is_only = ~(preceding(has_window) | following(has_window))
    alone = np.maximum(falling(unevenness, tuning.LONE_RATIO), is_only)
    return confirmed + (trust - confirmed) * alone, confirmed


def conic_handles(line: Line, middles: Ints, offset: int) -> Handles:
    """The cubics on the conics of these windows, for the edge `offset` after each one's middle."""
    # The formulas hold for any six points in their order round a conic, so the window is turned
    # until the wanted edge is in its middle.
    numbers = (np.arange(6) + offset) % 6
    window = _Window(line, middles, numbers)
    (start, start_2d), (end, end_2d) = window.tangent("01234"), window.tangent("12345")
    chord = window.flat[3] - window.flat[2]
    turn = _cross(start_2d, end_2d) + TINY
    # The two tangents meet at an apex, and these factors lead there.
    to_apex, from_apex = _cross(chord, end_2d) / turn, _cross(start_2d, chord) / turn

    # Each neighbouring point gives the weight of the apex in the conic's rational form.
    weight = np.zeros(len(middles))
    for point in window.flat[[1, 4]]:
        first, last = point - window.flat[2], point - window.flat[3]
        sides = to_apex * from_apex * _cross(start_2d, first) * _cross(end_2d, last)
        weight += abs(_cross(chord, first)) / (4 * np.sqrt(abs(sides)) + TINY)
    share = 4 * weight / (3 + 3 * weight)
    return start * abs(share * to_apex), end * abs(share * from_apex)


class _Window:
    """The six points round each of the `middles`, in their own plane. Each row has one of them.

    Lengths are in units of the window's bulge, which is how far it bends away from its chord.
    """

    def __init__(self, line: Line, middles: Ints, order: Ints | slice = slice(None)) -> None:
        dims = line.tape.dims
        points = line.tape.points.take(middles + _SIX, axis=1)
        points = (points - (points[:, 1:2] + points[:, 4:5]) / 2).swapaxes(0, 1)
        along = line.unit(points[4], 0)
        down = line.unit(line.aside(points[2] + points[3], along), 0)
        x, y = (np.einsum("kij,ij->kj", points[:, :dims], axis[:dims]) for axis in (along, down))
        bulge = np.maximum(np.ptp(y, axis=0), 1e-9 * np.ptp(x, axis=0)) + TINY
        squares = np.einsum("kij,kij->kj", points[:, :dims], points[:, :dims]) - x * x - y * y
        #: How far the points lie from the plane.
        self.thickness = np.sqrt(np.maximum(squares.max(axis=0), 0)) / bulge
        #: The points in the plane, where they run anticlockwise, and with all the tape's rows.
        self.flat = (np.stack([x, -y], axis=1) / bulge)[order]
        self.points = points[order]
        self._areas: dict[str, Floats] = {}

    def keep(self, chosen: Bools) -> None:
        # Unlike an index, `compress` leaves the rows contiguous, which halves later work on them.
        self.flat, self.points = (each.compress(chosen, -1) for each in (self.flat, self.points))
        self._areas = {}

    def area(self, name: str) -> Floats:
        """Twice the area of the triangle of these three points, taken in their order of 0 to 5."""
        name = "".join(sorted(name))
        if name not in self._areas:
            a, b, c = (self.flat[int(digit)] for digit in name)
            self._areas[name] = _cross(b - a, c - a)
        return self._areas[name]

    def distance(self, name: str) -> Floats:
        return column_lengths(self.flat[int(name[1])] - self.flat[int(name[0])])

    def tangent(self, name: str) -> tuple[Floats, Floats]:
        """That of the conic through five points at the middle one, on the tape and in the plane."""
        a, b, c, d, e = list(name)
        back = self.area(c + d + e) * self.area(a + c + d) * self.area(a + b + e)
        ahead = self.area(a + b + c) * self.area(b + c + e) * self.area(a + d + e)
        back, ahead = np.array([back, ahead]) / (back + ahead + TINY)
        before, own, after = int(b), int(c), int(d)
        points, flat = self.points, self.flat
        return (
            (points[own] - points[before]) * back + (points[after] - points[own]) * ahead,
            (flat[own] - flat[before]) * back + (flat[after] - flat[own]) * ahead,
        )


def _evenness(window: _Window) -> tuple[Floats, Floats]:
    """From 0 to 1, how much the points look like samples of a curve; and how uneven they are.

    The corners of a chamfered box lie on an ellipse too, but at very uneven steps round it.
    """
    area = window.area
    squares = []
    for a, b, c, d, e in ("01234", "12340", "23451", "34512"):
        # The step from a to b over that from b to c, on the circle of which the conic is a view.
        above = area(a + b + d) * area(a + b + e) * area(c + d + e)
        squares.append(above / (area(a + d + e) * area(b + c + d) * area(b + c + e) + TINY))
    steps = _largest_ratio(np.sqrt(np.abs(squares)))
    edges = np.diff(window.flat, axis=0)
    lengths = np.linalg.norm(edges, axis=1) + TINY
    chords = _largest_ratio(lengths[1:] / lengths[:-1])

    cosines = abs((edges[:-2] * edges[2:]).sum(axis=1)) / (lengths[:-2] * lengths[2:])
    is_box = falling(cosines.min(axis=0), tuning.BOX_COSINE) * (
        1 - falling(steps, tuning.BOX_RATIO)
    )
    # On a closed curve of five points, the sixth is the first again.
    closing = np.minimum(area("450") / area("345"), area("501") / area("012"))
    is_even = falling(np.maximum(steps, chords * tuning.CHORD_SHARE), tuning.STEP_RATIO)
    trust = is_even * (1 - is_box) * (1 - falling(closing, tuning.CLOSING_AREA))
    return trust, np.maximum(steps, chords)


def _largest_ratio(ratios: Floats) -> Floats:
    """The largest of each column, or of its reciprocals."""
    largest: Floats = np.maximum(ratios.max(axis=0), 1 / (ratios.min(axis=0) + TINY))
    return largest


def _cross(a: Floats, b: Floats) -> Floats:
    crossed: Floats = a[0] * b[1] - a[1] * b[0]
    return crossed
