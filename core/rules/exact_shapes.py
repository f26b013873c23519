"""Exact Shapes: correct the handles of Arcs where the points show that a known shape was meant.

Two shapes are looked for: a conic through six points, and a circular arc that leaves a straight.
Each find offers handles for some edges, with a trust from 0 to 1. The trust fades as the points
move off the shape, so the curve never jumps. docs/maths.md has the details.
"""

import numpy as np

from ..base import tuning
from ..base.arrays import Floats, Ints
from ..base.tolerances import NEGLIGIBLE, TINY
from .conics import conic_handles, conic_trust, falling
from .line import Line, following, preceding
from .rule import Handles


class _Offers:
    """Sums up the handles that are offered for each edge, weighted by their trust."""

    def __init__(self, line: Line) -> None:
        self.trust, self._weights = np.zeros((2, len(line.b)))
        self._sums = np.zeros((2, *line.edges.shape))

    def add(self, edges: Ints, weights: Floats, handles: Handles) -> None:
        self._weights[edges] += weights
        self._sums[:, :, edges] += weights * np.array(handles)

    def mean(self) -> Floats:
        return self._sums / (self._weights + TINY)


def make_exact(
    line: Line, tangent: Floats, shares: Floats, roundness: Floats
) -> tuple[Floats, Floats]:
    """Arcs' unit tangents, and its two handle lengths over each edge's, (2, columns), corrected.

    `roundness` is what the free ends' tangents were set with.
    """
    offers = _Offers(line)
    # Six points with a mirror axis lie on a conic, even if they are an arc and its two straights.
    # So an arc counts for more than one window, but for less than two side by side.
    conics, confirmed = conic_trust(line)
    _offer_arcs(line, offers, 1 - np.maximum(confirmed, preceding(confirmed)))
    on_arc = np.max([np.roll(offers.trust, offset) for offset in range(-2, 3)], axis=0)
    _offer_conics(line, offers, np.maximum(confirmed, conics * (1 - on_arc)))
    if not (trust := offers.trust).any():
        return tangent, shares
    leave, arrive = offers.mean()
    shares = shares + trust * (
        np.array([line.length(leave), line.length(arrive)]) / line.b - shares
    )

    # Both edges at a point must have one tangent there. If only one of them is on a shape, its
    # tangent is forced on the other, unless that would swing the other wide.
    before = preceding(trust)
    wanted = line.unit(trust * line.unit(leave, 0) + preceding(trust * line.unit(arrive, 0)), 0)
    other_edge = np.where(trust > before, line.back, line.ahead)
    turn = np.minimum(line.length(wanted - tangent), line.length(wanted - other_edge))
    swing = turn * np.maximum(np.where(trust > before, line.a / line.b, line.b / line.a), 1) ** 2
    is_smooth = np.where(line.inner, falling(swing, tuning.SHAPE_END_TURN), 1)
    say = np.minimum(trust, before) + abs(trust - before) * is_smooth
    say[line.outermost[line.has_heading]] = 0.0

    def turned(tangents: Floats, by: Floats) -> Floats:
        return np.where(by > 0, line.unit(tangents + by * (wanted - tangents)), tangents)

    tangent = turned(tangent, say * line.inner)
    line.set_ends(tangent, roundness)
    return turned(tangent, say * ~line.inner), shares


def _offer_conics(line: Line, offers: _Offers, of_windows: Floats) -> None:
    """Offer each edge the conic of the window round it, or of others if that is uncertain."""
    for offsets in ((0,), (-1, 1), (-2, 2)) if of_windows.any() else ():
        trusts = [np.roll(of_windows, offset) for offset in offsets]
        gain = np.maximum(np.max(trusts, axis=0) - offers.trust, 0)
        for offset, trust in zip(offsets, trusts, strict=True):
            if len(edges := np.flatnonzero(gain * trust)):
                weights = (gain * trust / (sum(trusts) + TINY))[edges]
                offers.add(edges, weights, conic_handles(line, edges - offset, offset))
        offers.trust += gain


def _offer_arcs(line: Line, offers: _Offers, allowed: Floats) -> None:
    """A circle through three points that touches the edge before them may be an arc's start.

    It is one if it also passes through the next point, or touches the edge after the three.
    """
    # Each circle is known by its tangent at its middle point.
    centre = line.unit(line.b * line.back + line.a * line.ahead, line.a + line.b)
    at_start, at_end = line.mirror(centre, line.back), line.mirror(centre, line.ahead)
    has_circle = line.inner & (line.turn > NEGLIGIBLE)
    touches_before = np.where(line.has_left, line.length(at_start - preceding(line.back)), np.inf)
    touches_after = np.where(line.has_right, line.length(at_end - following(line.ahead)), np.inf)
    is_near = np.minimum(touches_before, touches_after) < tuning.ARC_MISS[1] * line.turn
    if not (is_near & has_circle).any():
        return
    same_as_next = np.where(line.has_right, line.length(at_end - following(centre)), np.inf)
    is_sampled = falling(line.turn, tuning.ARC_TURN) * has_circle
    is_sampled *= falling(np.maximum(line.a / line.b, line.b / line.a), tuning.STEP_RATIO)

    def trust_of(*misses: Floats) -> Floats:
        miss = np.maximum(*misses) / (line.turn + TINY)
        return allowed * is_sampled * falling(miss, tuning.ARC_MISS)

    both = trust_of(touches_before, touches_after)
    goes_on = trust_of(touches_before, same_as_next) * following(is_sampled)
    comes_from = trust_of(touches_after, preceding(same_as_next)) * preceding(is_sampled)
    # Each edge mirrors the tangent before it, beginning with the straight. So it is a true arc.
    for trust, count, step in ((both, 2, 1), (goes_on, 3, 1), (both, 2, -1), (comes_from, 3, -1)):
        points = np.flatnonzero(trust)
        edges = points - 2 if step > 0 else points + 1
        tangent = line.ahead[:, edges]
        for _ in range(count):
            edges = edges + step
            chord = line.ahead[:, edges]
            length = line.b[edges] * 2 / 3 / (1 + line.dot(tangent, chord))
            pair = tangent * length, (tangent := line.mirror(tangent, chord)) * length
            offers.add(edges, trust[points], pair if step > 0 else (pair[1], pair[0]))
            offers.trust[edges] = np.maximum(offers.trust[edges], trust[points])
