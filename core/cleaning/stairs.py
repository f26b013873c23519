"""Recognise the stairs of a line that was traced along pixels, with or without points in line."""

from dataclasses import replace

import numpy as np

from ..base.arrays import Bools, Floats, Ints, group_quantiles, group_sums, offsets_of
from ..base.batch import Batch
from ..base.tolerances import TINY
from ..base.vectors import row_dots, row_lengths, unit_rows
from ..outline.outline import Outline
from .lattice import Lattices

# Directions agree to within this many radians.
SAME_ANGLE = 0.02
# Lengths agree to within this share.
SAME_LENGTH = 0.02
# At least this share of a staircase's bends turns by a multiple of 45°.
ON_GRID = 0.9
# At least this share of its bends lies within stairs.
IN_STAIRS = 0.1
# At least this share of its short edges rises by one pixel.
ONE_HEIGHT = 0.8
# Pixels that are larger than this share of a curve's size are a design.
COARSEST_RING = 1 / 16
# A small letter of a larger picture is exempt from that, if so many of its bends lie within stairs.
MANY_STAIRS = 16
# Pixels above this share of the picture's size are a design too, unless each has its own point.
COARSEST = 1 / 25
# Stairs that are all alike are a design too, unless they are this fine on a ring with longer edges.
FINE = 1 / 50
# An edge of so many pixels spans more than one, even if it is diagonal.
LONG_EDGE = 1.5


def measure_pixels(outline: Outline) -> tuple[Floats, Bools]:
    """Per curve: the size of its pixels or 0, and whether it is plainly a staircase of them.

    Curves that lie on one lattice are one picture, and get the answer of its clearest staircase.
    """
    turns = outline.turns()
    size = outline.batch.diameters
    is_bend = (turns > SAME_ANGLE) & outline.inner
    on_grid = _share(outline, abs(np.sin(4 * turns)) < 4 * SAME_ANGLE, is_bend) > ON_GRID
    if not on_grid.any():
        return 0 * size, on_grid
    bends = outline.keep(is_bend | ~outline.inner)
    batch = bends.batch
    lengths, ahead = row_lengths(batch.edges), unit_rows(batch.edges)
    # Stairs turn left, right, left, where a tooth turns twice the same way.
    course = row_dots(batch.preceding(ahead), batch.following(ahead))
    course *= bends.inner & batch.following(bends.inner)
    goes_on, turns_back = (way * course > np.cos(SAME_ANGLE) for way in (1, -1))
    in_stairs = goes_on & batch.preceding(goes_on)
    beside = np.minimum(batch.preceding(lengths), batch.following(lengths))
    is_riser = goes_on & (lengths < (1 + SAME_LENGTH) * beside)
    rises = lengths * np.sin(bends.turns())
    pixel = group_quantiles(rises, batch.offsets, 0.75, is_riser) * on_grid
    lattices = Lattices(bends, pixel)
    unit = batch.per_point(pixel + TINY)

    # A drafted part may have whole numbers for its lengths, so the stairs must look traced too.
    # A riser between diagonal edges is lower than one between upright edges, by a factor of √2.
    is_one_pixel = is_riser & (abs(np.log2(rises / unit + TINY)) < 0.5 + SAME_LENGTH)
    is_tooth = turns_back & (lengths < (1 + SAME_LENGTH) * unit)
    found = lattices.holds & (_share(bends, is_one_pixel, is_riser | is_tooth) > ONE_HEIGHT)
    found &= _share(bends, in_stairs, bends.inner) > IN_STAIRS
    # One square step may be a ledge. A staircase has two in a row, or slanted ones.
    between_risers = batch.preceding(is_one_pixel) & goes_on & batch.following(is_one_pixel)
    found &= batch.any(between_risers | (is_one_pixel & (rises < (1 - SAME_LENGTH) * lengths)))
    treads = np.maximum(lengths, batch.preceding(lengths))
    short, long = (group_quantiles(treads, batch.offsets, q, in_stairs) for q in (0.1, 0.9))
    is_ring = batch.cyclic & (pixel < FINE * size) & batch.any(lengths > LONG_EDGE * unit)
    found &= (long - short > pixel / 2) | is_ring
    # No tracer puts points within the edge of a pixel, and some put one on each.
    longest = group_quantiles(outline.lengths, outline.batch.offsets, 1, outline.active)
    found &= pixel < 2 * longest
    stairs = group_sums(in_stairs, batch.offsets)
    found &= (pixel < COARSEST_RING * size) | (stairs >= MANY_STAIRS)

    leaders = lattices.leaders(stairs + found * stairs.max(), on_grid)
    coarsest = np.where(longest <= LONG_EDGE * pixel, COARSEST_RING, COARSEST)
    found &= pixel < coarsest * _picture_sizes(batch, leaders)
    return pixel[leaders], found[leaders]


def _picture_sizes(batch: Batch, leaders: Ints) -> Floats:
    """Per curve: the size of all the curves together that it leads."""
    pictures = batch.per_point(leaders)
    offsets = offsets_of(np.bincount(pictures, minlength=len(leaders)))
    return replace(batch, points=batch.points[np.argsort(pictures)], offsets=offsets).diameters


def without_right_angles(outline: Outline, curves: Bools) -> Outline:
    """Round off the stairs of those `curves` that follow the edges of pixels.

    They are then close to what marching squares would give. Their edges must be one pixel long.
    """
    if not curves.any():
        return outline
    batch = outline.batch
    edges = outline.batch.edges
    is_moved = batch.per_point(curves & (right_angles(outline) > ON_GRID)) & ~outline.required
    return outline.moved((edges - batch.preceding(edges)) / 4 * is_moved[:, None])


def right_angles(outline: Outline) -> Floats:
    """Per curve: the share of its bends that are right angles."""
    turns = outline.turns()
    return _share(outline, abs(np.cos(turns)) < SAME_ANGLE, (turns > SAME_ANGLE) & outline.inner)


def _share(outline: Outline, flags: Bools, among: Bools) -> Floats:
    """Per curve: the share of the points `among` that are flagged."""
    offsets = outline.batch.offsets
    return group_sums(flags & among, offsets) / (group_sums(among, offsets) + TINY)
