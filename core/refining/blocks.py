"""Cut an outline into stretches that can be refined on their own.

Curves are cut at pinned points, at their first point, and often enough to bound the working memory.
Beyond a cut that is not pinned a stretch borrows a few neighbours, whose share of the result is
thrown away. So a rule sees only open stretches with pinned ends, whether a curve is closed,
trimmed, long or full of corners.
"""

import os
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numpy as np

from ..base.arrays import Ints, offsets_of
from ..options import Options
from ..outline.outline import Outline
from ..outline.stretches import Stretches

# How many new points are worked on at a time. Working memory is a few blocks' worth, so a result
# is cut into at least FEWEST_BLOCKS, unless they would be too small to be fast.
BLOCK_POINTS = (2**14, 2**19)
FEWEST_BLOCKS = 4
# A rule by tangents needs its memory per input point, so its blocks are counted in those.
TANGENTS_BLOCK = 2**14

Done = TypeVar("Done")


def block_size(outline: Outline, options: Options) -> int:
    """How many input points are worked on at a time: always enough that borrowing is cheap."""
    least, most = (points >> options.depth for points in BLOCK_POINTS)
    share = (
        TANGENTS_BLOCK
        if options.rule_facts.has_handles
        else -(-len(outline.active) // FEWEST_BLOCKS)
    )
    return max(min(max(share, least), most), 8 * options.reach)


def in_blocks(stretches: Stretches, chosen: Ints, size: int) -> list[Ints]:
    """The `chosen` stretches, in groups of about `size` input points."""
    before = offsets_of(stretches.edges[chosen] + 1)[:-1]
    return np.split(chosen, np.flatnonzero(np.diff(before // size)) + 1)


def each_block(work: Callable[[Ints], Done], blocks: list[Ints], threaded: bool) -> Iterator[Done]:
    """What `work` returns for each block, in order.

    Blocks write to separate rows, and NumPy lets go of the interpreter while it computes.
    """
    if threaded and (os.cpu_count() or 1) > 1:
        with ThreadPoolExecutor(max_workers=2) as pool:
            yield from pool.map(work, blocks)
    else:
        yield from map(work, blocks)


def cut_for_refining(outline: Outline, options: Options) -> tuple[Stretches, Ints, Ints]:
    """The stretches, and for each how many of its new points are skipped, and how many kept."""
    cuts = outline.pinned.copy()
    cuts[outline.batch.firsts] = True
    cuts[:: block_size(outline, options)] = True
    own = Stretches.between(outline, cuts)
    stretches, lead, trail = own.widened(options.reach)

    scale = 1 << options.depth
    skip = lead * scale
    stop = (lead + own.edges) * scale
    if not options.passes_through:
        # The published closed curve starts half-way along an edge, so free cuts fall there.
        # A pinned point is one more than the points of the edges.
        skip += np.where(lead > 0, scale // 2, 0)
        stop += np.where(trail > 0, scale // 2, ~outline.has_cubic[cuts])

    # An edge that is not refined gives its first point.
    active = outline.active[cuts]
    count = np.where(active, stop - skip, 1)
    # A stretch holds its end point anyway. Letting it write that too leaves no holes in a block.
    handed_over = active[:-1] & ~active[1:] & (own.curve[:-1] == own.curve[1:])
    count[:-1] += handed_over
    count[1:] -= handed_over
    if options.trims_ends:
        skip, count = _trimmed(stretches, skip, count, options.depth)
    return stretches, skip, count


def curve_offsets(stretches: Stretches, count: Ints) -> Ints:
    """Where each curve starts in the result, followed by the total."""
    curves = len(stretches.outline.batch.sizes)
    return offsets_of(np.bincount(stretches.curve, count, curves).astype(np.int64))


def _trimmed(stretches: Stretches, skip: Ints, count: Ints, depth: int) -> tuple[Ints, Ints]:
    """`skip` and `count` without the points that the end rule affects, up to the first corner."""
    outline, curve = stretches.outline, stretches.curve
    starts = offsets_of(count)[:-1]
    bounds = curve_offsets(stretches, count)
    ruled = outline.batch.any(outline.active & ~outline.has_cubic)
    margin = np.where(ruled & ~outline.batch.cyclic, (5 << depth) // 2 - 2, 0)
    low = bounds[:-1] + margin
    high = bounds[1:] - margin

    at_corner = (skip == 0) & (stretches.first > 0) & outline.active[stretches.point()]
    np.minimum.at(low, curve[at_corner], starts[at_corner])
    np.maximum.at(high, curve[at_corner], starts[at_corner] + 1)

    new_starts = np.maximum(starts, low[curve])
    stops = np.minimum(starts + count, high[curve])
    return skip + new_starts - starts, np.maximum(stops - new_starts, 0)
