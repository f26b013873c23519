"""Remove wiggles: each point moves onto a parabola fitted to its neighbours along the line."""

from dataclasses import replace

import numpy as np

from ..arrays import Bools, Floats, Ints, offsets_of, ranges, row_lengths
from ..tape import Tape
from .outline import Outline
from .stretches import Stretches

# Noise lengthens the line, so its length is measured again on each fit.
FITS = 3
# Points are gathered in pools this many σ apart, and a fit takes this many pools on each side. So
# the work per point does not grow with σ.
POOL_WIDTH = 0.7
REACH = 5
# Beyond this many σ a gap is as good as endless. Shortening it keeps the numbers small.
FAR = 4 * REACH * POOL_WIDTH
# A parabola follows a circle only if σ is a small part of it.
LOOP_SIGMAS = 16
# How much more a pinned point counts than all within σ of it.
PIN_WEIGHT = 100
# Distances that differ by less than this share are equal, so that rounding decides nothing.
ROUNDING = 1e-5
# Pools at a time, so that the sums stay in the cache.
_POOLS = 8192


def denoise(outline: Outline, length: float) -> Outline:
    batch, landmarks = outline.batch, _landmarks(outline)
    found = np.flatnonzero(landmarks)
    anchors = found[np.searchsorted(found, batch.firsts)]
    stretches = Stretches.refined(outline, outline.stops, anchors)
    if not len(stretches):
        return outline
    noisy = smooth = stretches.tape()
    loop, marks = stretches.loop, landmarks[stretches.points]
    for _ in range(FITS):
        steps = smooth.steps()
        lengths = smooth.totals(steps)
        sigmas = np.maximum(lengths / max(length / 2, 1e-60), np.where(loop, LOOP_SIGMAS, 0.1))
        steps = np.minimum(steps * np.repeat(sigmas / lengths, noisy.sizes), FAR)
        smooth = replace(noisy, points=_fit_all(noisy, loop, steps, marks).T)
    points = batch.points.copy()
    points[stretches.points] = smooth.points.T
    return replace(outline, batch=replace(batch, points=points))


def _landmarks(outline: Outline) -> Bools:
    """The points farthest from their curve's mean. Unlike its start, they belong to its shape."""
    batch, sizes = outline.batch, outline.batch.sizes[outline.batch.sizes > 0]
    positions = batch.points[:, : batch.dims]
    means = np.add.reduceat(positions, batch.firsts) / sizes[:, None]
    radii = row_lengths(positions - np.repeat(means, sizes, axis=0))
    return radii >= np.repeat(np.maximum.reduceat(radii, batch.firsts), sizes) * (1 - ROUNDING)


def _fit_all(tape: Tape, loop: Bools, steps: Floats, landmarks: Bools) -> Floats:
    """The fitted points, with pinned ends where they were. `steps` are in units of σ."""
    starts, edges = tape.starts, tape.sizes - 1
    # Where the pools lie must not depend on a stretch's direction or start. An open one has a pool
    # at its middle, and a loop has one at each landmark, with a whole number of pools between.
    in_pools, on_loop = steps / POOL_WIDTH, np.repeat(loop, tape.sizes)
    if loop.any():
        part: Ints = np.cumsum(landmarks | ~on_loop) - (landmarks & on_loop)
        widths = np.bincount(part, in_pools)[part] + 1e-100
        in_pools *= np.where(on_loop, np.maximum(np.round(widths + ROUNDING), 1) / widths, 1)
    pools = np.cumsum(in_pools)
    totals = pools[tape.ends] - pools[starts]

    # A loop is unrolled at both ends, further than any fit can see.
    lead = tape.ends - np.searchsorted(pools, pools[tape.ends] - REACH - 2)
    trail = np.searchsorted(pools, pools[starts] + REACH + 2) - starts
    lead, trail = (loop * (each.clip(0, edges) + REACH) for each in (lead, trail))
    sizes = lead + edges + 1 + trail
    owner, offsets = np.repeat(np.arange(len(sizes)), sizes), offsets_of(sizes)
    laps, within = np.divmod(ranges(-lead, sizes), (edges + ~loop)[owner])
    sources = starts[owner] + within
    along = np.cumsum(np.where(within > 0, steps[sources], (steps[tape.ends] * loop)[owner]))
    along += FAR * owner
    pools = pools[sources] - pools[starts][owner]
    pools += np.where(loop[owner], laps, -0.5) * totals[owner]

    pins = np.concatenate([offsets[:-1][~loop], offsets[1:][~loop] - 1])
    points = tape.points.T
    anchors = points[starts][owner]
    fitted = _fit(points[sources] - anchors, along, pools, pins) + anchors
    fitted[pins] = points[sources[pins]]
    fitted = fitted[ranges(offsets[:-1] + lead, edges + 1)]
    fitted[tape.ends[loop]] = fitted[starts[loop]]
    return fitted


def _fit(points: Floats, along: Floats, pools: Floats, pins: Ints) -> Floats:
    """`along` is in σ, and `pools` in pools. A point is shared between the two pools beside it."""
    low, high = np.floor(pools + ROUNDING), np.ceil(pools - ROUNDING)
    # Only the pools that hold anything are numbered.
    gaps = np.append(0, low[1:] - high[:-1])
    gaps[(gaps > 1) | (np.diff(along, prepend=0) > FAR - ROUNDING)] = 1
    above = np.cumsum(gaps + high - low).astype(np.int64)
    below, share = above - (high > low), (pools - low) * (high > low)
    sides, count = [(below, 1 - share), (above, share)], above[-1] + 1
    weights = np.ones(len(points))
    bounds = [np.searchsorted(along, along[pins] + side * (1 - ROUNDING)) for side in (-1, 1)]
    weights[pins] = PIN_WEIGHT * (bounds[1] - bounds[0])

    def pooled(values: Floats) -> Floats:
        low, high = (np.bincount(pool, part * weights * values, count) for pool, part in sides)
        return np.add(low, high, dtype=np.float64)

    # Each pool becomes one heavy point at the mean of its points, which knows their spread.
    mass = pooled(np.ones(len(points))) + 1e-100
    centres = pooled(along) / mass
    spread = sum(np.bincount(k, p * weights * (along - centres[k]) ** 2, count) for k, p in sides)
    means = np.array([pooled(column) / mass for column in points.T])
    table = np.pad(np.vstack([mass, centres, spread / mass, means]), ((0, 0), (REACH, REACH)))
    parabolas = np.concatenate(
        [_parabolas(table[:, i : i + _POOLS + 2 * REACH]) for i in range(0, count, _POOLS)]
    )

    fitted = np.zeros_like(points)
    for pool, part in sides:
        d = (along - centres[pool]).clip(-REACH, REACH)
        fitted += np.einsum("ki,ikj->ij", part * np.array([d**0, d, d * d]), parabolas[pool])
    return fitted


def _parabolas(pools: Floats) -> Floats:
    """For all but the outer pools: the least-squares a + b d + c d², as (pools, 3, columns)."""
    windows = np.lib.stride_tricks.sliding_window_view(pools, pools.shape[1] - 2 * REACH, axis=1)
    (mass, centres, spread), means = windows[:3], windows[3:]
    d = centres - centres[REACH]
    # Pooling has already blurred the points by a variance of a sixth of its width squared.
    weights = mass * np.exp(np.maximum(d * d * (-0.5 / (1 - POOL_WIDTH**2 / 6)), -200))
    weights /= weights.sum(axis=0) + 1e-200
    terms = np.array([d**0, d, d * d + spread])
    weighted = terms * weights
    # With too few neighbours to decide a parabola, the slight stiffness leaves the point alone.
    normal = np.einsum("awk,bwk->kab", weighted, terms) + np.diag([1e-100, 1e-9, 1e-7])
    return np.linalg.solve(normal, np.einsum("awk,jwk->kaj", weighted, means))
