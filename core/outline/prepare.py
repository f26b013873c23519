"""From the input to its outline, in two steps.

`find_outline` decides which points count and which are pinned. Other curves may then adjust that
outline, at junctions or to keep apart. `finish_outline` moves and adds points, and so comes last.
"""

from dataclasses import replace

import numpy as np

from ..base.arrays import Bools, Floats, group_sums
from ..base.batch import Batch
from ..options import Options
from . import doubled, from_above, headings
from .corners import find_corners, true_corners
from .curved_input import flatten, with_input_cubics
from .denoise import denoise
from .extras import Extras
from .fillets import round_corners, with_lone_corners
from .junctions import Junctions
from .outline import Outline
from .spare_points import spare_points

# Doubled points whose radii differ by more than this share are a step in a tube.
RADIUS_STEP = 0.01


def find_outline(batch: Batch, options: Options, extras: Extras) -> tuple[Outline, Floats]:
    """The outline with its ends, junctions and corners pinned, and the corners' origins."""
    active = batch.edges_between(extras.selected) & options.changes_points
    outline = _merged_and_pinned(batch, active, options, extras)
    # Curves that turn out to have too few points are left exactly as they came.
    short = _too_short(outline, options)
    if short.any():
        outline = _merged_and_pinned(batch, active & ~batch.per_point(short), options, extras)

    if options.is_sampled:
        outline = _with_anchors(outline, options, extras)

    corners = np.zeros_like(outline.required)
    if extras.corners is not None:
        corners = np.isin(outline.origins, extras.corners)
    elif options.corner_angle is not None and not options.clean:
        corners = _corners(outline, options.corner_angle, options)
        if options.heights:
            corners |= _corners(outline.with_dims(2), options.corner_angle, options)
    return outline.pin(corners), outline.origins[corners & outline.inner]


def finish_outline(outline: Outline, options: Options, extras: Extras) -> Outline:
    """Remove the noise, give junctions their headings, and round the corners."""
    dims = outline.batch.dims
    shaped_in = 2 if options.heights else dims
    if options.denoise and not options.clean:
        smooth = denoise(outline.with_dims(shaped_in), options.denoise).with_dims(dims)
        outline = from_above.within_heights(smooth, outline) if options.heights else smooth

    junctions = np.zeros_like(outline.required)
    if extras.junctions:
        junctions, passed = _at_junctions(outline, extras.junctions)
        points = np.flatnonzero(passed & outline.pinned)
        outline = headings.pass_through(outline, outline.batch.before(points), points, options)

    if options.corner_radius and extras.corners is not None:
        corners = np.isin(outline.origins, extras.corners) & outline.inner & ~junctions
        if options.heights:
            corners &= from_above.bends_from_above(outline)
        if corners.any():
            spare = spare_points(outline, corners, extras)
            radius = options.corner_radius
            outline = round_corners(outline.with_dims(shaped_in), corners, radius, spare)
            outline = outline.with_dims(dims)
    if options.heights and (options.tolerance or options.makes_bezier or options.clean):
        outline = from_above.require_ramp_ends(outline)
    return outline


def fewest_open_points(options: Options) -> int:
    """Trimming turns n points into 6 + 2^depth (n - 6), and a curve needs two."""
    return 6 - (4 >> options.depth) if options.trims_ends else 2


def _merged_and_pinned(batch: Batch, active: Bools, options: Options, extras: Extras) -> Outline:
    """The points that count, with ends and junctions pinned."""
    outline = with_input_cubics(Outline.of(batch, active), extras.beziers, extras.nurbs)
    if options.corner_radius and options.corner_angle is not None and extras.selected is not None:
        outline = with_lone_corners(outline, extras.selected, options)
    if options.denoise and outline.has_cubic.any():
        outline = flatten(outline)
    if options.merges_doubled:
        outline = _merge(outline, doubled.doubled_edges(outline, options), options, extras)
    if extras.junctions:
        outline = _pin_junctions(outline, extras.junctions, options)
    if options.merges_doubled:
        nearly = doubled.nearly_doubled_edges(outline, options)
        if options.max_distance:
            outline, nearly = doubled.within_distance(outline, nearly, options.max_distance)
        outline = _merge(outline, nearly, options, extras, centred=options.junctions)
    if options.rule_facts.has_handles:
        outline = _pin_directionless_edges(outline)
    outline = headings.keep_turns(outline)
    return from_above.with_vertical_straights(outline) if options.heights else outline


def _with_anchors(outline: Outline, options: Options, extras: Extras) -> Outline:
    """Require the points that something hangs on, and pin those that are animated."""

    def standing_for(flags: Bools) -> Bools:
        order, found = np.argsort(outline.origins), np.zeros_like(outline.required)
        found[
            order[np.searchsorted(outline.origins, np.flatnonzero(flags), "right", order) - 1]
        ] = True
        return found

    if extras.animated is not None and not options.passes_through:
        pins = standing_for(extras.animated) & ~outline.pinned
        points = np.flatnonzero(pins)
        outline = outline.pin(pins)
        outline = headings.pass_through(outline, outline.batch.before(points), points, options)
    if extras.anchored is not None:
        outline = replace(outline, required=outline.required | standing_for(extras.anchored))
    return outline


def _too_short(outline: Outline, options: Options) -> Bools:
    """Per curve: whether it has too few distinct points to be refined."""
    batch = outline.batch
    short: Bools = batch.sizes < np.where(batch.cyclic, 3, fewest_open_points(options))
    pairs = group_sums(outline.active, batch.offsets) == 1
    if options.merges_doubled and pairs.any():
        short |= pairs & batch.any(doubled.doubled_edges(outline, options))
    return short & outline.refined & ~batch.any(outline.has_cubic)


def _merge(
    outline: Outline, edges: Bools, options: Options, extras: Extras, centred: bool = False
) -> Outline:
    """Merge the ends of these edges, unless their radii differ and so make a step in a tube."""
    # Under a pen that rests, the pressure changes too, but that is no step.
    if extras.radius is not None and edges.any() and options.noise != "hand":
        radius = extras.radius[outline.origins.astype(np.int64)]
        steps = edges & (abs(outline.batch.differences(radius)) > RADIUS_STEP * abs(radius))
        outline = headings.keep_steps(outline, steps, options)
        edges = edges & ~steps
    return doubled.merge(outline, edges, centred)


def _at_junctions(outline: Outline, junctions: Junctions) -> tuple[Bools, Bools]:
    """Per point: whether it is a junction, and whether the curve may run smoothly through it.

    It may not if it shares an edge there, since a shared border must be the same in both curves.
    """
    sources = outline.origins.astype(np.int64)
    found = junctions.points[sources] & (outline.origins == sources)
    return found, found & outline.inner & ~junctions.shared[sources]


def _pin_junctions(outline: Outline, junctions: Junctions, options: Options) -> Outline:
    found, passed = _at_junctions(outline, junctions)
    # A rule that goes through the points needs no pin for that.
    pinned = outline.pinned | (found & ~passed if options.passes_through else found)
    return replace(outline, pinned=pinned, required=outline.required | found)


def _corners(outline: Outline, angle: float, options: Options) -> Bools:
    if options.denoise:
        corners = true_corners(outline, angle, options.denoise)
        return corners | (outline.required & find_corners(outline, angle))
    return find_corners(outline, angle)


def _pin_directionless_edges(outline: Outline) -> Outline:
    """Points that only part in a shape key were not merged, but give a rule no tangent."""
    batch = outline.batch
    if batch.points.shape[1] == batch.dims:
        return outline
    edges = doubled.directionless_edges(outline)
    return outline.pin(edges | batch.preceding(edges))


def outline_of_knots(
    knots: Batch, options: Options, pinned: Bools | None, headings: Floats | None
) -> tuple[Outline, Bools]:
    """The outline of a Bézier whose knots must all stay, and which of the knots are corners.

    Unlike `find_outline` it merges nothing. Of two knots in one place the second stands for both.
    A `pinned` knot is reached and left along its `headings`, (2, n, d).
    """
    outline = Outline.of(knots, knots.edges_between())
    if pinned is not None and headings is not None and pinned.any():
        outline, given = outline.pin(pinned).with_given()
        given.leave[pinned] = headings[1, pinned]
        given.arrive[:] = knots.following(headings[0] * pinned[:, None])
    if (edges := doubled.directionless_edges(outline)).any():
        outline = outline.keep(~edges)
        outline = outline.pin(~outline.inner)
    corners = np.zeros(len(knots.points), dtype=bool)
    if options.corner_angle is not None:
        found = find_corners(outline, options.corner_angle) & ~outline.pinned
        corners[outline.origins.astype(np.int64)] = found
        outline = outline.pin(found)
    return outline, corners
