"""Rational cubic Bézier edges, in which circles and Blender's curved splines are exact."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats

THIRDS = np.arange(4) / 3


def bernstein(t: Floats) -> Floats:
    """The four cubic weights at each t, along a new last axis."""
    return np.stack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3], axis=-1)


class Cubics(NamedTuple):
    """The control points of each are start, start + leave, end - arrive and end."""

    start: Floats
    leave: Floats
    arrive: Floats
    end: Floats
    #: Of the two inner control points. The outer ones have 1.
    weights: Floats

    @classmethod
    def through(cls, samples: Floats) -> "Cubics":
        """From their points at `THIRDS`, each times its weight, with the weight as last column."""
        controls = np.linalg.inv(bernstein(THIRDS)) @ samples
        w = np.maximum(controls[..., -1], 1e-6 * controls[..., -1].max(axis=1, keepdims=True))
        p = controls[..., :-1] / w[..., None]
        inner = w[:, 1:3] / (w[:, :1] ** (1 - THIRDS[1:3]) * w[:, 3:] ** THIRDS[1:3])
        return cls(p[:, 0], p[:, 1] - p[:, 0], p[:, 3] - p[:, 2], p[:, 3], inner)

    def at(self, t: Floats) -> Floats:
        """The points at these parameters, or at one row of them each: (cubics, t, columns)."""
        weighted = self._weighted(t)
        points: Floats = self.start[:, None] + weighted[..., :-1] / weighted[..., -1:]
        return points

    def part(self, t0: Floats, t1: Floats) -> "Cubics":
        part = Cubics.through(self._weighted(t0[:, None] + (t1 - t0)[:, None] * THIRDS))
        return part._replace(start=self.start + part.start, end=self.start + part.end)

    def directions(self) -> tuple[Floats, Floats]:
        """Which way each starts and ends, also where a handle has no length."""
        chord, small = self.end - self.start, 1e-6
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
