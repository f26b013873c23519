"""The smooth curve by depth.

The outline is cut into stretches, and those are worked on in blocks of a bounded size. Each block
is laid on a tape, refined by the rule, and written straight to its rows of the result.
"""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray

from ..base.arrays import Ints, offsets_of, ranges
from ..options import Options
from ..outline.outline import Outline
from .blocks import block_size, curve_offsets, cut_for_refining, each_block, in_blocks
from .by_rule import refine_by_rule
from .trace import Trace

# From this many new points on, a second thread pays for itself.
THREADED_POINTS = 500_000

#: Told, on the caller's thread, how many more points are done.
Advance = Callable[[int], None]


class Refiner:
    """Knows the size of the result as soon as it is made, and computes it on request."""

    def __init__(self, outline: Outline, options: Options) -> None:
        self._outline, self._options = outline, options
        self._stretches, self._skip, self._count = cut_for_refining(outline, options)
        self._targets = offsets_of(self._count)
        #: Where each curve starts in the result, followed by the total.
        self.offsets = curve_offsets(self._stretches, self._count)

    def refine(
        self, trace: Trace | None = None, advance: Advance | None = None, dtype: type = np.float64
    ) -> NDArray:
        """The new points, stored as `dtype`. `trace`, if given, is filled in."""
        outline = self._outline
        firsts = self._stretches.point()
        wanted = self._count > 0
        result: NDArray = np.empty((self.offsets[-1], outline.batch.points.shape[1]), dtype)

        copied = np.flatnonzero(wanted & ~outline.active[firsts])
        result[self._targets[copied]] = outline.batch.points[firsts[copied]]
        if trace:
            trace.edge[self._targets[copied]] = firsts[copied]
        if advance:
            advance(len(copied))

        refined = np.flatnonzero(wanted & outline.active[firsts])
        blocks = in_blocks(self._stretches, refined, block_size(outline, self._options))
        work = partial(self._fill, result, trace)
        for count in each_block(work, blocks, threaded=len(result) >= THREADED_POINTS):
            if advance:
                advance(count)
        return result

    def _fill(self, result: NDArray, trace: Trace | None, block: Ints) -> int:
        """Fill in the rows of these stretches, and return how many they are."""
        has_cubic = self._outline.has_cubic[self._stretches.point(0, block)]
        if has_cubic.any():
            self._fill_from_cubics(result, trace, block[has_cubic])
        if not has_cubic.all():
            self._fill_by_rule(result, trace, block[~has_cubic])
        return int(self._count[block].sum())

    def _fill_from_cubics(self, result: NDArray, trace: Trace | None, block: Ints) -> None:
        """Each of these stretches is one edge with a given cubic."""
        edges = self._stretches.point(0, block)
        count = self._count[block]
        cubics = self._outline.cubics(edges)
        scale = 1 << self._options.depth
        points = cubics.at(np.linspace(0, 1, scale + 1))
        points[:, -1] = cubics.end
        owners = np.repeat(np.arange(len(edges)), count)
        steps = ranges(self._skip[block], count)
        targets = _index_of_ranges(self._targets[block], count)
        result[targets] = points[owners, steps]
        if trace:
            beyond, trace.fraction[targets] = np.divmod(steps / scale, 1)
            ends = self._outline.batch.after(edges)
            trace.edge[targets] = np.where(beyond, ends[owners], edges[owners])

    def _fill_by_rule(self, result: NDArray, trace: Trace | None, block: Ints) -> None:
        stretches, count = self._stretches[block], self._count[block]
        tape, fine = refine_by_rule(stretches, self._options, traced=trace is not None)
        sources = stretches.points

        wanted = _index_of_ranges(fine.starts + self._skip[block], count)
        targets = _index_of_ranges(self._targets[block], count)
        for row in range(result.shape[1]):
            result[:, row][targets] = fine.points[row][wanted]

        if trace:
            # The distance that was carried along tells where on the input each one lies.
            distances = tape.points[-1, : len(sources)]
            along = np.interp(fine.points[-1][wanted], distances, np.arange(len(sources)))
            along.clip(np.repeat(tape.starts, count), np.repeat(tape.ends, count), out=along)
            edges = along.astype(np.int64)
            sizes = np.repeat(self._outline.batch.sizes[stretches.curve], tape.sizes)
            laps = ranges(stretches.first, tape.sizes) // sizes
            trace.edge[targets], trace.lap[targets] = sources[edges], laps[edges]
            trace.fraction[targets] = along - edges


def _index_of_ranges(starts: Ints, counts: Ints) -> slice | Ints:
    """An index for these ranges: a slice, which copies faster, if there is no gap between them."""
    stop = starts[-1] + counts[-1]
    return slice(starts[0], stop) if stop - starts[0] == counts.sum() else ranges(starts, counts)
