"""Cut an outline into stretches that are sampled one by one, and choose a fine depth for each.

All that is decided about a stretch depends on it alone, so a border that two curves share comes out
the same in both.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, Ints, ranges
from ..base.refusal import Refusal
from ..base.tape import Tape
from ..base.tolerances import TINY
from ..options import MAX_DEPTH
from ..outline.stretches import Stretches, fixed_starts
from .way import FEW_EDGES, Way

# The fine points that are worked on at a time.
CHUNK = 2**17
# The most input points in a stretch.
LONGEST = 1024
# A stretch may exceed both to be this many spacings long. That keeps its edges equal to those of
# its neighbours.
SPACINGS = 400


class Layout(NamedTuple):
    """One entry per stretch in each array."""

    stretches: Stretches
    #: Its tolerance or spacing.
    lengths: Floats
    #: The depth at which its smooth curve is fine enough to be sampled.
    depths: Ints
    is_exact: Bools


def lay_out(way: Way, has_values: bool, leans: bool) -> Layout:
    """A stretch that `has_values` to watch, or that `leans`, needs points between its input's."""
    outline, options = way.outline, way.options
    if options.junctions:
        stretches = Stretches.refined(outline, way.kept_points(), fixed_starts(outline.batch))
        stretches = stretches.in_fixed_direction()
    else:
        stretches = Stretches.refined(outline, way.kept_points(), outline.batch.firsts)
    points = stretches.points
    tape = stretches.tape()
    # The edge from each point of a stretch to the next, whichever way it runs.
    edges = np.where(np.repeat(stretches.backwards, tape.sizes), np.roll(points, -1), points)
    bulges = outline.bulges[edges]
    bulges[tape.ends] = 0.0

    lengths = way.lengths(stretches, tape)
    bulge = np.maximum.reduceat(bulges, tape.starts)
    if outline.room is not None and not way.spacing:
        room = outline.room[edges]
        room[tape.ends] = np.inf
        lengths = np.minimum(lengths, np.minimum.reduceat(room, tape.starts))
    ratios = np.minimum(bulge / np.maximum(lengths, TINY**2), 1e100)
    # Each step quarters a bulge, and what is left of it must be a small part of the tolerance.
    if options.tolerance and ratios.max(initial=0) > 4**MAX_DEPTH / 8:
        finest = 8 * bulge.max() / 4**MAX_DEPTH
        unit = 10 ** np.floor(np.log10(finest))
        finest = (finest // unit + 1) * unit
        raise Refusal(f"tolerance is too small for edges this long: use {finest:.1g} or more")
    with_care = np.logical_or.reduceat(way.has_sharp_turns(bulges, edges), tape.starts)
    with_care |= stretches.edges <= FEW_EDGES
    depths = np.ceil(np.log2(way.fine_points(ratios, with_care) + 1)).clip(2, MAX_DEPTH)
    depths = np.maximum(depths.astype(np.int64), 5 * has_values)
    is_exact = way.exact_stretches(edges[tape.starts]) & (not leans)
    is_shortened = outline.is_shortened[edges]
    is_shortened[tape.ends] = False
    is_exact &= ~np.logical_or.reduceat(is_shortened, tape.starts)
    depths[is_exact] = 2

    owner, parts = _shortened(stretches, tape, np.minimum(CHUNK >> depths, LONGEST), way.spacing)
    return Layout(parts, lengths[owner], depths[owner], is_exact[owner])


def _shortened(
    stretches: Stretches, tape: Tape, most_edges: Ints, spacing: float | None
) -> tuple[Ints, Stretches]:
    """Cut long stretches into parts of about equal length.

    Returns the index of the stretch that each part comes from, and the parts.
    """
    steps = tape.steps()
    parts = -(-stretches.edges // most_edges)
    if spacing:
        parts = np.minimum(parts, tape.totals(steps) // (SPACINGS * spacing)).astype(int).clip(1)
    if (parts == 1).all():
        return np.arange(len(parts)), stretches
    owner = np.repeat(np.arange(len(parts)), parts)
    progress = tape.progress(steps)
    shares = ranges(0 * parts, parts) / parts[owner]
    wanted = tape.columns_at(progress, owner, shares - 1e-9)
    # Even edges must not depend on the direction, so they take the nearest point.
    cuts = (np.round(wanted) if spacing else np.ceil(wanted)).astype(np.int64)
    # Beside a long edge, a cut may be too far off to leave a full part.
    cuts = np.unique(cuts[abs(progress[cuts] - 2 * owner - shares) < 0.5 / parts[owner]])

    owner = tape.stretch_of(cuts)
    edges = np.minimum(np.append(cuts[1:], len(steps)), tape.ends[owner]) - cuts
    whole = stretches[owner]
    before = cuts - tape.starts[owner]
    first = whole.first + np.where(whole.backwards, whole.edges - before - edges, before)
    return owner, replace(whole, first=first, edges=edges)
