"""The faults of a recording that are no noise: points far off, the tangle of a stop, and gaps."""

import numpy as np

from ..base.arrays import Bools, Floats, group_quantiles, ranges
from ..base.vectors import diameters, distances_to_edges, row_dots, row_lengths, unit_rows
from ..outline.doubled import merge
from ..outline.outline import Outline
from .kinds import HAS_GLITCHES, Noise

# A spike is at least this far off, over the edge that would replace it.
SPIKE_HEIGHT = 0.8
# It is this many times as far off as the noise, and as its neighbours are without it.
SPIKE_CONTRAST = 4.0
# So many wild fixes may follow each other.
WIDEST_SPIKE = 3
# On a line without noise, it has to be this many times as far off.
CLEAN_FACTOR = 2.5
# The cosine within which the line goes on the same way before and after a spike.
SAME_COURSE = 0.7
# The edges beside a spike lie between these shares of the edge that would replace it.
SPIKE_EDGES = (0.2, 2.0)
# A stop is looked for in each run of this many edges.
STOP_EDGES = 7
# The run must have so many sharp turns.
STOP_TURNS = 3
# A turn is sharp from this angle on.
STOP_ANGLE = np.radians(80)
# The run gets no further than this share of its length.
STOP_PROGRESS = 0.5
# No edge of a stop is over this many times as long as its typical one.
STOP_EDGE = 3.0
# A stop spreads by less than this for each of its points, in steps.
STOP_DRIFT = 1 / 6
# The greatest width of a stop, in steps.
STOP_WIDTH = 4.0
# The same in its own edges, if that is more.
STOP_WIDTH_IN_EDGES = 15.0
# A wider tangle whose edges are below this share of a step is a slow walk, and is only thinned.
SLOW_EDGE = 0.6
# A gap is this many times as long as a typical step, and as each edge beside it.
GAP = 6.0


def without_wild_fixes(outline: Outline, noise: Noise, held: Bools) -> Outline:
    """A recording without its spikes, and without the fixes at its ends that lie far off.

    `held` has, per input point, whether it must stay even if it is an end.
    """
    curves = HAS_GLITCHES[noise.kind]
    for width in range(1, WIDEST_SPIKE + 1):
        outline = outline.keep(~find_spikes(outline, curves, noise.height, width))
        # On a ring, several points that stand out together are a tooth of a drawing.
        curves = curves & ~outline.batch.cyclic
    return _without_wild_ends(outline, noise, curves, held) if curves.any() else outline


def _without_wild_ends(outline: Outline, noise: Noise, curves: Bools, held: Bools) -> Outline:
    """Drop the few fixes that a gap cuts off from the rest."""
    batch = outline.batch
    sources = abs(outline.origins).astype(np.int64)
    lengths = row_lengths(batch.edges)
    is_wild = np.zeros_like(outline.active)
    may_go = batch.per_point(curves & (batch.sizes > 4 * WIDEST_SPIKE)) & ~held[sources]
    usual = batch.per_point(np.maximum(noise.step, noise.height))
    for ends, inward in zip(batch.open_ends, (1, -1), strict=True):
        ends = ends[may_go[ends] & outline.source.is_end(sources[ends])]
        points = ends + inward * np.arange(WIDEST_SPIKE + 2)[:, None]
        edges = points - (inward < 0)
        beyond = np.maximum(lengths[edges[1:-1]], lengths[edges[2:]])
        is_gap = lengths[edges[:-2]] > GAP * np.maximum(beyond, usual[ends])
        is_free = outline.active[edges] & (~outline.required[points] | (points == ends))
        is_gap &= np.logical_and.accumulate(is_free[:-2])
        is_wild[points[:-2]] = np.logical_or.accumulate(is_gap[::-1])[::-1]
    outline = outline.keep(~is_wild)
    return outline.keep_straight(~outline.batch.edges_between())


def find_spikes(outline: Outline, curves: Bools, noise_height: Floats, width: int = 1) -> Bools:
    """Per point of these `curves`: whether it is one of `width` in a row that leave a dense line.

    The line must then go on as before.
    """
    if not curves.any():
        return np.zeros_like(outline.active)
    batch = outline.batch
    height = outline.batch.per_point(noise_height)
    is_noisy = height > 0
    near = batch.around(range(-3, width + 3))
    # The three points on each side of the run that starts at each point.
    run = near[3:-3]
    sides = np.vstack([near[:3], near[-3:]])
    at = dict(zip((-3, -2, -1, 1, 2, 3), batch.positions[sides], strict=True))
    gap = row_lengths(at[1] - at[-1])
    off = np.min([distances_to_edges(batch.positions[each], at[-1], at[1]) for each in run], axis=0)
    others = np.maximum(
        distances_to_edges(at[-1], at[-2], at[1]), distances_to_edges(at[1], at[-1], at[2])
    )
    edges = np.array([row_lengths(at[step + 1] - at[step]) for step in (-3, -2, 1, 2)])
    # A tooth of a drawn outline has long edges beside it. Near an end, some edges are missing.
    is_dense = edges.max(axis=0) < SPIKE_EDGES[1] * gap
    is_dense &= (edges <= SPIKE_EDGES[0] * gap * 2 / (width + 1)).sum(axis=0) <= 1
    course = unit_rows(at[1] - at[-1])
    for edge in (at[-1] - at[-2], at[2] - at[1]):
        is_dense &= row_dots(unit_rows(edge), course) > SAME_COURSE
    # In a stop, neighbours may lie anywhere, but a noisy line has no drawn teeth to lose.
    is_dense |= is_noisy & (width == 1) & (edges.max(axis=0) < off / 2)
    is_far = off > SPIKE_HEIGHT * gap * np.where(is_noisy, 1, CLEAN_FACTOR)
    starts = is_dense & is_far & (off > SPIKE_CONTRAST * np.maximum(others, height))
    starts &= batch.per_point(curves) & ~(outline.pinned | outline.required)[run].any(axis=0)
    spikes = np.zeros_like(starts)
    spikes[run[:, starts]] = True
    return spikes


def without_stops(outline: Outline, noise: Noise) -> Outline:
    """On a noisy curve, each stop becomes one point at its middle."""
    batch = outline.batch
    positions = outline.batch.positions
    step = batch.per_point(noise.step)
    lengths = row_lengths(batch.edges) * outline.active
    is_sharp = (outline.turns() > STOP_ANGLE) & outline.inner
    is_sharp &= batch.per_point(noise.has(HAS_GLITCHES))
    if not is_sharp.any():
        return outline
    ahead = batch.around(range(STOP_EDGES + 1))
    progress = row_lengths(positions[ahead[-1]] - positions)
    # A hairpin gets nowhere either, but it turns only once, and its edges are as long as ever.
    is_tangled = is_sharp[ahead].sum(axis=0) >= STOP_TURNS
    walked = np.minimum(lengths[ahead[:-1]].sum(axis=0), STOP_EDGES * step)
    is_tangled &= progress < STOP_PROGRESS * walked
    parked = np.zeros_like(is_sharp)
    parked[ahead[:-1, is_tangled]] = True
    # The edges into a stop and out of it are those of the moving line.
    tangle_edge = batch.per_point(group_quantiles(lengths, batch.offsets, 0.5, parked))
    parked &= outline.active & (lengths < np.maximum(STOP_EDGE * tangle_edge, step / 2))
    if not parked.any():
        return outline

    # A tangle that gets far for its points is a slow walk, or with long edges a ragged shape.
    starts = np.flatnonzero(
        ~batch.preceding(parked) | np.isin(np.arange(len(parked)), batch.firsts)
    )
    sizes = np.diff(starts, append=len(parked))
    extent = diameters(positions, starts)
    wanders = (extent / sizes).repeat(sizes) > STOP_DRIFT * step
    wanders |= extent.repeat(sizes) > np.maximum(
        STOP_WIDTH * step, STOP_WIDTH_IN_EDGES * tangle_edge
    )
    is_slow = tangle_edge < SLOW_EDGE * step
    parked &= ~wanders | (is_slow & (ranges(0 * sizes, sizes) % STOP_EDGES < STOP_EDGES - 1))
    return merge(outline, parked, centred=True)


def gap_ends(outline: Outline, noise: Noise) -> Bools:
    """Per point: whether a noisy line breaks off or resumes there, as at the ends of a tunnel.

    The short edges beside a gap say little about its direction, and would swing it wide.
    """
    batch = outline.batch
    lengths = row_lengths(outline.batch.edges) * outline.active
    beside = np.maximum(batch.preceding(lengths), batch.following(lengths))
    gaps = lengths > GAP * np.maximum(beside, batch.per_point(noise.step))
    gaps &= batch.per_point(noise.has(HAS_GLITCHES))
    ends: Bools = (gaps | batch.preceding(gaps)) & outline.inner
    return ends
