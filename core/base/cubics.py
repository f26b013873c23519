"""Cubic curves, in the three forms that the core needs.

`Cubics` are given by control points and may be rational, so circles and NURBS are exact.
`handle_weights` is for a plain cubic whose handles are still to be found. `hermite` is for values
such as a radius, which are read at a different parameter for every point.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .arrays import Floats, Ints
from .tolerances import TINY
from .vectors import row_dots, row_lengths

THIRDS = np.arange(4) / 3

#: A function of places on an outline. It takes edges and fractions of them, and gives a row each.
Values = Callable[[Ints, NDArray], Floats]


def bernstein(t: Floats) -> Floats:
    """The weights of the four control points at each t, along a new last axis."""
    return np.stack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3], axis=-1)


def handle_weights(t: Floats) -> tuple[Floats, Floats, Floats]:
    """u, v and w at each t, for the cubic P(t) = start + u leave - v arrive + w (end - start)."""
    bulge = 3 * t * (1 - t)
    v = bulge * t
    return bulge - v, v, v + t * t * t


def hermite(start: Floats, rise: Floats, leave: Floats, arrive: Floats) -> Values:
    """A cubic for each edge, from its `start`, its `rise`, and its derivatives at both ends."""
    cubed = leave + arrive - 2 * rise
    squared = 3 * rise - 2 * leave - arrive

    def at(edges: Ints, fractions: NDArray) -> Floats:
        total: Floats = cubed.take(edges, axis=0)
        for coefficient in (squared, leave, start):
            total *= fractions.reshape(-1, *[1] * (start.ndim - 1))
            total += coefficient.take(edges, axis=0)
        return total

    return at


class Cubics(NamedTuple):
    """One row per cubic. Its control points are start, start + leave, end - arrive, and end."""

    start: Floats
    leave: Floats
    arrive: Floats
    end: Floats
    #: Of the two inner control points. The outer ones have 1.
    weights: Floats

    @classmethod
    def through(cls, samples: Floats) -> "Cubics":
        """The cubics through `samples`, (cubics, 4, d + 1), which are taken at `THIRDS`.

        The samples are homogeneous: each point is multiplied by its weight, and followed by it.
        """
        controls = np.linalg.inv(bernstein(THIRDS)) @ samples
        w = np.maximum(controls[..., -1], 1e-6 * controls[..., -1].max(axis=1, keepdims=True))
        p = controls[..., :-1] / w[..., None]
        inner = w[:, 1:3] / (w[:, :1] ** (1 - THIRDS[1:3]) * w[:, 3:] ** THIRDS[1:3])
        return cls(p[:, 0], p[:, 1] - p[:, 0], p[:, 3] - p[:, 2], p[:, 3], inner)

    def at(self, t: Floats) -> Floats:
        """Points of shape (cubics, parameters, d). `t` is one row for all cubics, or a row for
        each.
        """
        weighted = self._weighted(t)
        points: Floats = self.start[:, None] + weighted[..., :-1] / weighted[..., -1:]
        return points

    def part(self, t0: Floats, t1: Floats) -> "Cubics":
        """The part of each cubic between its two parameters."""
        part = Cubics.through(self._weighted(t0[:, None] + (t1 - t0)[:, None] * THIRDS))
        return part._replace(start=self.start + part.start, end=self.start + part.end)

    def directions(self) -> tuple[Floats, Floats]:
        """Which way each starts and ends, also where a handle has no length."""
        chord = self.end - self.start
        small = 1e-6
        return (
            self.leave + small * (chord - self.arrive) + small**2 * chord,
            self.arrive + small * (chord - self.leave) + small**2 * chord,
        )

    def _weighted(self, t: Floats) -> Floats:
        chord = self.end - self.start
        controls = np.ones((len(chord), 4, chord.shape[1] + 1))
        controls[..., :-1] = np.stack([0 * chord, self.leave, chord - self.arrive, chord], axis=1)
        controls[:, 1:3] *= self.weights[..., None]
        return bernstein(t) @ controls


def distances_to_cubics(
    points: Floats, start: Floats, leave: Floats, arrive: Floats, chord: Floats
) -> Floats:
    """From each point to its cubic, by Newton's method from the best of a few guesses."""

    def misses(t: Floats) -> Floats:
        u, v, w = handle_weights(t[:, None])
        return start + u * leave - v * arrive + w * chord - points

    guesses = np.linspace(0, 1, 5)
    t = guesses[np.argmin([row_lengths(misses(np.array([each]))) for each in guesses], axis=0)]
    for _ in range(4):
        miss = misses(t)
        velocity = (misses(t + 1e-6) - miss) / 1e-6
        t = (t - row_dots(miss, velocity) / (row_dots(velocity, velocity) + TINY)).clip(0, 1)
    return row_lengths(misses(t))
