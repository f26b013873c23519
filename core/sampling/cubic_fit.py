"""Fit one cubic between two fine points.

Its handles lie along the curve's tangents there, so only their lengths α and β are unknown. Those
are found by least squares from the fine points in between, each at a guessed parameter t. Then each
t is corrected, and the fit is made again.
"""

import numpy as np

from ..base.arrays import Floats, Ints
from ..base.cubics import bernstein, handle_weights
from ..base.tape import Tape
from ..base.vectors import column_dots, column_lengths
from .thinning import Limits, Spans

# Times that the handles are fitted. In between, each point's parameter moves to its foot.
ROUNDS = 2
# How much a miss along the curve counts, beside one across it.
SLIDING = 0.0005


class Fit:
    """The cubics from the columns `a` to the columns `b` of a fine tape."""

    def __init__(self, fine: Tape, along: Floats, a: Ints, b: Ints) -> None:
        """`along` is the distance along the fine points."""
        assert fine.tangents is not None
        self._spans = spans = Spans(a, b)
        self._directions = fine.tangents.take(a, axis=1), fine.tangents.take(b, axis=1)
        first, last = map(spans.spread, self._directions)
        own, chord = spans.offsets(fine.points)
        tangent = fine.tangents.take(spans.columns, axis=1)
        length = along[b] - along[a]
        t = np.divide(*spans.offsets(along))

        # A miss along the curve hardly counts, since t can make up for it. So dot products are
        # taken mostly across the curve.
        own_t, chord_t, first_t, last_t = (
            column_dots(v, tangent) for v in (own, chord, first, last)
        )
        first_k, last_k = (1 - SLIDING) * first_t, (1 - SLIDING) * last_t
        ff, ll = 1 - first_k * first_t, 1 - last_k * last_t
        fl = column_dots(first, last) - first_k * last_t
        own_f = column_dots(own, first) - first_k * own_t
        own_l = column_dots(own, last) - last_k * own_t
        chord_f = column_dots(chord, first) - first_k * chord_t
        chord_l = column_dots(chord, last) - last_k * chord_t

        for _ in range(ROUNDS):
            # P(t) = w chord + α u first - β v last
            u, v, w = handle_weights(t)
            misses = u * (own_f - w * chord_f), v * (own_l - w * chord_l)
            uu, uv, vv, x, y = spans.sums(np.array([u * u * ff, u * v * fl, v * v * ll, *misses]))
            # A slight pull towards a third of the length settles what the points leave open.
            pull = 1e-4 * (uu + vv) + 1e-9
            uu = uu + pull
            vv = vv + pull
            x = x + pull * length / 3
            y = pull * length / 3 - y
            lengths = np.array([vv * x + uv * y, uv * x + uu * y]) / (uu * vv - uv * uv)
            self._lengths = np.minimum(np.maximum(lengths, 0.02 * length), 0.8 * length)

            # Newton's step moves each t to where the cubic is level with its point.
            alpha, beta = spans.spread(self._lengths)
            p, q = alpha * first_t, beta * last_t
            miss = own_t - w * chord_t - u * p + v * q
            speed = 2 * (u + v) * chord_t + 3 * ((1 - t) * (1 - 3 * t) * p + t * (3 * t - 2) * q)
            t += miss / np.maximum(speed, 0.2 * (alpha + beta))
            np.clip(t, 0, 1, out=t)

        u, v, w = handle_weights(t)
        own -= w * chord + (alpha * u) * first - (beta * v) * last
        self._t = t
        self._squares = column_dots(own, own)

    def handles(self) -> tuple[Floats, Floats]:
        """From the start to the first control point, and from the second to the end."""
        return self._directions[0] * self._lengths[0], self._directions[1] * self._lengths[1]

    def misfit(self, limits: Limits) -> tuple[Floats, Ints]:
        return self._spans.worst(self._squares, self._t, limits)


def distances_along(fine: Tape) -> Floats:
    """The distance of each fine point from the start of the tape. It always rises."""
    steps = column_lengths(np.diff(fine.points))
    steps[fine.ends[:-1]] = 0.0
    # Rounding must not make two points of a tiny stretch the same.
    return np.append(0.0, np.cumsum(steps + 1e-15 * steps.sum()))


def exact_handles(fine: Tape, a: Ints) -> tuple[Floats, Floats]:
    """The `Handles` of cubics that are known exactly, from four equal steps after each of `a`."""
    samples = fine.points[:, np.add.outer(a, [0, 1, 3, 4])]
    inverse = np.linalg.inv(bernstein(np.array([0, 1, 3, 4]) / 4))
    controls = (samples - samples[..., :1]) @ inverse.T
    return controls[..., 1], controls[..., 3] - controls[..., 2]
