"""Clean a border that two curves share in the same way in both, so that no slivers open up.

The curves are cut where their shared borders end, and each part gets a direction that depends on
its shape alone. Both copies of a border are then the same input, and give the same result.
"""

from dataclasses import replace

import numpy as np

from ..base.arrays import Bools, offsets_of, ranges
from ..options import Options
from ..outline.outline import Outline
from ..outline.stretches import Stretches, fixed_starts
from .curves import Cleaned, clean_curves
from .kinds import Noise


def clean_border_by_border(
    outline: Outline, options: Options, is_designed: Bools, held: Bools, is_shared: Bools
) -> Cleaned:
    """`is_shared` has, per point, whether one of its edges is also part of another curve."""
    batch = outline.batch
    cuts = is_shared & outline.required & outline.inner
    starts = cuts.copy()
    is_ring = batch.cyclic[batch.sizes > 0]
    starts[batch.firsts[~is_ring]] = True
    starts[fixed_starts(batch)] |= ~batch.any(starts)[batch.sizes > 0]
    parts = Stretches.between(outline, starts)
    # The point at a cut is in both parts. Other stretches end where their curve has begun.
    ends_at_cut = cuts[parts.point(parts.edges)]
    sizes = parts.edges + ends_at_cut
    curves = parts.curve
    is_closed = batch.cyclic[curves] & ~ends_at_cut
    is_reversed = replace(parts, edges=sizes - ~is_closed).in_fixed_direction().backwards

    pieces = outline.take(batch.index(curves.repeat(sizes), ranges(parts.first, sizes)))
    pieces = replace(
        pieces, batch=replace(pieces.batch, offsets=offsets_of(sizes), cyclic=is_closed)
    )
    pieces.active[pieces.batch.lasts[ends_at_cut]] = False
    cleaned = clean_curves(pieces.reversed(is_reversed), options, is_designed[curves], held)
    pieces = cleaned.outline.reversed(is_reversed)

    # A reversed outline counts its origins down from zero, and may pass its curve's first point.
    source = outline.source
    curve = pieces.batch.per_point(curves)
    origins = pieces.origins + source.sizes[curve] * (pieces.origins < source.offsets[curve])
    kept = np.delete(np.arange(len(curve)), pieces.batch.lasts[ends_at_cut])
    kept = kept[np.argsort(origins[kept], kind="stable")]
    whole = replace(pieces, origins=origins).take(kept)
    offsets = offsets_of(np.bincount(curve[kept], minlength=len(batch.sizes)))
    whole = replace(whole, batch=replace(whole.batch, offsets=offsets, cyclic=batch.cyclic))
    corners = np.isin(whole.origins, outline.origins[cuts])
    corners |= np.isin(whole.origins, abs(cleaned.outline.origins[cleaned.corners]))

    noisiest = np.zeros_like(batch.sizes)
    by_height = np.lexsort(cleaned.noise[:2])
    noisiest[curves[by_height]] = by_height
    kind, height, step = cleaned.noise
    noise = Noise(kind[noisiest], height[noisiest], step[noisiest])
    return Cleaned(whole, corners, noise, np.unique(abs(cleaned.spikes)))
