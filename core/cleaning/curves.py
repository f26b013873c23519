"""From an outline as it came to the outline of the shape that was meant.

Each curve is measured by itself. A noisy one loses its stops, gets its corners back, and is
smoothed. A clean one keeps its points. Then the straights of both are pinned, so that the rule only
shapes the bends, and the sampling needs few points.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, group_quantiles
from ..base.tolerances import NEGLIGIBLE, TINY
from ..base.vectors import distances_to_edges, row_lengths, shortened
from ..options import Options
from ..outline.curved_input import flattening_places
from ..outline.denoise import denoise
from ..outline.from_above import within_heights
from ..outline.outline import Outline
from .bends import corners_and_straights
from .detect import measure_noise
from .glitches import gap_ends, without_stops, without_wild_fixes
from .hidden_corners import restore_cut_corners, sharpen_noisy_corners
from .kinds import HAS_GLITCHES, IS_RESAMPLED, LONGEST_TIP, PIXELS, Noise
from .roughness import sideways, typical_step
from .smoothing import remove_noise
from .stairs import without_right_angles
from .straights import straighten

# The tolerance of a noisy curve, over its noise.
NOISE_TOLERANCE = 1.1
# The least tolerance, over the curve's size.
LEAST_TOLERANCE = 5e-4
# It is at most this share of a step, so that a long road is no less exact than a short one.
STEP_TOLERANCE = 0.1
# A poly line that strayed by as much as the noise would look angular, so it gets this share.
POLY_SHARE = 0.1
# Where a recording is dense for its noise, it takes this many times the noise to show a direction.
STEP_HEIGHTS = 2.0
# A typed Denoise length counts as so many steps.
DENOISE_STEPS = 12
# About this share of the points moves by less than the noise's σ.
ONE_SIGMA = 0.7
# No edge is cut into more steps, however fine the noise is.
MOST_STEPS = 2000


class Cleaned(NamedTuple):
    outline: Outline
    #: Per point: whether it is a corner.
    corners: Bools
    noise: Noise
    #: The origins of the points that were dropped as spikes.
    spikes: Floats


def clean_curves(outline: Outline, options: Options, is_designed: Bools, held: Bools) -> Cleaned:
    """`is_designed` has, per curve, whether its handles were set by hand.

    `held` has, per input point, whether something else needs it.
    """
    dims = outline.batch.dims
    given = outline = outline.with_dims(2 if options.heights else dims)
    if options.noise in ("recording", "hand"):
        outline = _without_cubics(outline, outline.refined)
    elif options.noise == "pixels":  # Whatever shaped those handles has removed the stairs.
        outline = _without_cubics(outline, outline.refined & ~is_designed)
    noise = measure_noise(outline, options.noise, is_designed)
    tamed = without_wild_fixes(outline, noise, held)
    dropped = np.setdiff1d(outline.origins, tamed.origins)
    outline = without_stops(tamed, noise)
    least_step = STEP_HEIGHTS * noise.height * HAS_GLITCHES[noise.kind]
    noise = noise._replace(step=np.maximum(noise.step, least_step))
    if options.denoise:
        noise = _of_length(outline, noise, options.denoise)
    outline = _resampled(_without_cubics(outline, noise.height > 0), noise)
    outline = without_right_angles(outline, (noise.kind == PIXELS) & (noise.height > 0))
    outline = outline.pin(gap_ends(outline, noise))

    outline, corners = _find_shape(outline, noise, options)
    batch = outline.batch
    step = np.maximum(noise.step, batch.diameters / np.maximum(batch.sizes, 1))
    least = np.minimum(LEAST_TOLERANCE * batch.diameters, STEP_TOLERANCE * step)
    share = 1.0 if options.makes_bezier else POLY_SHARE
    tolerances = batch.per_point(np.maximum(share * NOISE_TOLERANCE * noise.height, least))
    if options.tolerance:
        required = outline.required & ~_within_tolerance(outline, options.tolerance, held)
    else:  # Curved input keeps its knots.
        required = outline.required | outline.has_cubic | batch.preceding(outline.has_cubic)
    outline = replace(outline, required=required, tolerances=tolerances).with_dims(dims)
    if options.heights:
        outline = within_heights(outline, given.with_dims(dims))
    return Cleaned(outline, corners, noise, dropped)


def _find_shape(outline: Outline, noise: Noise, options: Options) -> tuple[Outline, Bools]:
    """The outline without its noise, with its corners and straights pinned, and the corners."""
    rough = restore_cut_corners(outline, outline.batch.per_point(noise.height == 0))
    outline, corners, kept = sharpen_noisy_corners(rough, noise, options.corner_angle)
    batch = outline.batch
    fixed = outline.required
    before = rough.batch.points[kept]
    is_clean = batch.per_point(noise.height == 0) & ~outline.has_cubic
    single = np.zeros_like(is_clean)
    if is_clean.any():
        sharp, single = corners_and_straights(outline, options.corner_angle)
        corners |= is_clean & sharp & ~batch.preceding(outline.has_cubic)
    corners |= outline.corners & outline.inner
    outline = outline.pin(corners)
    if options.denoise:
        outline = denoise(outline, options.denoise)
    elif noise.height.any():
        outline = remove_noise(outline, noise)
    outline, straight = straighten(outline, noise, fixed, before[:, : batch.dims])

    # Whatever those steps have concluded, each corner stays near the input. Ends stay exactly.
    kind, height, step = map(batch.per_point, (noise.kind, noise.height, typical_step(rough)))
    limits = np.where(corners, LONGEST_TIP[kind] * height + step + options.denoise, 1 / TINY)
    limits[fixed] = 0.0
    moves = shortened(outline.batch.points - before, limits, batch.dims)
    outline = replace(outline, batch=replace(batch, points=before + moves))
    single &= is_clean & ~straight
    outline = outline.pin(single | batch.preceding(single))
    return _with_tangent_straights(outline, straight | single, corners), corners


def _within_tolerance(outline: Outline, tolerance: float, held: Bools) -> Bools:
    """The corners, and the ends of straights, that stand out too little to need a point."""
    found = np.zeros_like(outline.required)
    required = outline.keep(outline.required).batch
    beside = required.positions[required.around((-1, 1))]
    found[outline.required] = distances_to_edges(required.positions, *beside) < tolerance
    return found & outline.inner & ~held[abs(outline.origins).astype(np.int64)]


def _of_length(outline: Outline, noise: Noise, length: float) -> Noise:
    """The noise that the user's own length removes."""
    batch = outline.batch
    smooth = denoise(outline, length, fits=1).batch
    moved = row_lengths(sideways(smooth, batch.positions - smooth.positions))
    height = group_quantiles(moved, batch.offsets, ONE_SIGMA, outline.active)
    step = np.maximum(typical_step(outline), length / DENOISE_STEPS)
    return Noise(noise.kind, np.maximum(height, TINY), step)


def _without_cubics(outline: Outline, curves: Bools) -> Outline:
    """A Bézier from the Draw tool is as shaky as the hand, and is taken by points along it."""
    if not outline.given:
        return outline
    flat = outline.split(flattening_places(outline.has_cubic & outline.batch.per_point(curves)))
    assert flat.given
    freed = flat.has_cubic & flat.batch.per_point(curves)
    inner = freed & flat.batch.preceding(freed)
    leave, arrive = (each * ~freed[:, None] for each in (flat.given.leave, flat.given.arrive))
    given = replace(flat.given, has_cubic=flat.has_cubic & ~freed, leave=leave, arrive=arrive)
    return replace(flat, given=given, pinned=flat.pinned & ~inner, required=flat.required & ~inner)


def _resampled(outline: Outline, noise: Noise) -> Outline:
    """With each long edge cut into steps, where the kind of noise asks for that."""
    batch = outline.batch
    is_cut = outline.batch.per_point(noise.has(IS_RESAMPLED)) & outline.active
    steps = row_lengths(batch.edges) * is_cut / (batch.per_point(noise.step) + TINY)
    return outline.in_parts(np.round(steps + NEGLIGIBLE).clip(1, MOST_STEPS).astype(np.int64))


def _with_tangent_straights(outline: Outline, straight: Bools, corners: Bools) -> Outline:
    """Pin the ends of the `straight` edges' runs, and let the bends leave them without a kink."""
    batch = outline.batch
    arriving = batch.preceding(straight)
    tangent = (straight != arriving) & outline.inner & ~corners
    if not tangent.any():
        return outline
    outline, given = outline.pin(tangent).with_given()
    points = np.flatnonzero(tangent & ~given.has_cubic & ~batch.preceding(given.has_cubic))
    before = batch.before(points)
    headings = batch.differences(batch.points)[np.where(straight[points], points, before)]
    given.leave[points] = given.arrive[before] = headings
    return outline
