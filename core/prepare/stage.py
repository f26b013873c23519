"""From the input to its outline, step by step."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from ..arrays import Bools, Floats, group_sums, row_lengths
from ..batch import Batch
from ..options import Options
from . import doubled, headings
from .corners import find_corners, true_corners
from .denoise import denoise
from .fillets import round_corners
from .junctions import Junctions, find_junctions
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
    #: Given if they were found among more curves than these.
    junctions: Junctions | None = None
    #: The origins of the corners, if another pose of these curves has decided them.
    corners: Floats | None = None


def find_outline(batch: Batch, options: Options, extras: Extras) -> tuple[Outline, Floats]:
    """Also returns the origins of its corners."""
    active = batch.edges_between(extras.selected) & options.acts
    junctions = (extras.junctions or find_junctions(batch)) if options.junctions else None
    extras = replace(extras, junctions=junctions)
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
    outline, origins = outline.pin(corners), outline.origins[corners & outline.inner]
    if options.denoise:
        outline = denoise(outline, options.denoise)
    if junctions:
        found, passed = _at_junctions(outline, junctions)
        points = np.flatnonzero(passed & outline.pinned)
        edges = outline.batch.before(points)
        outline = headings.pass_through(outline, edges, points, options.corner_angle)
        corners = corners & ~found
    if options.corner_radius and corners.any():
        outline = round_corners(outline, corners & outline.inner, options.corner_radius)
    return outline, origins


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
    return headings.keep_turns(outline)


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
        outline, edges = headings.keep_steps(outline, steps, options.corner_angle), edges & ~steps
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
