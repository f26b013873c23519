"""From the input to its outline, step by step."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from ..arrays import Bools, Floats, group_sums, row_lengths
from ..batch import Batch
from ..options import Options
from . import doubled, headings, heights
from .corners import find_corners, true_corners
from .denoise import denoise
from .fillets import round_corners
from .junctions import SAME_POINT, SAME_SINGLE_POINT, Junctions
from .nurbs import Nurbs
from .outline import Outline
from .shapes import Beziers, flatten, follow_shapes

# Doubled points whose radii differ by more than this share are a step in a tube.
STEP = 0.01


@dataclass(frozen=True)
class Extras:
    """What Blender knows about curves besides their points."""

    #: Per point. Only the edges between selected points are refined.
    selected: Bools | None = None
    radius: NDArray | None = None
    tilt: NDArray | None = None
    beziers: Beziers | None = None
    nurbs: Nurbs | None = None
    #: Found among all the curves that are planned together.
    junctions: Junctions | None = None
    #: The origins of the corners, if they have been decided, perhaps in another pose.
    corners: Floats | None = None
    #: How far the tightest bend leans.
    bank: float | None = None
    #: The edges that Blender draws for a Bézier's segment. They can decide how it leans.
    resolution: int = 12
    #: 4 × 4: where the curves are among others. Their points are then of single precision.
    matrix: Floats | None = None
    #: 3 × 3: to the space in which they are shaped, if that is not their own.
    space: Floats | None = None

    @property
    def precision(self) -> float:
        return SAME_POINT if self.matrix is None else SAME_SINGLE_POINT


def find_outline(batch: Batch, options: Options, extras: Extras) -> tuple[Outline, Floats]:
    """The points that count and those that are pinned. Also returns the origins of the corners."""
    active = batch.edges_between(extras.selected) & options.acts
    outline = _outline(batch, active, options, extras)
    # Curves that turn out to have too few points are left exactly as they came.
    short = _too_short(outline, options)
    if short.any():
        outline = _outline(batch, active & ~batch.per_point(short), options, extras)

    corners = np.zeros_like(outline.stops)
    if extras.corners is not None:
        corners = np.isin(outline.origins, extras.corners)
    elif options.corner_angle is not None:
        corners = _corners(outline, options.corner_angle, options)
        if options.heights:
            corners |= _corners(outline.with_dims(2), options.corner_angle, options)
    return outline.pin(corners), outline.origins[corners & outline.inner]


def finish_outline(outline: Outline, options: Options, extras: Extras) -> Outline:
    """Remove the noise, steer through junctions, and round the corners."""
    dims = outline.batch.dims
    shaped_in = 2 if options.heights else dims
    if options.denoise:
        smooth = denoise(outline.with_dims(shaped_in), options.denoise).with_dims(dims)
        outline = heights.within_heights(smooth, outline) if options.heights else smooth

    junctions = np.zeros_like(outline.stops)
    if extras.junctions:
        junctions, passed = _at_junctions(outline, extras.junctions)
        points = np.flatnonzero(passed & outline.pinned)
        outline = headings.pass_through(outline, outline.batch.before(points), points, options)

    if options.corner_radius and extras.corners is not None:
        corners = np.isin(outline.origins, extras.corners) & outline.inner & ~junctions
        if options.heights:
            corners &= heights.bends_from_above(outline)
        if corners.any():
            outline = round_corners(outline.with_dims(shaped_in), corners, options.corner_radius)
            outline = outline.with_dims(dims)
    if options.heights and (options.tolerance or options.fits):
        outline = heights.stop_at_ramps(outline)
    return outline


def fewest_open_points(options: Options) -> int:
    """Trimming turns n points into 6 + 2^depth (n - 6), and a curve needs two."""
    return 6 - (4 >> options.depth) if options.trims else 2


def _outline(batch: Batch, active: Bools, options: Options, extras: Extras) -> Outline:
    """The points that count, with ends and junctions pinned."""
    outline = follow_shapes(Outline.of(batch, active), extras.beziers, extras.nurbs)
    if options.denoise and outline.drawn.any():
        outline = flatten(outline)
    if options.merges:
        outline = _merge(outline, doubled.doubled_edges(outline, options), options, extras)
    if extras.junctions:
        outline = _pin_junctions(outline, extras.junctions, options)
    if options.merges:
        nearly = doubled.nearly_doubled_edges(outline, options)
        outline = _merge(outline, nearly, options, extras, centred=options.junctions)
    if options.by_tangents:
        outline = _pin_empty_edges(outline)
    outline = headings.keep_turns(outline)
    return heights.draw_verticals(outline) if options.heights else outline


def _too_short(outline: Outline, options: Options) -> Bools:
    batch = outline.batch
    short: Bools = batch.sizes < np.where(batch.cyclic, 3, fewest_open_points(options))
    pairs = group_sums(outline.active, batch.offsets) == 1
    if options.merges and pairs.any():
        short |= pairs & batch.any(doubled.doubled_edges(outline, options))
    return short & outline.refined & ~batch.any(outline.drawn)


def _merge(
    outline: Outline, edges: Bools, options: Options, extras: Extras, centred: bool = False
) -> Outline:
    if extras.radius is not None and edges.any():
        radius = extras.radius[outline.origins.astype(np.int64)]
        steps = edges & (abs(outline.batch.differences(radius)) > STEP * abs(radius))
        outline, edges = headings.keep_steps(outline, steps, options), edges & ~steps
    return doubled.merge(outline, edges, centred)


def _at_junctions(outline: Outline, junctions: Junctions) -> tuple[Bools, Bools]:
    """The junctions, and those that a curve may run smoothly through: it shares no edge there."""
    sources = outline.origins.astype(np.int64)
    found = junctions.points[sources] & (outline.origins == sources)
    return found, found & outline.inner & ~junctions.shared[sources]


def _pin_junctions(outline: Outline, junctions: Junctions, options: Options) -> Outline:
    found, passed = _at_junctions(outline, junctions)
    # A rule that goes through the points needs no pin for that.
    pinned = outline.pinned | (found & ~passed if options.through else found)
    return replace(outline, pinned=pinned, stops=outline.stops | found)


def _corners(outline: Outline, angle: float, options: Options) -> Bools:
    if options.denoise:
        corners = true_corners(outline, angle, options.denoise)
        return corners | (outline.stops & find_corners(outline, angle))
    return find_corners(outline, angle)


def _pin_empty_edges(outline: Outline) -> Outline:
    """Points that only part in a shape key have no direction between them."""
    batch = outline.batch
    if batch.points.shape[1] == batch.dims:
        return outline
    lengths = row_lengths(batch.edges)
    empty = lengths <= 1e-6 * np.maximum(batch.preceding(lengths), batch.following(lengths))
    empty &= outline.active & ~outline.drawn
    return outline.pin(empty | batch.preceding(empty))
