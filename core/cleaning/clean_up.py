"""From an outline as it came to the outline of the shape that was meant.

Each curve is measured by itself. A noisy one loses its stops, gets its corners back, and is
smoothed. A clean one keeps its points. Then the straights of both are pinned, so that the rule only
shapes the bends, and the sampling needs few points.
"""

from dataclasses import replace

import numpy as np

from ..base.arrays import Bools, Floats, group_quantiles
from ..base.tolerances import TINY
from ..options import Options
from ..outline.corners import find_corners
from ..outline.curved_input import flattening_places
from ..outline.denoise import denoise
from ..outline.from_above import within_heights
from ..outline.outline import Outline
from .bends import clean_corners, straight_single_edges
from .glitches import gap_ends, without_spikes, without_stops
from .hidden_corners import restore_cut_corners, sharpen_noisy_corners
from .noise import Noise, measure_noise, remove_noise, sideways, typical_step
from .straights import straighten

# The tolerance of a noisy curve over its noise, and the least one over its size.
NOISE_TOLERANCE, LEAST_TOLERANCE = 1.1, 4e-4
# A poly line that strayed by as much as the noise would look angular, so it gets this share.
POLY_SHARE = 0.1


def clean_up(outline: Outline, options: Options) -> tuple[Outline, Floats]:
    """The cleaned outline with its tolerances, and the origins of its corners."""
    dims = outline.batch.dims
    given = outline = outline.with_dims(2 if options.heights else dims)
    noise = measure_noise(outline)
    outline = without_stops(without_spikes(outline, noise), noise)
    if len(outline.active) < len(given.active):
        noise = _the_noisier(noise, measure_noise(outline))
    if options.denoise:
        noise = _of_length(outline, options.denoise)
    outline = _without_noisy_cubics(outline, noise)
    outline = outline.pin(gap_ends(outline, noise))

    outline = restore_cut_corners(outline, outline.batch.per_point(noise.height == 0))
    outline, corners = sharpen_noisy_corners(outline, noise, options.corner_angle)
    is_clean = outline.batch.per_point(noise.height == 0) & ~outline.has_cubic
    if options.corner_angle is None:
        corners |= is_clean & clean_corners(outline) & ~outline.batch.preceding(outline.has_cubic)
    else:
        corners |= is_clean & find_corners(outline, options.corner_angle) & outline.inner
    corners |= outline.corners & outline.inner
    fixed, before = outline.required, outline.batch.points
    outline = outline.pin(corners)
    if options.denoise:
        outline = denoise(outline, options.denoise)
    elif noise.height.any():
        outline = remove_noise(outline, noise)

    outline, straight = straighten(outline, noise)
    single = is_clean & straight_single_edges(outline, corners)
    outline = _with_tangent_straights(outline, straight | single, corners)
    # Ends and junctions stay exactly, and curved input keeps its knots.
    batch = replace(outline.batch, points=np.where(fixed[:, None], before, outline.batch.points))
    required = outline.required | outline.has_cubic | batch.preceding(outline.has_cubic)
    # A long road is no less exact than a short one, so its steps limit what its size allows.
    step = np.maximum(noise.step, batch.diagonals / np.maximum(batch.sizes, 1))
    least = np.minimum(
        LEAST_TOLERANCE * batch.diagonals, np.where(noise.height > 0, 0.1, 0.5) * step
    )
    share = 1.0 if options.makes_bezier else POLY_SHARE
    tolerances = np.maximum(share * NOISE_TOLERANCE * noise.height, least)
    outline = replace(outline, batch=batch, required=required, tolerances=tolerances).with_dims(
        dims
    )
    if options.heights:
        outline = within_heights(outline, given.with_dims(dims))
    return outline, outline.origins[corners]


def _the_noisier(first: Noise, second: Noise) -> Noise:
    """The second measure, made without the stops, unless that leaves too few points to tell."""
    is_found = second.height > 0
    return Noise(*(np.where(is_found, b, a) for a, b in zip(first, second, strict=True)))


def _of_length(outline: Outline, length: float) -> Noise:
    """The noise that the user's own length removes."""
    batch, smooth = outline.batch, denoise(outline, length, fits=1).batch
    moved = sideways(smooth, batch.positions - smooth.positions)
    height = group_quantiles(moved, batch.offsets, 0.7, outline.active)
    step = np.maximum(typical_step(outline), length / 12)
    return Noise(np.maximum(height, TINY), step, np.zeros(len(step), dtype=bool))


def _without_noisy_cubics(outline: Outline, noise: Noise) -> Outline:
    """A Bézier from the Draw tool is as shaky as the hand, and is taken by points along it."""
    if not outline.given:
        return outline
    is_noisy = outline.batch.per_point(noise.height > 0)
    flat = outline.split(flattening_places(outline.has_cubic & is_noisy))
    assert flat.given
    freed = flat.has_cubic & flat.batch.per_point(noise.height > 0)
    inner = freed & flat.batch.preceding(freed)
    leave, arrive = (each * ~freed[:, None] for each in (flat.given.leave, flat.given.arrive))
    given = replace(flat.given, has_cubic=flat.has_cubic & ~freed, leave=leave, arrive=arrive)
    return replace(flat, given=given, pinned=flat.pinned & ~inner, required=flat.required & ~inner)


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
