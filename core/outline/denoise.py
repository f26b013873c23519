"""Remove wiggles: each point moves onto a parabola that is fitted to its neighbours.

The neighbours are weighted by a Gaussian of their distance along the line, whose σ is half the
length of the wiggles to remove. Unlike a plain mean, a parabola does not shrink a bend. The method
is binned local quadratic regression.

A fit to all neighbours would take longer the larger σ is. So the points are first summed into
*pools*, 0.7 σ apart along the line, and a parabola is fitted at each pool to the pools around it. A
point's new place is a blend of the parabolas of the two pools beside it.
"""

from dataclasses import replace

import numpy as np

from ..base.arrays import Bools, Floats, Ints, offsets_of, ranges
from ..base.tape import Tape
from ..base.tolerances import TINY
from ..base.vectors import row_lengths
from .outline import Outline
from .stretches import Stretches

# Noise lengthens the line, so the fit is repeated along the length of the previous result.
FITS = 3
# The distance between two pools, in σ.
POOL_WIDTH = 0.7
# A parabola is fitted to so many pools on each side.
POOLS_PER_SIDE = 5
# No fit sees across a gap of this many σ. Longer gaps are shortened to it, to keep numbers small.
LONGEST_GAP = 4 * POOLS_PER_SIDE * POOL_WIDTH
# A closed curve is at least this many σ long, since a parabola only fits a small part of a circle.
LOOP_SIGMAS = 16
# A pinned point weighs this many times as much as all the points within σ of it.
PIN_WEIGHT = 100
# Distances that differ by less than this share are equal, so that rounding decides nothing.
SAME_DISTANCE = 1e-5
# Pools at a time, so that the sums stay in the processor's cache.
_POOLS_AT_ONCE = 8192


def denoise(outline: Outline, length: Floats | float, fits: int = FITS) -> Outline:
    """The outline without wiggles shorter than `length`, which may be given per curve.

    Required points stay in place.
    """
    batch = outline.batch
    outermost = _outermost_points(outline)
    found = np.flatnonzero(outermost)
    anchors = found[np.searchsorted(found, batch.firsts)]
    stretches = Stretches.refined(outline, outline.required, anchors)
    if not len(stretches):
        return outline
    noisy = smooth = stretches.tape()
    loop = stretches.loop
    is_outermost = outermost[stretches.points]
    sigma = np.maximum(np.broadcast_to(length, len(batch.sizes))[stretches.curve] / 2, 1e-60)
    for _ in range(fits):
        steps = smooth.steps()
        lengths = smooth.totals(steps)
        sigmas = np.maximum(lengths / sigma, np.where(loop, LOOP_SIGMAS, 0.1))
        steps = np.minimum(steps * np.repeat(sigmas / lengths, noisy.sizes), LONGEST_GAP)
        smooth = replace(noisy, points=_fit_stretches(noisy, loop, steps, is_outermost).T)
    points = batch.points.copy()
    points[stretches.points] = smooth.points.T
    return replace(outline, batch=replace(batch, points=points))


def _outermost_points(outline: Outline) -> Bools:
    """Per point: whether it is the farthest from its curve's mean.

    A loop's pools start there. Unlike its first point, that depends on its shape alone.
    """
    batch = outline.batch
    sizes = outline.batch.sizes[outline.batch.sizes > 0]
    positions = batch.points[:, : batch.dims]
    means = np.add.reduceat(positions, batch.firsts) / sizes[:, None]
    radii = row_lengths(positions - np.repeat(means, sizes, axis=0))
    return radii >= np.repeat(np.maximum.reduceat(radii, batch.firsts), sizes) * (1 - SAME_DISTANCE)


def _fit_stretches(tape: Tape, loop: Bools, steps: Floats, outermost: Bools) -> Floats:
    """The fitted points of all stretches, (columns of the tape, rows), with their ends unmoved.

    `steps` has the length of the edge before each point, in σ. `loop` is per stretch.
    """
    starts = tape.starts
    edges = tape.sizes - 1
    # Where the pools lie must not depend on a stretch's direction or start. An open one has a pool
    # at its middle, and a loop has one at each outermost point, and whole pools between those.
    in_pools = steps / POOL_WIDTH
    on_loop = np.repeat(loop, tape.sizes)
    if loop.any():
        part: Ints = np.cumsum(outermost | ~on_loop) - (outermost & on_loop)
        widths = np.bincount(part, in_pools)[part] + TINY
        in_pools *= np.where(on_loop, np.maximum(np.round(widths + SAME_DISTANCE), 1) / widths, 1)
    pools = np.cumsum(in_pools)
    totals = pools[tape.ends] - pools[starts]

    # A loop is repeated beyond both of its ends, further than any fit can see.
    lead = tape.ends - np.searchsorted(pools, pools[tape.ends] - POOLS_PER_SIDE - 2)
    trail = np.searchsorted(pools, pools[starts] + POOLS_PER_SIDE + 2) - starts
    lead, trail = (loop * (each.clip(0, edges) + POOLS_PER_SIDE) for each in (lead, trail))
    sizes = lead + edges + 1 + trail
    owner = np.repeat(np.arange(len(sizes)), sizes)
    offsets = offsets_of(sizes)
    laps, within = np.divmod(ranges(-lead, sizes), (edges + ~loop)[owner])
    sources = starts[owner] + within
    along = np.cumsum(np.where(within > 0, steps[sources], (steps[tape.ends] * loop)[owner]))
    along += LONGEST_GAP * owner
    pools = pools[sources] - pools[starts][owner]
    pools += np.where(loop[owner], laps, -0.5) * totals[owner]

    pins = np.concatenate([offsets[:-1][~loop], offsets[1:][~loop] - 1])
    points = tape.points.T
    anchors = points[starts][owner]
    fitted = _fit_parabolas(points[sources] - anchors, along, pools, pins) + anchors
    fitted[pins] = points[sources[pins]]
    fitted = fitted[ranges(offsets[:-1] + lead, edges + 1)]
    fitted[tape.ends[loop]] = fitted[starts[loop]]
    return fitted


def _fit_parabolas(points: Floats, along: Floats, pools: Floats, pins: Ints) -> Floats:
    """Move `points`, (n, d), onto the parabolas of their pools.

    `along` is each one's distance along the line in σ, and `pools` the same counted in pools. A
    point between two pools is shared between them. `pins` are the indices of those that must not
    move.
    """
    low = np.floor(pools + SAME_DISTANCE)
    high = np.ceil(pools - SAME_DISTANCE)
    # Only the pools that hold anything are numbered.
    gaps = np.append(0, low[1:] - high[:-1])
    gaps[(gaps > 1) | (np.diff(along, prepend=0) > LONGEST_GAP - SAME_DISTANCE)] = 1
    above = np.cumsum(gaps + high - low).astype(np.int64)
    below = above - (high > low)
    share = (pools - low) * (high > low)
    sides = [(below, 1 - share), (above, share)]
    count = above[-1] + 1
    weights = np.ones(len(points))
    bounds = [np.searchsorted(along, along[pins] + side * (1 - SAME_DISTANCE)) for side in (-1, 1)]
    weights[pins] = PIN_WEIGHT * (bounds[1] - bounds[0])

    def pooled(values: Floats) -> Floats:
        low, high = (np.bincount(pool, part * weights * values, count) for pool, part in sides)
        return np.add(low, high, dtype=np.float64)

    # A pool is summed up by its weight, its mean place, the variance of that, and its mean point.
    mass = pooled(np.ones(len(points))) + TINY
    centres = pooled(along) / mass
    spread = sum(np.bincount(k, p * weights * (along - centres[k]) ** 2, count) for k, p in sides)
    means = np.array([pooled(column) / mass for column in points.T])
    table = np.pad(
        np.vstack([mass, centres, spread / mass, means]), ((0, 0), (POOLS_PER_SIDE, POOLS_PER_SIDE))
    )
    parabolas = np.concatenate(
        [
            _solve_parabolas(table[:, i : i + _POOLS_AT_ONCE + 2 * POOLS_PER_SIDE])
            for i in range(0, count, _POOLS_AT_ONCE)
        ]
    )

    fitted = np.zeros_like(points)
    for pool, part in sides:
        d = (along - centres[pool]).clip(-POOLS_PER_SIDE, POOLS_PER_SIDE)
        fitted += np.einsum("ki,ikj->ij", part * np.array([d**0, d, d * d]), parabolas[pool])
    return fitted


def _solve_parabolas(pools: Floats) -> Floats:
    """The coefficients of the least-squares a + b d + c d² at each pool, (pools, 3, coordinates).

    `pools` has a column per pool, with the rows weight, mean place, variance and mean point. It is
    padded with `POOLS_PER_SIDE` empty pools at each end, which get no parabola.
    """
    windows = np.lib.stride_tricks.sliding_window_view(
        pools, pools.shape[1] - 2 * POOLS_PER_SIDE, axis=1
    )
    (mass, centres, spread), means = windows[:3], windows[3:]
    d = centres - centres[POOLS_PER_SIDE]
    # Pooling has already blurred the points by a variance of a sixth of its width squared.
    weights = mass * np.exp(np.maximum(d * d * (-0.5 / (1 - POOL_WIDTH**2 / 6)), -200))
    weights /= weights.sum(axis=0) + TINY**2
    terms = np.array([d**0, d, d * d + spread])
    weighted = terms * weights
    # With too few neighbours to decide a parabola, the slight stiffness leaves the point alone.
    normal = np.einsum("awk,bwk->kab", weighted, terms) + np.diag([TINY, 1e-9, 1e-7])
    return np.linalg.solve(normal, np.einsum("awk,jwk->kaj", weighted, means))
