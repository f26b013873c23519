"""Let a cable come to rest under gravity, without passing through anything.

The cable is a chain of points of weight 1. Each round takes one implicit step toward less energy,
with the lengths of the edges and the contacts as its constraints. The step is shortened so that no
point moves as far as its nearest surface, so nothing can pass through one. Meanwhile the edges grow
to their final length, and the slack finds its own place.
"""

from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..base.obstacles import UP, Obstacles
from ..base.tolerances import TINY
from ..base.vectors import lengths_along, row_dots, row_lengths, unit_rows
from .contacts import Contacts, find_contacts

# The most rounds in which the cable grows and falls.
MOST_ROUNDS = 260
# The rounds in which it then lies down.
LAST_ROUNDS = 14
# It has come to rest when no point moves by more than this share of an edge.
AT_REST = 0.04
# It goes on falling for at most so many rounds after it has reached its length.
FALLING_ROUNDS = 45
# In a round, an edge grows by at most this share.
GROWTH = 0.012
# In a round, a free point falls by this many edges.
FALL = 1.0
# A point that touches something is damped this many times as much, which serves as friction.
FRICTION = 4.0
# A point moves by at most this share of its distance from the nearest surface.
SAFE_STEP = 0.8
# Until its last rounds the cable keeps this share of an edge from all surfaces, to move faster.
EARLY_GAP = 0.7
# A cable that is pulled with more than this times its own weight is too short, and is lengthened.
MOST_TENSION = 2.0
# While the cable grows, it is pushed aside with this share of its weight. So it buckles to that
# side, and an upright arch falls over.
NUDGE = 0.1
# The push goes on for so many rounds more.
NUDGED_ROUNDS = 10
# How much the constraints give way, in edges per unit of force. It keeps the equations solvable.
COMPLIANCE = 1e-5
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
    points = chain.points.copy()
    unit = float(np.median(chain.lengths))
    limits = gap_limits(points, chain.is_held, obstacles)
    wide = max(gap, EARLY_GAP * unit)
    tension = np.zeros(len(chain.lengths))
    counts = np.bincount(chain.spans)
    is_taut = np.zeros(len(tension), dtype=bool)

    def take_step(own_gap: float, push: Floats) -> tuple[float, float]:
        """Returns the longest move, in edges, and the greatest share of length that is missing."""
        nonlocal tension, is_taut
        now, pull = (
            (np.bincount(chain.spans, each) / counts)[chain.spans]
            for each in (row_lengths(np.diff(points, axis=0)), tension)
        )
        missing = chain.lengths / now - 1
        spare = 1 - pull / (MOST_TENSION * len(points))
        is_taut = (missing < GROWTH / 4) & (spare < 0.5)
        lengths = now * (1 + np.maximum(missing.clip(max=GROWTH), -GROWTH * spare.clip(-0.3, 1)))
        contacts, distances = find_contacts(points, obstacles, 2 * own_gap)
        gaps = np.minimum(own_gap, limits)
        damping = np.where(distances < 1.2 * own_gap, FRICTION, 1) / (FALL * unit)
        bending, pulling = _stiffness_matrices(points, tension, stiffness**3 / unit**2)
        matrix = bending + pulling + np.diag(damping)
        forces = push - UP - bending @ points
        moves, tension = _constrained_step(
            points, chain.is_held, matrix, forces, lengths, contacts, gaps
        )
        # An edge may be closer to a surface than its two ends are.
        for ends in (contacts.edges, contacts.edges + (contacts.shares > 0)):
            np.minimum.at(distances, ends, contacts.distances)
        sizes = row_lengths(moves)
        room = SAFE_STEP * np.maximum(distances, gaps / 4).clip(max=2 * unit)
        points[:] += moves * min(1.0, (room / (sizes + TINY))[~chain.is_held].min())
        return sizes.max() / unit, abs(missing * ~is_taut).max()

    falling = 0
    for _ in range(MOST_ROUNDS):
        move, missing = take_step(wide, NUDGE * side * (falling < NUDGED_ROUNDS))
        falling += missing < GROWTH / 3
        if falling > FALLING_ROUNDS or (falling > NUDGED_ROUNDS + 1 and move < AT_REST):
            break
    for own_gap in np.geomspace(wide, gap / 2, LAST_ROUNDS).clip(gap):
        take_step(own_gap, 0 * side)
    return points


def gap_limits(points: Floats, is_held: Bools, obstacles: Obstacles) -> Floats:
    """Per point: the widest gap that it can keep, since a held point may touch a surface."""
    along = lengths_along(points)
    rises = RISE * abs(along[:, None] - along[is_held])
    limits: Floats = (obstacles.distances(points[is_held]) + rises).min(axis=1)
    return limits


def _stiffness_matrices(points: Floats, tension: Floats, rigidity: float) -> tuple[Floats, Floats]:
    """How the forces of bending, and those of the last `tension`, change as the points move."""
    lengths = row_lengths(np.diff(points, axis=0)) + TINY
    differences = np.diff(np.eye(len(points)), axis=0)
    turns = np.diff(differences / lengths[:, None], axis=0)
    pull = np.maximum(tension, 0) / lengths
    return rigidity * turns.T @ turns, differences.T @ (differences * pull[:, None])


def _constrained_step(
    points: Floats,
    is_held: Bools,
    matrix: Floats,
    forces: Floats,
    lengths: Floats,
    contacts: Contacts,
    gaps: Floats,
) -> tuple[Floats, Floats]:
    """The moves that give the edges their `lengths` and keep the `gaps`, and each edge's tension.

    A constraint acts along one direction, on a weighted sum of the two ends of one edge. The
    Lagrange multipliers come from the Schur complement, and an active-set loop picks the contacts.
    """
    edges = np.diff(points, axis=0)
    count = len(lengths)
    free = np.flatnonzero(~is_held)
    owners = np.append(np.arange(count), contacts.edges)
    shares = contacts.shares
    first = np.append(-np.ones(count), 1 - shares)
    second = np.append(np.ones(count), shares)
    first = first * ~is_held[owners]
    second = second * ~is_held[owners + 1]
    directions = np.vstack([unit_rows(edges), contacts.away])
    needed = (1 - shares) * gaps[contacts.edges] + shares * gaps[contacts.edges + 1]
    # A surface that is too close pushes the cable out by at most half its distance in one round.
    lacking = np.minimum(
        needed - contacts.distances, np.maximum(contacts.distances / 2, needed / 8)
    )
    wanted = np.append(lengths - row_lengths(edges), lacking)

    inverse = np.zeros_like(matrix)
    inverse[np.ix_(free, free)] = np.linalg.inv(matrix[np.ix_(free, free)])
    responses = first[:, None] * inverse[owners] + second[:, None] * inverse[owners + 1]
    coupling = responses[:, owners] * first + responses[:, owners + 1] * second
    coupling *= directions @ directions.T
    coupling += np.eye(len(owners)) * COMPLIANCE * np.median(lengths)
    wanted -= row_dots(directions, responses @ forces)

    # A contact can only push. Those that would pull are released, and those that are passed added.
    can_act = (first != 0) | (second != 0)
    is_edge = np.arange(len(owners)) < count
    acts = can_act & np.append(np.ones(count, dtype=bool), lacking > -0.05 * needed)
    for _ in range(5):
        multipliers = np.zeros(len(owners))
        multipliers[acts] = np.linalg.solve(coupling[np.ix_(acts, acts)], wanted[acts])
        is_passed = coupling @ multipliers < wanted - 0.01 * gaps.max()
        should_act = can_act & (is_edge | np.where(acts, multipliers > 0, is_passed))
        if (should_act == acts).all():
            break
        acts = should_act
    moves = inverse @ forces + responses.T @ (multipliers[:, None] * directions)
    return moves, -multipliers[:count]
