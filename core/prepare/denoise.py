"""Remove wiggles: each point moves onto a parabola fitted to its neighbours along the line."""

from dataclasses import replace

import numpy as np

from ..arrays import Floats, Ints, offsets_of, ranges
from .outline import Outline
from .stretches import Stretches

# Noise lengthens the line, so its length is measured again on each fit.
FITS = 3
# Points are pooled in knots this many σ apart, and a fit takes this many knots on each side. So the
# work per point does not grow with σ.
KNOT_SPACING = 0.7
REACH = 5
# A parabola follows a circle only if σ is a small part of it.
LOOP_SIGMAS = 16
# How much more a pinned point counts than all within σ of it.
PIN_WEIGHT = 100
# Knots at a time, so that the sums stay in the cache.
_KNOTS = 8192


def denoise(outline: Outline, length: float, canonical: bool) -> Outline:
    batch = outline.batch
    stretches = Stretches.of(batch, outline.active, outline.stops, canonical)
    if not len(stretches.points):
        return outline
    noisy = smooth = batch.points[stretches.points]
    for _ in range(FITS):
        progress, lengths = stretches.measure(smooth[:, : batch.dims])
        smooth = _fit_all(noisy, stretches, progress, lengths / max(length / 2, 1e-60))
    points = batch.points.copy()
    points[stretches.points] = smooth
    return replace(outline, batch=replace(batch, points=points))


def _fit_all(points: Floats, stretches: Stretches, progress: Floats, sigmas: Floats) -> Floats:
    """The fitted points, with pinned ends where they were. Each stretch is `sigmas` σ long."""
    starts, ends, loop = stretches.starts, stretches.ends, stretches.loop
    sigmas = np.maximum(sigmas, np.where(loop, LOOP_SIGMAS, 0.1))

    # A loop is unrolled by a few σ at both ends.
    margin, edges = (REACH + 2) * KNOT_SPACING / sigmas, ends - starts
    lead = loop * (ends - np.searchsorted(progress, progress[ends] - margin)).clip(0, edges)
    trail = loop * (np.searchsorted(progress, progress[starts] + margin) - starts).clip(0, edges)
    sizes = lead + edges + 1 + trail
    owner = np.repeat(np.arange(len(sizes)), sizes)
    laps, within = np.divmod(ranges(-lead, sizes), (edges + ~loop)[owner])
    sources = starts[owner] + within

    # Beyond a few σ a gap is as good as endless. Shortening it keeps the numbers small.
    offsets, far = offsets_of(sizes), 4 * REACH * KNOT_SPACING
    steps = (np.diff(progress[sources] + laps, prepend=0) * sigmas[owner]).clip(0, far)
    steps[offsets[:-1]] = 0.0
    along = np.cumsum(steps)
    # The middle of each stretch goes on a knot, so that its direction does not matter.
    first, last = along[offsets[:-1]], along[offsets[1:] - 1]
    rooms = np.ceil((last - first + far) / 2 / KNOT_SPACING) * KNOT_SPACING
    along += (2 * np.cumsum(rooms) - rooms - (first + last) / 2)[owner]

    pins = np.concatenate([offsets[:-1][~loop], offsets[1:][~loop] - 1])
    anchors = points[starts][owner]
    fitted = _fit(points[sources] - anchors, along, pins) + anchors
    fitted[pins] = points[sources[pins]]
    fitted = fitted[ranges(offsets[:-1] + lead, edges + 1)]
    fitted[ends[loop]] = fitted[starts[loop]]
    return fitted


def _fit(points: Floats, along: Floats, pins: Ints) -> Floats:
    """`along` is in units of σ. Each point is shared between the two knots beside it."""
    cell, share = np.divmod(along / KNOT_SPACING, 1)
    below = np.cumsum(np.minimum(np.diff(cell, prepend=cell[0]), 2)).astype(np.int64)
    sides, count = [(below, 1 - share), (below + 1, share)], below[-1] + 2
    weights = np.ones(len(points))
    crowd = np.searchsorted(along, along[pins] + 1) - np.searchsorted(along, along[pins] - 1)
    weights[pins] = PIN_WEIGHT * crowd

    def pooled(values: Floats) -> Floats:
        low, high = (np.bincount(knot, part * weights * values, count) for knot, part in sides)
        return np.add(low, high, dtype=np.float64)

    # Each knot becomes one heavy point at the mean of its points, which knows their spread.
    mass = pooled(np.ones(len(points))) + 1e-100
    centres = pooled(along) / mass
    spread = sum(np.bincount(k, p * weights * (along - centres[k]) ** 2, count) for k, p in sides)
    means = np.array([pooled(column) / mass for column in points.T])
    knots = np.pad(np.vstack([mass, centres, spread / mass, means]), ((0, 0), (REACH, REACH)))
    parabolas = np.concatenate(
        [_parabolas(knots[:, i : i + _KNOTS + 2 * REACH]) for i in range(0, count, _KNOTS)]
    )

    fitted = np.zeros_like(points)
    for knot, part in sides:
        d = (along - centres[knot]).clip(-REACH, REACH)
        fitted += np.einsum("ki,ikj->ij", part * np.array([d**0, d, d * d]), parabolas[knot])
    return fitted


def _parabolas(knots: Floats) -> Floats:
    """For all but the outer knots: the least-squares a + b d + c d², as (knots, 3, columns)."""
    windows = np.lib.stride_tricks.sliding_window_view(knots, knots.shape[1] - 2 * REACH, axis=1)
    (mass, centres, spread), means = windows[:3], windows[3:]
    d = centres - centres[REACH]
    # Pooling has already blurred the points by a variance of a sixth of the spacing squared.
    weights = mass * np.exp(np.maximum(d * d * (-0.5 / (1 - KNOT_SPACING**2 / 6)), -200))
    weights /= weights.sum(axis=0) + 1e-200
    terms = np.array([d**0, d, d * d + spread])
    weighted = terms * weights
    # With too few neighbours to decide a parabola, the slight stiffness leaves the point alone.
    normal = np.einsum("awk,bwk->kab", weighted, terms) + np.diag([1e-100, 1e-9, 1e-7])
    return np.linalg.solve(normal, np.einsum("awk,jwk->kaj", weighted, means))
