"""Cut an outline into sections that are sampled one by one, and refine each finely enough.

A section runs between two stops, or is a part of such a stretch. All that is decided about it
depends on it alone, so a border that two curves share comes out the same in both.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Bools, Floats, Ints, group_sums, ranges, row_lengths
from ..kinds import options_of
from ..options import Options
from ..prepare.outline import Outline
from ..prepare.stretches import Stretches

MAX_DEPTH = options_of(Options)["depth"].most  # type: ignore[attr-defined]
# Fine points at a time, and input points in a section. A section may exceed both, to be this many
# spacings long: that keeps the edges of neighbouring sections equal.
CHUNK, SECTION, SPACINGS = 2**17, 1024, 400
# The tolerance of a Bézier, over the curve's size, if none is given.
BEZIER_TOLERANCE = 1e-3
FEW_EDGES = 32
# The bulge, over its length, of an edge beside a turn of 70°.
SHARP = 0.15


@dataclass(frozen=True)
class Sections:
    """One entry per section in each array."""

    #: Its first edge in the outline, and how many it has.
    first: Ints
    edges: Ints
    #: Whether it is sampled from its far end.
    backwards: Bools
    depth: Ints
    #: The tolerance or spacing.
    length: Floats
    #: Whether each of its edges is a cubic already.
    cubic: Bools
    #: The fewest edges that it may get.
    least: Ints

    def __getitem__(self, key: Ints) -> "Sections":
        return Sections(*(values[key] for values in vars(self).values()))

    def chunks(self) -> Iterator[Ints]:
        """Groups of sections that are alike, and together of a bounded size."""
        kinds = 2 * self.depth + self.cubic
        for kind in np.unique(kinds):
            alike = np.flatnonzero(kinds == kind)
            numbers = np.cumsum(self.edges[alike] << self.depth[alike]) // CHUNK
            yield from np.split(alike, np.flatnonzero(np.diff(numbers)) + 1)


def estimate_count(outline: Outline, options: Options) -> float:
    """About how many points sampling gives."""
    if options.spacing:
        edges = row_lengths(outline.batch.edges) @ outline.active / options.spacing
    elif options.tolerance:
        edges = (outline.bulges ** _exponent(options)).sum() / options.tolerance ** _exponent(
            options
        )
    else:
        edges = outline.active.sum()
    return float(edges) + int((outline.stops | ~outline.active).sum())


def cut_sections(outline: Outline, options: Options, has_values: bool) -> Sections:
    batch = outline.batch
    # A Bézier that need not be short keeps the knots of the shapes and fillets in it.
    keeps_knots = options.fits and not options.tolerance
    stops = outline.pinned | outline.stops if keeps_knots else outline.stops
    stretches = Stretches.of(batch, outline.active, stops, options.junctions)
    points, starts, edges = stretches.points, stretches.starts, stretches.sizes - 1
    # The edge from each point of a stretch to the next, whichever way it runs.
    own = np.where(np.repeat(stretches.backwards, stretches.sizes), np.roll(points, -1), points)
    bulge = outline.bulges[own]
    bulge[stretches.ends] = 0.0

    length = _lengths(outline, stretches, options)
    # More is spent where each point that is saved counts, and on a cubic round a sharp turn.
    with_care = edges <= FEW_EDGES
    if options.fits:
        sharp = bulge > SHARP * row_lengths(batch.edges[own])
        with_care |= np.logical_or.reduceat(sharp, starts)
    depth = _depths(np.maximum.reduceat(bulge, starts), length, with_care, options)
    depth = np.maximum(depth, 5 * has_values)
    cubic = np.zeros(len(starts), dtype=bool)
    if keeps_knots and not options.denoise:
        cubic[:] = options.rule == "arcs"
        if outline.guides:
            plain = (outline.guides.weights[own[starts]] == 1).all(axis=1)
            cubic = np.where(outline.drawn[own[starts]], plain, cubic)
    depth[cubic] = 2

    progress, sizes = stretches.measure(batch.points[points, : batch.dims])
    parts = -(-edges // np.minimum(CHUNK >> depth, SECTION))
    if options.spacing:
        parts = np.minimum(parts, np.maximum(sizes // (SPACINGS * length), 1)).astype(np.int64)
    cuts = _cuts(stretches, progress, parts)
    owner = np.searchsorted(starts, cuts, side="right") - 1
    counts = np.minimum(np.append(cuts[1:], len(points)), stretches.ends[owner]) - cuts
    backwards = stretches.backwards[owner]
    closes = (points[starts] == points[stretches.ends]) & (parts == 1)
    first = points[cuts + backwards * counts]
    least = np.where(closes, 2 if options.fits else 3, 1)
    return Sections(
        first, counts, backwards, depth[owner], length[owner], cubic[owner], least[owner]
    )


def with_room_for(sections: Sections, counts: Ints) -> Sections:
    """Fine enough for this many edges each."""
    needed = np.ceil(np.log2(4 * counts / sections.edges)).astype(np.int64)
    depth = np.maximum(sections.depth, needed).clip(4, MAX_DEPTH)
    return replace(sections, depth=depth, cubic=np.zeros_like(sections.cubic))


def _exponent(options: Options) -> float:
    """The number of edges grows as this power of the accuracy."""
    return 1 / 4 if options.fits else 1 / 2


def _lengths(outline: Outline, stretches: Stretches, options: Options) -> Floats:
    if given := options.tolerance or options.spacing:
        return np.full(len(stretches.loop), given)

    def sizes(points: Floats, starts: Ints) -> Floats:
        spans = np.maximum.reduceat(points, starts) - np.minimum.reduceat(points, starts)
        return spans.max(axis=1) + 1e-100

    batch = outline.batch
    # A curve that is one drawn loop has all its points in one place.
    floor = group_sums(outline.bulges[stretches.points], stretches.offsets) / stretches.sizes
    if options.junctions:
        size = sizes(batch.points[stretches.points, : batch.dims], stretches.starts)
    else:
        curves = np.searchsorted(batch.firsts, stretches.points[stretches.starts], "right") - 1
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
    if options.tolerance and ratio.max() > 4**MAX_DEPTH / 8:
        finest = 8 * bulge.max() / 4**MAX_DEPTH
        raise ValueError(f"tolerance is too small for edges this long: use {finest:.1g} or more")
    return np.ceil(np.log2(points + 1)).clip(2, MAX_DEPTH).astype(np.int64)


def _cuts(stretches: Stretches, progress: Floats, parts: Ints) -> Ints:
    """Where sections start, so that each stretch has at most `parts` of about equal length."""
    owner = np.repeat(np.arange(len(parts)), parts)
    share = 1 / parts[owner]
    wanted = 2 * owner + ranges(0 * parts, parts) * share
    cuts = np.searchsorted(progress, wanted - 1e-9).clip(
        stretches.starts[owner], stretches.ends[owner]
    )
    # After a long edge, a cut may come too late to leave a full section.
    return np.unique(cuts[progress[cuts] - wanted < share / 2])
