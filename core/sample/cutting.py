"""Cut an outline into stretches that are sampled one by one, and choose a fine depth for each.

All that is decided about a stretch depends on it alone, so a border that two curves share comes out
the same in both.
"""

from dataclasses import replace

import numpy as np

from ..arrays import Bools, Floats, Ints, first_maxima, ranges, row_lengths
from ..options import MAX_DEPTH, Options
from ..prepare.outline import Outline
from ..prepare.stretches import Stretches
from ..tape import Tape

# Fine points at a time, and input points in a stretch. A stretch may exceed both, to be this many
# spacings long: that keeps the edges of neighbouring stretches equal.
CHUNK, LONGEST, SPACINGS = 2**17, 1024, 400
# The tolerance of a Bézier, over the curve's size, if none is given.
BEZIER_TOLERANCE = 1e-3
FEW_EDGES = 32
# The bulge, over its length, of an edge beside a turn of 70°.
SHARP = 0.15


def estimate_count(outline: Outline, options: Options) -> int:
    """About how many points sampling gives."""
    edges = outline.active.sum()
    with np.errstate(over="ignore"):
        if options.spacing:
            edges = row_lengths(outline.batch.edges) @ outline.active / options.spacing
        elif options.tolerance:
            power = 1 / 4 if options.fits else 1 / 2
            edges = (outline.bulges**power).sum() / options.tolerance**power
    return round(min(float(edges) + int((outline.stops | ~outline.active).sum()), 1e18))


def cut(
    outline: Outline, options: Options, has_values: bool, leans: bool
) -> tuple[Stretches, Floats, Ints, Bools]:
    """The stretches; their tolerance or spacing; their depth; and which are cubics already."""
    # A Bézier that need not be short keeps the knots of the shapes and fillets in it.
    keeps_knots = options.fits and not options.tolerance
    stops = outline.pinned | outline.stops if keeps_knots else outline.stops
    if options.junctions:
        stretches = _in_fixed_direction(outline, stops)
    else:
        stretches = Stretches.refined(outline, stops, outline.batch.firsts)
    points, tape = stretches.points, stretches.tape()
    # The edge from each point of a stretch to the next, whichever way it runs.
    own = np.where(np.repeat(stretches.backwards, tape.sizes), np.roll(points, -1), points)
    bulge = outline.bulges[own]
    bulge[tape.ends] = 0.0

    length = _lengths(stretches, tape, options)
    # More is spent where each point that is saved counts, and on a cubic round a sharp turn.
    with_care = stretches.edges <= FEW_EDGES
    if options.fits:
        sharp = bulge > SHARP * row_lengths(outline.batch.edges[own])
        with_care |= np.logical_or.reduceat(sharp, tape.starts)
    depth = _depths(np.maximum.reduceat(bulge, tape.starts), length, with_care, options)
    depth = np.maximum(depth, 5 * has_values)
    cubic = np.zeros(len(stretches), dtype=bool)
    if keeps_knots and not (options.denoise or leans):
        cubic[:] = options.rule == "arcs" and not options.heights
        if outline.guides:
            plain = (outline.guides.weights[own[tape.starts]] == 1).all(axis=1)
            cubic = np.where(outline.drawn[own[tape.starts]], plain, cubic)
    depth[cubic] = 2

    owner, parts = _shortened(stretches, tape, np.minimum(CHUNK >> depth, LONGEST), options.spacing)
    return parts, length[owner], depth[owner], cubic[owner]


def _in_fixed_direction(outline: Outline, stops: Bools) -> Stretches:
    """Where each starts, and which way it runs, then do not depend on the curve that it is in."""
    batch = outline.batch
    # No straight that a person draws is level in this direction.
    height = batch.points[:, : batch.dims] @ np.sqrt(np.arange(batch.dims) + np.pi)
    found = Stretches.refined(outline, stops, first_maxima(height, batch.firsts))
    a, b, c, d = (height[found.point(each)] for each in (0, 1, found.edges - 1, found.edges))
    return replace(found, backwards=np.where(a == d, b > c, a > d))


def _lengths(stretches: Stretches, tape: Tape, options: Options) -> Floats:
    if given := options.tolerance or options.spacing:
        return np.full(len(stretches), given)

    def sizes(points: Floats, starts: Ints) -> Floats:
        spans = np.maximum.reduceat(points, starts) - np.minimum.reduceat(points, starts)
        return spans.max(axis=1) + 1e-100

    batch = stretches.outline.batch
    # A curve that is one drawn loop has all its points in one place.
    floor = tape.totals(stretches.outline.bulges[stretches.points]) / tape.sizes
    if options.junctions:
        size = sizes(tape.positions.T, tape.starts)
    else:
        curves = np.searchsorted(batch.firsts, stretches.point(), "right") - 1
        size = sizes(batch.points[:, : batch.dims], batch.firsts)[curves]
    return BEZIER_TOLERANCE * np.where(size > 1e-90, size, floor + size)


def _depths(bulge: Floats, length: Floats, with_care: Bools, options: Options) -> Ints:
    """Each step quarters a bulge. What is left of it must be a small part of `length`."""
    ratio = np.minimum(bulge / np.maximum(length, 1e-200), 1e100)
    if options.spacing:
        points = np.sqrt(np.where(with_care, 4000, 200) * ratio)
    elif options.fits:
        points = np.where(with_care, 12 * np.cbrt(ratio) + 24, np.maximum(2 * np.cbrt(ratio), 7))
    else:
        points = np.sqrt(np.where(with_care, 512, 8) * ratio)
    if options.tolerance and ratio.max(initial=0) > 4**MAX_DEPTH / 8:
        finest = 8 * bulge.max() / 4**MAX_DEPTH
        raise ValueError(f"tolerance is too small for edges this long: use {finest:.1g} or more")
    return np.ceil(np.log2(points + 1)).clip(2, MAX_DEPTH).astype(np.int64)


def _shortened(
    stretches: Stretches, tape: Tape, most_edges: Ints, spacing: float | None
) -> tuple[Ints, Stretches]:
    """Cut long stretches into parts of about equal length. Also returns whose part each is."""
    steps, parts = tape.steps(), -(-stretches.edges // most_edges)
    if spacing:
        parts = np.minimum(parts, tape.totals(steps) // (SPACINGS * spacing)).astype(int).clip(1)
    if (parts == 1).all():
        return np.arange(len(parts)), stretches
    owner, progress = np.repeat(np.arange(len(parts)), parts), tape.progress(steps)
    shares = ranges(0 * parts, parts) / parts[owner]
    wanted = tape.columns_at(progress, owner, shares - 1e-9)
    # Even edges must not depend on the direction, so they take the nearest point.
    cuts = (np.round(wanted) if spacing else np.ceil(wanted)).astype(np.int64)
    # Beside a long edge, a cut may be too far off to leave a full part.
    cuts = np.unique(cuts[abs(progress[cuts] - 2 * owner - shares) < 0.5 / parts[owner]])

    owner = tape.stretch_of(cuts)
    edges = np.minimum(np.append(cuts[1:], len(steps)), tape.ends[owner]) - cuts
    whole, before = stretches[owner], cuts - tape.starts[owner]
    first = whole.first + np.where(whole.backwards, whole.edges - before - edges, before)
    return owner, replace(whole, first=first, edges=edges)
