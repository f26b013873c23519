"""Cut a batch into pieces that can be refined on their own, and lay out the result.

A piece runs from one cut to the next. Curves are cut at pinned points, at their first point, and
often enough to bound the working memory. Beyond a cut that is not pinned a piece borrows a few
neighbours, whose share of the result is thrown away. So the steps see only open runs with pinned
ends, whether a curve is closed, trimmed, long or full of corners.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Bools, Ints, group_sums, offsets_of
from ..batch import Batch
from ..options import Options
from ..prepare.outline import Outline
from ..prepare.stage import Extras, find_outline

MAX_POINTS = 50_000_000
# How far, in input points, the influence of a pinned end reaches.
HALO = 4
# How many new points are worked on at a time. Working memory is a few blocks' worth, so a result
# is cut into at least FEWEST_BLOCKS, unless they would be too small to be fast.
BLOCK_POINTS = (2**14, 2**19)
FEWEST_BLOCKS = 4
# The Arcs rule needs its memory per input point, so its blocks are counted in those.
ARCS_BLOCK = 2**14


@dataclass(frozen=True)
class Pieces:
    """One entry per piece in each array."""

    curve: Ints
    #: Where the run starts in its curve, borrowed points included; negative before a closed
    #: curve's first point.
    first: Ints
    #: Input points in the run.
    size: Ints
    #: `count` new points, from the run's `skip`-th on, go to the result at `target`.
    skip: Ints
    count: Ints
    target: Ints

    def __getitem__(self, key: slice | Bools) -> "Pieces":
        return Pieces(*(values[key] for values in vars(self).values()))

    def offsets(self, batch: Batch) -> Ints:
        """Where each curve of `batch` starts in the result, followed by the total."""
        return offsets_of(np.bincount(self.curve, self.count, len(batch.sizes)).astype(np.int64))


@dataclass(frozen=True)
class Plan:
    """All that is known about a result before any new point is computed."""

    source: Batch
    options: Options
    outline: Outline
    #: A piece of size 1 is a point that is copied as it is.
    pieces: Pieces
    #: Where each curve starts in the result, followed by the total.
    offsets: Ints


def make_plan(batch: Batch, options: Options, extras: Extras | None = None) -> Plan:
    return plan_outline(batch, find_outline(batch, options, extras or Extras()), options)


def plan_outline(source: Batch, outline: Outline, options: Options) -> Plan:
    pieces = _cut(outline, options)
    if options.trims:
        pieces = _trim(pieces, outline, options)
    return Plan(source, options, outline, pieces[pieces.count > 0], pieces.offsets(outline.batch))


def estimate_size(sizes: Ints, cyclic: Bools, options: Options) -> int:
    """The size of the result if whole curves are refined and have no corners or doubled points."""
    scale = 1 << options.depth
    if options.trims:
        open_sizes = np.maximum(6 + scale * (sizes - 6), 0)
    else:
        open_sizes = (sizes - 1) * scale + (1 if options.through else 2)
    refined = np.where(cyclic, sizes * scale, open_sizes)
    return int(np.where(sizes >= 2 + cyclic, refined, sizes).sum())


def check_size(points: int, options: Options) -> None:
    if points > MAX_POINTS:
        length = "spacing" if options.spacing else "tolerance"
        cure = f"Raise the {length}" if options.samples else "Lower the depth"
        raise ValueError(
            f"too many points: the result would have {points:,}, and the limit is "
            f"{MAX_POINTS:,}. {cure}"
        )


def block_size(batch: Batch, options: Options) -> int:
    """How many input points are worked on at a time: always enough that borrowing is cheap."""
    least, most = (points >> options.depth for points in BLOCK_POINTS)
    share = ARCS_BLOCK if options.rule == "arcs" else -(-len(batch.points) // FEWEST_BLOCKS)
    return max(min(max(share, least), most), 8 * HALO)


def halos(outline: Outline, curve: Ints, start: Ints, end: Ints) -> tuple[Ints, Ints]:
    """How many points pieces borrow before and after them: outwards, as far as the next pin."""
    batch, lead, trail = outline.batch, np.zeros_like(curve), np.zeros_like(curve)
    for _ in range(HALO):
        lead += ~outline.pinned.take(batch.index(curve, start - lead))
        trail += ~outline.pinned.take(batch.index(curve, end + trail))
    return lead, trail


def _cut(outline: Outline, options: Options) -> Pieces:
    batch, pinned = outline.batch, outline.pinned
    is_cut = pinned.copy()
    is_cut[batch.firsts] = True
    is_cut[:: block_size(batch, options)] = True
    cuts: Ints = np.flatnonzero(is_cut)
    curve = batch.curve_of(cuts)
    base = batch.offsets[curve]
    start: Ints = cuts - base
    end: Ints = np.append(cuts[1:], len(pinned)) - base

    lead, trail = halos(outline, curve, start, end)
    scale = 1 << options.depth
    skip, stop = lead * scale, (lead + end - start) * scale
    if not options.through:
        # The published closed curve starts half-way along an edge, so free cuts fall there.
        # A pinned point is one more than the points of the edges.
        skip += np.where(lead > 0, scale // 2, 0)
        stop += np.where(trail > 0, scale // 2, ~outline.drawn[cuts])

    active = outline.active[cuts]
    size = np.where(active, lead + end - start + trail + 1, 1)
    count = np.where(active, stop - skip, 1)
    # A run holds its end point anyway. Letting it write that too leaves no holes in a block.
    handed_over = active[:-1] & ~active[1:] & (curve[:-1] == curve[1:])
    count[:-1] += handed_over
    count[1:] -= handed_over
    return Pieces(curve, start - lead, size, skip, count, offsets_of(count)[:-1])


def _trim(pieces: Pieces, outline: Outline, options: Options) -> Pieces:
    """Drop the points that depend on the end rule, but nothing beyond a corner."""
    batch = outline.batch
    starts, stops = pieces.target, pieces.target + pieces.count
    bounds = pieces.offsets(batch)
    ruled = group_sums(outline.active & ~outline.drawn, batch.offsets) > 0
    margin = np.where(ruled & ~batch.cyclic, (5 << options.depth) // 2 - 2, 0)
    low, high = bounds[:-1] + margin, bounds[1:] - margin

    at_corner = (pieces.skip == 0) & (pieces.first > 0) & (pieces.size > 1)
    np.minimum.at(low, pieces.curve[at_corner], starts[at_corner])
    np.maximum.at(high, pieces.curve[at_corner], starts[at_corner] + 1)

    new_starts = np.maximum(starts, low[pieces.curve])
    count = np.maximum(np.minimum(stops, high[pieces.curve]) - new_starts, 0)
    skip = pieces.skip + new_starts - starts
    return replace(pieces, skip=skip, count=count, target=offsets_of(count)[:-1])
