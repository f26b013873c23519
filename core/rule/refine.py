"""The smooth curve by depth, one block of stretches at a time."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Ints, offsets_of, ranges
from ..options import Options
from ..prepare.heights import height_columns
from ..prepare.outline import Outline
from ..tape import Tape
from ..trace import Trace
from .cutting import block_size, curve_offsets, cut
from .heights import set_heights
from .steering import steer
from .steps import subdivide_tape

# From this many new points on, a second thread pays for itself.
THREADED_POINTS = 500_000

#: Told, on the caller's thread, how many more points are done.
Advance = Callable[[int], None]


class Refiner:
    def __init__(self, outline: Outline, options: Options) -> None:
        self._outline, self._options = outline, options
        self._stretches, self._skip, self._count = cut(outline, options)
        self._targets = offsets_of(self._count)
        #: Where each curve starts in the result, followed by the total.
        self.offsets = curve_offsets(self._stretches, self._count)

    def refine(
        self, trace: Trace | None = None, advance: Advance | None = None, dtype: type = np.float64
    ) -> NDArray:
        """The new points, stored as `dtype`. `trace`, if given, is filled in."""
        outline, firsts, wanted = self._outline, self._stretches.point(), self._count > 0
        result: NDArray = np.empty((self.offsets[-1], outline.batch.points.shape[1]), dtype)

        copied = np.flatnonzero(wanted & ~outline.active[firsts])
        result[self._targets[copied]] = outline.batch.points[firsts[copied]]
        if trace:
            trace.edge[self._targets[copied]] = firsts[copied]
        if advance:
            advance(len(copied))

        refined = np.flatnonzero(wanted & outline.active[firsts])
        before = offsets_of(self._stretches.edges[refined] + 1)[:-1]
        blocks = np.split(
            refined, np.flatnonzero(np.diff(before // block_size(outline, self._options))) + 1
        )
        # Blocks write to separate rows, and NumPy lets go of the interpreter while it computes.
        threaded = len(result) >= THREADED_POINTS and (os.cpu_count() or 1) > 1
        with ThreadPoolExecutor(max_workers=2) as pool:
            work = partial(self._fill, result, trace)
            for count in pool.map(work, blocks) if threaded else map(work, blocks):
                if advance:
                    advance(count)
        return result

    def _fill(self, result: NDArray, trace: Trace | None, block: Ints) -> int:
        """Fill in the rows of these stretches, and return how many they are."""
        drawn = self._outline.drawn[self._stretches.point(0, block)]
        if drawn.any():
            self._fill_drawn(result, trace, block[drawn])
        if not drawn.all():
            self._fill_by_rule(result, trace, block[~drawn])
        return int(self._count[block].sum())

    def _fill_drawn(self, result: NDArray, trace: Trace | None, block: Ints) -> None:
        """Each of these stretches is one edge."""
        edges, count = self._stretches.point(0, block), self._count[block]
        cubics, scale = self._outline.cubics(edges), 1 << self._options.depth
        points = cubics.at(np.linspace(0, 1, scale + 1))
        points[:, -1] = cubics.end
        owners, steps = np.repeat(np.arange(len(edges)), count), ranges(self._skip[block], count)
        targets = _select(self._targets[block], count)
        result[targets] = points[owners, steps]
        if trace:
            beyond, trace.fraction[targets] = np.divmod(steps / scale, 1)
            ends = self._outline.batch.after(edges)
            trace.edge[targets] = np.where(beyond, ends[owners], edges[owners])

    def _fill_by_rule(self, result: NDArray, trace: Trace | None, block: Ints) -> None:
        stretches, count, options = self._stretches[block], self._count[block], self._options
        tape, sources = stretches.tape(), stretches.points
        if options.heights:
            tape = replace(tape, dims=2)
        distances = _distances(tape) if trace or options.heights else None
        # Arcs is only given the headings at joins. Beside fillets and shapes it is steered.
        headings = stretches.headings(only_at_stops=options.rule == "arcs")
        fine = subdivide_tape(tape, distances, headings, options)
        if self._outline.guides and options.depth:
            steer(fine, self._outline, sources[tape.starts], sources[tape.ends - 1], options)
        if options.heights and distances is not None:
            rows = height_columns(self._outline.batch)
            set_heights(fine, tape, rows, distances, stretches.headings(), options)

        wanted = _select(fine.starts + self._skip[block], count)
        targets = _select(self._targets[block], count)
        for row in range(len(tape.points)):
            result[:, row][targets] = fine.points[row][wanted]

        if trace and distances is not None:
            # The distance rode along with the points, so it tells where on the input each one lies.
            along = np.interp(fine.points[-1][wanted], distances, np.arange(len(sources)))
            along.clip(np.repeat(tape.starts, count), np.repeat(tape.ends, count), out=along)
            edges = along.astype(np.int64)
            sizes = np.repeat(self._outline.batch.sizes[stretches.curve], tape.sizes)
            laps = ranges(stretches.first, tape.sizes) // sizes
            trace.edge[targets], trace.lap[targets] = sources[edges], laps[edges]
            trace.fraction[targets] = along - edges


def _distances(tape: Tape) -> Floats:
    """Strictly increasing along the tape, on which every stretch has about length 1."""
    steps = tape.steps()
    return np.cumsum(np.maximum(steps / np.repeat(tape.totals(steps), tape.sizes), 1e-10))


def _select(starts: Ints, counts: Ints) -> slice | Ints:
    """An index for these ranges: a slice, which copies faster, if there is no gap between them."""
    stop = starts[-1] + counts[-1]
    return slice(starts[0], stop) if stop - starts[0] == counts.sum() else ranges(starts, counts)
