"""Let a cable come to rest under gravity and friction, without passing through anything.

The cable is a chain of points of weight 1. Each round takes one implicit step toward less energy,
with the lengths of the edges and the contacts as its constraints. The step is shortened so that no
point moves as far as its nearest surface, so nothing can pass through one. Meanwhile the edges grow
to their final length, and the slack finds its own place.

Friction follows Coulomb's law. It is solved by iterative reweighting: a point is damped by the
force that presses it on its surface, over the distance that it slid in the round before.
"""

from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..base.obstacles import UP, Obstacles
from ..base.tolerances import TINY
from ..base.vectors import lengths_along, row_dots, row_lengths, unit_rows
from .contacts import find_contacts
from .step import constrained_step, stiffness_matrices

# The most rounds in which the cable grows.
MOST_ROUNDS = 260
# The fewest of those rounds.
LEAST_ROUNDS = 10
# The most rounds in which it then comes to rest.
RESTING_ROUNDS = 40
# The rounds in which it is lowered onto its surfaces.
LOWERING_ROUNDS = 8
# It has come to rest when no point moves by more than this share of its gap.
AT_REST = 0.05
# In a round, an edge grows by at most this share.
GROWTH = 0.012
# While the cable grows, a free point falls by one edge in a round. Then its damping gets less by
# this factor in each round, which brings the steps close to those of Newton's method.
EASING = 0.7
# The least damping, as a share of the first.
LEAST_DAMPING = 0.05
# The coefficient of friction of a point that has slid.
FRICTION = 0.6
# The same for a point that is still where it started.
STATIC_FRICTION = 1.5
# A point counts as that until it has moved by so many gaps.
UNMOVED = 1.7
# Until then, friction within the cable holds it too, with this share of its weight.
INNER_FRICTION = 0.3
# A point lies on a surface if it is within so many gaps of that.
TOUCHING = 1.5
# A point that starts too close to a surface is only pushed out to this share of the gap.
PRESSED = 0.8
# A cable that was at rest sinks by less than this share of a gap on average.
SINKING = 0.3
# A point that sticks may still creep by this share of its gap in a round.
CREEP = 0.003
# While the cable's length changes, it may creep by this share of that change.
DRAGGED = 0.02
# A point moves by at most this share of its distance from the nearest surface.
SAFE_STEP = 0.8
# A cable that moves keeps this share of an edge from all surfaces, so that it can move faster.
EARLY_GAP = 0.7
# A cable that is pulled with more than this times its own weight is too short, and is lengthened.
MOST_TENSION = 2.0
# While the cable grows, it is pushed aside with this share of its weight. So it buckles to that
# side, and an upright arch falls over.
NUDGE = 0.1
# From a held point that is close to a surface, the gap widens with this slope.
RISE = 0.25


class Chain(NamedTuple):
    points: Floats
    is_held: Bools
    #: Per edge: its final length, and the number of its span between two held points.
    lengths: Floats
    spans: Ints


def settle(
    chain: Chain, obstacles: Obstacles, gap: float, stiffness: float, side: Floats
) -> Floats:
    """The points at rest, a `gap` from the surfaces. `stiffness` is a length.

    Slack that lies on the ground goes toward `side`.
    """
    cable = _Cable(chain, obstacles, gap, stiffness)
    wide = max(gap, EARLY_GAP * cable.unit)
    for number in range(MOST_ROUNDS):
        cable.take_step(wide, side=side)
        if cable.has_its_length and number >= LEAST_ROUNDS:
            break
    cable.come_to_rest(wide)
    for lower in np.geomspace(wide, gap, LOWERING_ROUNDS):
        cable.take_step(lower)
    cable.come_to_rest(gap)
    return cable.points


def was_at_rest(before: Floats, after: Floats, gap: float) -> bool:
    """Whether static friction has held all points while they settled."""
    has_slid = row_lengths(after - before).max() >= UNMOVED * gap
    return not has_slid and bool(np.mean((before - after) @ UP) < SINKING * gap)


def gap_limits(points: Floats, is_held: Bools, obstacles: Obstacles) -> Floats:
    """Per point: the widest gap that it can keep, since a held point may touch a surface."""
    along = lengths_along(points)
    rises = RISE * abs(along[:, None] - along[is_held])
    limits: Floats = (obstacles.distances(points[is_held]) + rises).min(axis=1)
    return limits


class _Cable:
    """A chain on its way to rest."""

    def __init__(self, chain: Chain, obstacles: Obstacles, gap: float, stiffness: float) -> None:
        self._chain = chain
        self._obstacles = obstacles
        self._gap = gap
        self._limits = gap_limits(chain.points, chain.is_held, obstacles)
        away = chain.points - obstacles.nearest(chain.points)
        self._first_gaps = np.maximum(row_lengths(away), PRESSED * gap)
        # Per point: whether it starts on top of a surface.
        self._rests = (self._first_gaps < TOUCHING * gap) & (unit_rows(away) @ UP > 0.5)
        #: The typical length of an edge.
        self.unit = float(np.median(chain.lengths))
        self._rigidity = stiffness**3 / self.unit**2

        self.points = chain.points.copy()
        self.has_its_length = False
        # What the last round found.
        self._tension = np.zeros(len(chain.lengths))
        self._pressure = np.zeros(len(self.points))
        self._slid = np.zeros(len(self.points))

    @property
    def longest_move(self) -> float:
        return float(self._slid.max())

    def come_to_rest(self, gap: float) -> None:
        for number in range(RESTING_ROUNDS):
            damping = max(EASING**number, LEAST_DAMPING)
            self.take_step(gap, damping)
            if damping == LEAST_DAMPING and self.longest_move < AT_REST * gap:
                break

    def take_step(self, gap: float, damping: float = 1.0, side: Floats | float = 0.0) -> None:
        points, is_held = self.points, self._chain.is_held
        travelled = row_lengths(points - self._chain.points)
        # What lies on a surface is only lifted to a wider gap as it moves.
        gaps = np.minimum(self._limits, self._first_gaps + RISE * travelled).clip(max=gap)
        contacts, distances = find_contacts(points, self._obstacles, 2 * gap)
        now = row_lengths(np.diff(points, axis=0))
        lengths = self._next_lengths(now)

        # A part that is compressed in the air is an arch, which must be free to fall over.
        tension = np.convolve(self._tension, (0.5, 0.5))
        is_arch = (tension < 0) & (distances > TOUCHING * gaps)
        static = STATIC_FRICTION * np.maximum(self._pressure, self._rests)
        static += INNER_FRICTION * ~is_arch
        friction = np.where(travelled < UNMOVED * self._gap, static, FRICTION * self._pressure)
        creep = max(CREEP * self._gap, DRAGGED * abs(lengths - now).sum())
        drag = friction / np.maximum(self._slid, creep) + damping / self.unit
        bending, pulling = stiffness_matrices(points, self._tension, self._rigidity)
        matrix = bending + pulling + np.diag(drag)
        is_nudged = is_arch | (not self.has_its_length)
        forces = NUDGE * is_nudged[:, None] * side - UP - bending @ points
        step = constrained_step(points, is_held, matrix, forces, lengths, contacts, gaps)
        self._tension = step.tension
        self._slid = row_lengths(step.moves)
        # The force that lifts a point against its drag does not press it on the surface.
        pressing = step.support - drag[:, None] * step.moves
        self._pressure = row_dots(pressing, unit_rows(step.support)).clip(0)

        # An edge may be closer to a surface than its two ends are.
        for ends in (contacts.edges, contacts.edges + (contacts.shares > 0)):
            np.minimum.at(distances, ends, contacts.distances)
        room = SAFE_STEP * np.maximum(distances, gaps / 4).clip(max=2 * self.unit)
        points += step.moves * min(1.0, (room / (self._slid + TINY))[~is_held].min())

    def _next_lengths(self, now: Floats) -> Floats:
        """A step toward the final lengths. A span that is pulled too hard gets longer instead."""
        spans = self._chain.spans
        pull = (np.bincount(spans, self._tension) / np.bincount(spans))[spans]
        spare = 1 - pull / (MOST_TENSION * len(self.points))
        missing = self._chain.lengths / (now + TINY) - 1
        is_taut = (missing < GROWTH / 4) & (spare < 0.5)
        self.has_its_length = bool(abs(missing * ~is_taut).max() < GROWTH)
        least = -GROWTH * spare.clip(-0.3, 1)
        lengths: Floats = now * (1 + np.maximum(missing.clip(max=GROWTH), least))
        return lengths
