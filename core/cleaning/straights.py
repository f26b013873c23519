"""Find the straights of a dense line, and make them exactly straight.

A straight is a run of points that stay within the noise of one fitted line. Whole stretches between
two corners are tried first, and then the runs in which the line has no bend.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, group_sums, offsets_of, ranges
from ..base.batch import Batch
from ..base.tolerances import TINY
from ..base.vectors import row_dots, row_lengths, shortened, unit_rows
from ..outline.outline import Outline
from ..outline.stretches import Stretches
from .kinds import Noise
from .smoothing import strides_of

# A straight may bow by the first of these times the noise, and a point stray by the second.
BOW, STRAY = 1.5, 2.3
# A noisy run with no corners at its ends may be a gentle wave, and gets only this share of both.
PART_SHARE = 0.5
# It also needs so many steps, since noise flattens a shorter piece of any wide bend now and then.
SHORTEST_PART = 24
# The bend at a point is measured over so many steps to each side, on a noisy and on a clean line.
NOISY_REACH, CLEAN_REACH = 8, 2
# Times the noise: the most bend at a point of a straight, and how close its ends are to its line.
FLAT, ON_LINE = 0.8, 0.35
# What counts as the noise of a clean line, over its size.
CLEAN_NOISE = 5e-6
# So many points at each end of a long run count less.
UNCERTAIN = 4
# When the end of a straight moves onto its line, so many points of the next bend follow it.
FADE = 6


class _Lines(NamedTuple):
    """The lines that are fitted to some runs. Rows are per point of those, end to end."""

    directions: Floats
    #: From its line to each point.
    misses: Floats
    #: Per run: how far its middle bows away from its ends.
    bows: Floats


def straighten(outline: Outline, noise: Noise, fixed: Bools) -> tuple[Outline, Bools]:
    """The outline with its straights on their lines and their ends pinned, and their edges.

    A straight that ends on a `fixed` point leads right to it.
    """
    batch = outline.batch
    height = np.maximum(noise.height, np.minimum(CLEAN_NOISE * batch.diameters, 0.01 * noise.step))
    free = replace(outline, active=outline.active & ~outline.has_cubic)
    stretches = Stretches.refined(free, outline.pinned | outline.required, batch.firsts)
    whole = _straight_ones(stretches[(stretches.edges > 1) & ~stretches.closed], height)
    is_straight = _edges_of(whole)
    may_have_parts = batch.per_point(noise.look_up(lambda kind: kind.has_straights))
    rest = replace(free, active=free.active & ~is_straight & may_have_parts)
    parts = _trimmed(_runs_without_bend(rest, noise, height), height)
    least = SHORTEST_PART * noise.step * (noise.height > 0)
    parts = parts[row_lengths(_chords(parts)) >= least[parts.curve]]
    parts = _straight_ones(parts, np.where(noise.height > 0, PART_SHARE, 1) * height)
    is_straight |= _edges_of(parts)
    runs = Stretches(free, *(np.append(getattr(whole, n), getattr(parts, n)) for n in _FIELDS))
    if not len(runs):
        return outline, is_straight

    # A corner between two straights moves to where they meet. A slight pull holds it otherwise.
    lines, points, dims = _fit(runs), runs.points, batch.dims
    shifts, ends = np.zeros_like(batch.positions), np.zeros_like(is_straight)
    rows = np.append(offsets_of(runs.edges + 1)[:-1], offsets_of(runs.edges + 1)[1:] - 1)
    lines = _tilted(lines, runs, lines.misses[rows] * fixed[points[rows], None])
    shifts[points] = -lines.misses
    ends[points[rows]] = True
    across = np.eye(dims) - lines.directions[rows, :, None] * lines.directions[rows, None, :]
    unique, which = np.unique(points[rows], return_inverse=True)
    normal, wanted = (
        np.tile(1e-4 * np.eye(dims), (len(unique), 1, 1)),
        np.zeros((len(unique), dims)),
    )
    np.add.at(normal, which, across)
    np.add.at(wanted, which, -lines.misses[rows])
    shifts[unique] = np.linalg.solve(normal, wanted[..., None])[..., 0]
    # The sides of a narrow wedge may meet far beyond its tip.
    shifts = shortened(shifts, 2 * STRAY * batch.per_point(height))
    is_free = ~(outline.pinned | outline.required)
    in_bend = is_free & ~is_straight & ~batch.preceding(is_straight)
    shifts += _faded(batch, shifts * (ends & is_free)[:, None], in_bend)
    movable = batch.per_point(noise.height > 0)
    return outline.moved(shifts * movable[:, None]).pin(ends), is_straight


def _tilted(lines: _Lines, runs: Stretches, shifts: Floats) -> _Lines:
    """With all starts and then all ends of the lines moved by these `shifts`."""
    sizes, points = runs.edges + 1, runs.outline.batch.positions[runs.points]
    first, last = (each.repeat(sizes, axis=0) for each in np.split(shifts, 2))
    along, starts = row_dots(points, lines.directions), offsets_of(sizes)[:-1]
    along -= along[starts].repeat(sizes)
    shares = along / (along[starts + runs.edges].repeat(sizes) + TINY)
    return lines._replace(misses=lines.misses - first - shares[:, None] * (last - first))


def _faded(batch: Batch, shifts: Floats, follows: Bools) -> Floats:
    """What the next points take of each shift, so that a bend leaves its straight with no step."""
    faded = np.zeros_like(shifts)
    for neighbours in (batch.shifted(-1), batch.shifted(1)):
        carried = shifts
        for share in np.cos(np.linspace(0, np.pi / 2, FADE + 1)[1:-1]) ** 2:
            carried = carried[neighbours] * follows[:, None]
            faded += share * carried
    return faded


_FIELDS = ("curve", "first", "edges", "backwards")


def _chords(runs: Stretches) -> Floats:
    positions = runs.outline.batch.positions
    return positions[runs.point(runs.edges)] - positions[runs.point()]


def _edges_of(runs: Stretches) -> Bools:
    edges = np.zeros_like(runs.outline.active)
    edges[np.delete(runs.points, np.cumsum(runs.edges + 1) - 1)] = True
    return edges


def _straight_ones(runs: Stretches, height: Floats) -> Stretches:
    if not len(runs):
        return runs
    lines, starts = _fit(runs), offsets_of(runs.edges + 1)[:-1]
    misses = row_lengths(lines.misses)
    # The place of a corner is uncertain, and smoothing has pulled the next points towards it.
    numbers, edges = ranges(0 * starts, runs.edges + 1), runs.edges.repeat(runs.edges + 1)
    from_end = np.minimum(numbers, edges - numbers)
    misses *= np.minimum((from_end + 1) / np.minimum(edges / 4, UNCERTAIN).clip(2), 1)
    strays, allowed = np.maximum.reduceat(misses, starts), height[runs.curve]
    is_near = (strays <= STRAY * allowed) & (lines.bows <= BOW * allowed * (1 + 8 / runs.edges))
    # A way out and back may lie on one line too, but its ends are not its outermost points.
    along = row_dots(runs.outline.batch.positions[runs.points], lines.directions)
    extent = np.maximum.reduceat(along, starts) - np.minimum.reduceat(along, starts)
    chord = along[starts + runs.edges] - along[starts]
    return runs[is_near & (extent - chord <= 2 * STRAY * allowed) & (chord > extent / 2)]


def _runs_without_bend(outline: Outline, noise: Noise, height: Floats) -> Stretches:
    batch, positions = outline.batch, outline.batch.positions
    is_noisy = batch.per_point(noise.height > 0)
    reach = np.where(is_noisy, NOISY_REACH * strides_of(outline, noise), CLEAN_REACH)
    before, after = batch.shifted(-reach), batch.shifted(reach)
    chords, offsets = unit_rows(positions[after] - positions[before]), positions - positions[before]
    bend = row_lengths(offsets - row_dots(offsets, chords)[:, None] * chords)
    is_flat = (bend < FLAT * batch.per_point(height)) & (2 * reach < batch.per_point(batch.sizes))

    # Each flat point vouches for the edges that its measure spans, unless a pin lies among them.
    flat = np.flatnonzero(is_flat)
    curves, cuts = batch.curve_of(flat), outline.pinned | outline.required | ~outline.active
    ends = np.cumsum(np.concatenate([cuts, [False]]))
    spanned = (after - before)[flat] % batch.sizes[curves]
    laps = group_sums(cuts, batch.offsets)[curves] * (after < before)[flat]
    inside = ends[after[flat]] - cuts[after[flat]] - ends[before[flat]] + laps
    flat = flat[(inside == 0) & (spanned == 2 * reach[flat])]
    marks = np.bincount(before[flat], minlength=len(cuts) + 1) - np.bincount(
        after[flat], minlength=len(cuts) + 1
    )
    wrapped = batch.curve_of(flat[after[flat] < before[flat]])
    marks += np.bincount(batch.offsets[wrapped], minlength=len(marks))
    marks -= np.bincount(batch.offsets[wrapped + 1], minlength=len(marks))
    edges = (np.cumsum(marks)[:-1] > 0) & outline.active

    bounds = cuts | (edges != batch.preceding(edges))
    return Stretches.between(outline, bounds)[edges[bounds]]


def _trimmed(runs: Stretches, height: Floats) -> Stretches:
    """Without the points at either end that already lie in the next bend."""
    if not len(runs):
        return runs
    sizes, outline = runs.edges + 1, runs.outline
    starts, numbers = offsets_of(sizes)[:-1], ranges(0 * sizes, sizes)
    is_on = row_lengths(_fit(runs).misses) <= ON_LINE * height[runs.curve].repeat(sizes)
    is_on |= outline.required[runs.points]
    first = np.minimum.reduceat(np.where(is_on, numbers, sizes.max()), starts)
    last = np.maximum.reduceat(np.where(is_on, numbers, 0), starts)
    return replace(runs, first=runs.first + first, edges=last - first)[last - first > 2]


def _fit(runs: Stretches) -> _Lines:
    sizes, points = runs.edges + 1, runs.outline.batch.positions[runs.points]
    starts = offsets_of(sizes)[:-1]

    def means(values: Floats) -> Floats:
        return np.add.reduceat(values, starts) / sizes[:, None]

    centres = means(points).repeat(sizes, axis=0)
    offsets, chords = points - centres, unit_rows(points[starts + sizes - 1] - points[starts])
    along = row_dots(offsets, chords.repeat(sizes, axis=0))[:, None]
    directions = unit_rows(means(along * offsets)).repeat(sizes, axis=0)
    misses = offsets - row_dots(offsets, directions)[:, None] * directions
    # The parabola that fits the misses best. Its term goes from 0 in the middle to 1 at the ends.
    term = along**2 / (np.maximum.reduceat(along**2, starts).repeat(sizes, axis=0) + TINY)
    term -= means(term).repeat(sizes, axis=0)
    bows = row_lengths(means(term * misses)) / (means(term**2)[:, 0] + TINY)
    return _Lines(directions, misses, bows)
