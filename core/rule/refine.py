"""Carry out a plan, one block of pieces at a time."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Ints, column_lengths, offsets_of, ranges
from .places import Places
from .plan import Pieces, Plan, block_size
from .steering import steer
from .steps import subdivide_tape
from .tape import Tape

# From this many new points on, a second thread pays for itself.
THREADED_POINTS = 500_000

#: Told, on the caller's thread, how many more points are done.
Advance = Callable[[int], None]


def refine(
    plan: Plan,
    places: Places | None = None,
    advance: Advance | None = None,
    dtype: type = np.float64,
) -> NDArray:
    """The new points, stored as `dtype`. `places`, if given, is filled in."""
    batch, pieces = plan.outline.batch, plan.pieces
    result: NDArray = np.empty((plan.offsets[-1], batch.points.shape[1]), dtype)

    copies = pieces[pieces.size == 1]
    sources = batch.offsets[copies.curve] + copies.first
    result[copies.target] = batch.points[sources]
    if places:
        places.edge[copies.target] = sources
    if advance:
        advance(len(sources))

    runs = pieces[pieces.size > 1]
    block_of_run = offsets_of(runs.size)[:-1] // block_size(batch, plan.options)
    bounds = [*np.flatnonzero(np.diff(block_of_run, prepend=-1)), len(block_of_run)]
    blocks = [runs[start:stop] for start, stop in pairwise(bounds)]

    # Blocks write to separate rows, and NumPy lets go of the interpreter while it computes.
    threaded = len(result) >= THREADED_POINTS and (os.cpu_count() or 1) > 1
    with ThreadPoolExecutor(max_workers=2) as pool:
        work = partial(_refine_block, plan, result, places)
        for count in pool.map(work, blocks) if threaded else map(work, blocks):
            if advance:
                advance(count)
    return result


def _refine_block(plan: Plan, result: NDArray, places: Places | None, runs: Pieces) -> int:
    """Fill in the rows of these runs, and return how many they are."""
    outline = plan.outline
    drawn = outline.drawn[outline.batch.index(runs.curve, runs.first)]
    if drawn.any():
        _fill_drawn(plan, result, places, runs[drawn])
    if not drawn.all():
        _fill_by_rule(plan, result, places, runs[~drawn])
    return int(runs.count.sum())


def _fill_drawn(plan: Plan, result: NDArray, places: Places | None, runs: Pieces) -> None:
    batch = plan.outline.batch
    edges = batch.index(runs.curve, runs.first)
    cubics = plan.outline.cubics(edges)
    points = cubics.at(np.linspace(0, 1, (1 << plan.options.depth) + 1))
    points[:, -1] = cubics.end
    owners, steps = np.repeat(np.arange(len(edges)), runs.count), ranges(runs.skip, runs.count)
    targets = _select(runs.target, runs.count)
    result[targets] = points[owners, steps]
    if places:
        beyond, fraction = np.divmod(steps / (1 << plan.options.depth), 1)
        places.edge[targets] = np.where(beyond, batch.after(edges)[owners], edges[owners])
        places.fraction[targets] = fraction


def _fill_by_rule(plan: Plan, result: NDArray, places: Places | None, runs: Pieces) -> None:
    batch = plan.outline.batch
    curves = np.repeat(runs.curve, runs.size)
    laps, indices = np.divmod(ranges(runs.first, runs.size), batch.sizes[curves])
    sources = batch.offsets[curves] + indices
    offsets = offsets_of(runs.size)

    # One row per coordinate. Two spare columns give even the shortest run a stencil.
    columns = batch.points.shape[1]
    points = np.zeros((columns + bool(places), len(sources) + 2))
    points[:columns, :-2] = batch.points.take(sources, axis=0).T
    if places:
        points[-1, :-2] = _arc_lengths(points[: batch.dims, :-2], offsets)

    tape = Tape(points, offsets[:-1], offsets[1:] - 1, batch.dims, measured=bool(places))
    fine = subdivide_tape(tape, plan.options)
    if plan.outline.guides and plan.options.depth:
        steer(fine, plan.outline, sources[tape.starts], sources[tape.ends - 1], plan.options)
    wanted, targets = _select(fine.starts + runs.skip, runs.count), _select(runs.target, runs.count)
    for column in range(columns):
        result[:, column][targets] = fine.points[column][wanted]

    if places:
        # Arc length rode along with the points, so it tells where on the input each one lies.
        along = np.interp(fine.points[-1][wanted], points[-1, :-2], np.arange(len(sources)))
        starts, ends = np.repeat(offsets[:-1], runs.count), np.repeat(offsets[1:] - 1, runs.count)
        along.clip(starts, ends, out=along)
        edges = along.astype(np.int64)
        places.edge[targets], places.lap[targets] = sources[edges], laps[edges]
        places.fraction[targets] = along - edges


def _arc_lengths(points: Floats, offsets: Ints) -> Floats:
    """Strictly increasing distances along the tape, on which every run has about length 1."""
    sizes = np.diff(offsets)
    steps = column_lengths(np.diff(points, prepend=points[:, :1]))
    steps[offsets[:-1]] = 0.0
    steps /= np.repeat(np.add.reduceat(steps, offsets[:-1]), sizes)
    return np.cumsum(np.maximum(steps, 1e-10))


def _select(starts: Ints, counts: Ints) -> slice | Ints:
    """An index for these ranges: a slice, which copies faster, if there is no gap between them."""
    stop = starts[-1] + counts[-1]
    return slice(starts[0], stop) if stop - starts[0] == counts.sum() else ranges(starts, counts)
