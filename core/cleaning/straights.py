"""Find the straights of a dense line, and make them exactly straight.

A straight is a run of points that stay within the noise of one fitted line. Whole stretches between
two corners are tried first, and then the runs in which the line has no bend.
"""

from dataclasses import replace

import numpy as np

from ..base.arrays import Bools, Floats, ranges
from ..base.tape import Tape
from ..base.vectors import (
    distances_to_edges,
    meeting_points,
    nearest_shares,
    row_dots,
    row_lengths,
    shortened,
    unit_rows,
)
from ..outline.outline import Outline
from ..outline.stretches import Stretches
from .kinds import HAS_STRAIGHTS, IS_RANDOM, Noise
from .refuting import refuted_straights
from .smoothing import strides_of

# How far a straight may bow, over the noise.
BOW = 1.5
# How far one of its points may stray, over the noise.
STRAY = 2.3
# The bow of few points is less certain, so a run of this many edges may bow twice as far.
SHORT_RUN = 8
# A noisy run with no corners at its ends may be a gentle wave, and gets only this share of both.
PART_SHARE = 0.5
# It also needs so many steps, since noise flattens a shorter piece of any wide bend now and then.
SHORTEST_PART = 24
# On a noisy line, the bend at a point is measured over twice so many steps to each side.
HALF_REACH = 4
# The most bend at a point of a straight, over the noise.
FLAT = 0.8
# How close the ends of a straight are to its line, over the noise.
ON_LINE = 0.35
# What counts as the noise of a clean line, over its size.
CLEAN_NOISE = 5e-6
# That is at most this share of a step.
CLEAN_STEP_NOISE = 0.01
# The place of a corner is uncertain, so this many points at each end of a run count less.
UNCERTAIN = 4


def straighten(
    outline: Outline, noise: Noise, fixed: Bools, recorded: Floats
) -> tuple[Outline, Bools]:
    """The outline with its straights on their lines and their ends pinned, and their edges.

    A straight that ends on a `fixed` point leads right to it. `recorded` are the positions as they
    came, with their noise.
    """
    batch = outline.batch
    is_noisy = noise.height > 0
    rounding = np.minimum(CLEAN_NOISE * batch.diameters, CLEAN_STEP_NOISE * noise.step)
    height = np.maximum(noise.height, rounding)
    free = outline.active & ~outline.has_cubic
    straight = _straight_edges(_runs(outline, free), height)
    parts = _trimmed(_runs(outline, free & ~straight & _is_flat(outline, noise, height)), height)
    start, end = (batch.positions[parts.point(each)] for each in (0, parts.edges))
    parts = parts[row_lengths(end - start) >= (SHORTEST_PART * noise.step * is_noisy)[parts.curve]]
    straight |= _straight_edges(parts, np.where(is_noisy, PART_SHARE, 1) * height)
    # The sides of a narrow wedge may meet far beyond its tip.
    longest = 2 * STRAY * batch.per_point(noise.height) * ~fixed
    runs = _runs(outline, straight)
    straightened = _on_lines(runs, longest)
    # The error of two fixed ends says nothing against the straight between them.
    is_free = ~(fixed[runs.point()] & fixed[runs.point(runs.edges)])
    tested = runs[is_free & noise.has(IS_RANDOM)[runs.curve]]
    if not len(tested):
        return straightened, straight
    refuted = tested[refuted_straights(tested, recorded, straightened.batch.positions)]
    straight[np.delete(refuted.points, refuted.tape().ends)] = False
    return _on_lines(_runs(outline, straight), longest), straight


def _on_lines(runs: Stretches, longest: Floats) -> Outline:
    """With each run on one line, and its ends pinned. Those move by at most `longest`."""
    (tape, feet), positions = _fit(runs), runs.outline.batch.positions
    first = runs.point()
    last = runs.point(runs.edges)
    places = positions.copy()
    starts, ends = places[first], places[last] = feet[tape.starts], feet[tape.ends]
    # A corner between two straights moves to where they meet.
    corners, a, b = np.intersect1d(last, first, return_indices=True)
    places[corners] = meeting_points(ends[a], (ends - starts)[a], starts[b], (ends - starts)[b])
    places = positions + shortened(places - positions, longest)
    starts, ends = (places[each].repeat(tape.sizes, axis=0) for each in (first, last))
    shares = nearest_shares(places[runs.points] - starts, ends - starts)
    places[runs.points] = starts + shares[:, None] * (ends - starts)
    is_end = np.zeros_like(runs.outline.active)
    is_end[first] = is_end[last] = True
    return runs.outline.moved(places - positions).pin(is_end)


def _runs(outline: Outline, edges: Bools) -> Stretches:
    """The runs of these edges, cut at the points that must stay."""
    cuts = outline.pinned | outline.required | (edges != outline.batch.preceding(edges))
    return Stretches.between(outline, cuts)[edges[cuts]]


def _straight_edges(runs: Stretches, height: Floats) -> Bools:
    """Per edge of the outline: whether it is part of one of these runs that is straight."""
    runs = runs[(runs.edges > 1) & ~runs.closed]
    tape, feet = _fit(runs)
    numbers = ranges(0 * runs.edges, tape.sizes)
    edges = runs.edges.repeat(tape.sizes)
    # A way out and back lies on one line too, but not between its own ends.
    ends = (feet[each].repeat(tape.sizes, axis=0) for each in (tape.starts, tape.ends))
    misses = distances_to_edges(tape.positions.T, *ends)
    misses *= np.minimum((np.minimum(numbers, edges - numbers) + 1) / UNCERTAIN, 1)
    # The bow is the height of the parabola that fits the run best.
    parabola = (2 * numbers / edges - 1)[:, None] ** 2 - (1 + 2 / edges[:, None]) / 3
    bows = row_lengths(tape.totals(parabola * (tape.positions.T - feet)) / tape.totals(parabola**2))
    is_straight = np.maximum.reduceat(misses, tape.starts) <= STRAY * height[runs.curve]
    is_straight &= bows <= BOW * height[runs.curve] * (1 + SHORT_RUN / runs.edges)
    found = np.zeros_like(runs.outline.active)
    found[runs.points[is_straight.repeat(tape.sizes) & (numbers < edges)]] = True
    return found


def _is_flat(outline: Outline, noise: Noise, height: Floats) -> Bools:
    """Per edge: whether it lies within the reach of a point at which the line has no bend."""
    batch = outline.batch
    half = np.where(batch.per_point(noise.height > 0), HALF_REACH * strides_of(outline, noise), 1)
    near = batch.around(range(-2, 3), half)
    bends = distances_to_edges(batch.positions, *batch.positions[near[[0, -1]]])
    is_flat = bends < FLAT * batch.per_point(height * HAS_STRAIGHTS[noise.kind])
    reached = (is_flat & outline.inner)[near].any(axis=0)
    edges: Bools = reached & batch.following(reached)
    return edges


def _trimmed(runs: Stretches, height: Floats) -> Stretches:
    """Without the points at either end that already lie in the next bend."""
    tape, feet = _fit(runs)
    numbers = ranges(0 * runs.edges, tape.sizes)
    is_on = row_lengths(tape.positions.T - feet) <= ON_LINE * height[runs.curve].repeat(tape.sizes)
    is_on |= runs.outline.required[runs.points]
    first = np.minimum.reduceat(np.where(is_on, numbers, len(numbers)), tape.starts)
    last = np.maximum.reduceat(np.where(is_on, numbers, 0), tape.starts)
    return replace(runs, first=runs.first + first, edges=last - first)[last - first > 2]


def _fit(runs: Stretches) -> tuple[Tape, Floats]:
    """The points of the runs, and for each the nearest place on the line that fits its run."""
    tape = runs.tape()
    points = tape.positions.T
    sizes = tape.sizes
    centres = (tape.totals(points) / sizes[:, None]).repeat(sizes, axis=0)
    offsets = points - centres
    chords = points[tape.ends] - points[tape.starts]
    along = row_dots(offsets, chords.repeat(sizes, axis=0))[:, None]
    directions = unit_rows(tape.totals(along * offsets)).repeat(sizes, axis=0)
    return tape, centres + row_dots(offsets, directions)[:, None] * directions
