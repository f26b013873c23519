"""One implicit step of a chain of points, with its lengths and its contacts as constraints."""

from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats
from ..base.tolerances import TINY
from ..base.vectors import row_dots, row_lengths, unit_rows
from .contacts import Contacts

# How much the constraints give way, in edges per unit of force. It keeps the equations solvable.
COMPLIANCE = 1e-5


class Step(NamedTuple):
    moves: Floats
    #: Per edge.
    tension: Floats
    #: Per point: the force with which surfaces push it.
    support: Floats


def stiffness_matrices(points: Floats, tension: Floats, rigidity: float) -> tuple[Floats, Floats]:
    """How the forces of bending, and those of the last `tension`, change as the points move."""
    lengths = row_lengths(np.diff(points, axis=0)) + TINY
    differences = np.diff(np.eye(len(points)), axis=0)
    turns = np.diff(differences / lengths[:, None], axis=0)
    pull = np.maximum(tension, 0) / lengths
    return rigidity * turns.T @ turns, differences.T @ (differences * pull[:, None])


def constrained_step(
    points: Floats,
    is_held: Bools,
    matrix: Floats,
    forces: Floats,
    lengths: Floats,
    contacts: Contacts,
    gaps: Floats,
) -> Step:
    """The step that gives the edges their `lengths` and keeps the `gaps`.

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
    support = np.zeros_like(points)
    pushes = multipliers[count:, None] * contacts.away
    np.add.at(support, contacts.edges, (1 - shares)[:, None] * pushes)
    np.add.at(support, contacts.edges + 1, shares[:, None] * pushes)
    return Step(moves, -multipliers[:count], support)
