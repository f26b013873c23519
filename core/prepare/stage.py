"""From the input to its outline, step by step."""

from dataclasses import replace

import numpy as np

from ..arrays import Bools, group_sums, row_lengths
from ..batch import Batch
from ..options import Options
from .corners import find_corners, round_corners
from .doubled import survivors
from .outline import Outline


def find_outline(batch: Batch, options: Options, selected: Bools | None) -> Outline:
    outline = _distinct_points(batch, options, selected)
    if options.rule == "arcs":
        outline = _pin_empty_edges(outline)
    if options.corner_angle is not None:
        corners = find_corners(outline.batch, options.corner_angle)
        rounded = corners & ~outline.pinned
        outline = replace(outline, pinned=outline.pinned | corners)
        if options.corner_radius and rounded.any():
            outline = round_corners(outline, rounded, options.corner_radius)
    return outline


def fewest_open_points(options: Options) -> int:
    """Trimming turns n points into 6 + 2^depth (n - 6), and a curve needs two."""
    return 6 - (4 >> options.depth) if options.trims else 2


def _distinct_points(batch: Batch, options: Options, selected: Bools | None) -> Outline:
    """Merges doubled points, and leaves alone the curves that then have too few."""
    if selected is None:
        selected = np.ones(len(batch.points), dtype=bool)
    active = batch.edges_between(selected) & (options.depth > 0)
    kept, real = np.ones_like(active), active
    if options.merges:
        kept, real = survivors(batch, active, options)

    sizes = group_sums(kept, batch.offsets)
    refined = group_sums(real, batch.offsets) > 0
    refined &= sizes >= np.where(batch.cyclic, 3, fewest_open_points(options))
    untouched = batch.per_point(~refined)
    kept |= untouched
    outline = Outline(batch.subset(kept), np.flatnonzero(kept), (active & ~untouched)[kept], kept)
    return replace(outline, pinned=~outline.inner)


def _pin_empty_edges(outline: Outline) -> Outline:
    """Points that only part in a shape key have no direction between them."""
    batch = outline.batch
    if batch.points.shape[1] == batch.dims:
        return outline
    lengths = row_lengths(batch.edges)
    empty = lengths <= 1e-6 * np.maximum(batch.preceding(lengths), batch.following(lengths))
    return replace(outline, pinned=outline.pinned | empty | batch.preceding(empty))
