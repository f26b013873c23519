"""Blender's two ways to carry a cross-section along a curve, and which way is up in a loop.

A *frame* is the unit vector that points to the left of the curve at a point. A *roll* is an angle
round the curve's direction, counted as Blender counts tilt.

Under the twist method *Z-Up* the frame is level. That fails where the curve runs along Z, because
the frame swings half-way round there. Under *Minimum* it never rolls by itself, so a tilt can give
it any roll without a jump.
"""

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..base.batch import Batch
from ..base.tolerances import TINY
from ..base.vectors import row_dots, row_lengths, unit_rows

# A curve is steep where the level part of its unit direction is shorter than this.
STEEP = 0.6
# Where that part is shorter than this, the curve may be in a loop.
NEARLY_VERTICAL = 0.3
# Where it is shorter than this, the curve is vertical.
VERTICAL = 0.05
# In single precision, Blender cannot tell a direction with less of a level part from Z.
ALONG_Z = 2**-12
# A steep part is one side of a loop if the level frame rolls there by half a turn, within this.
LOOP_SLACK = np.pi / 4


def edge_directions(line: Batch) -> tuple[Floats, Floats]:
    """The unit edges before and after each point. An end has its only edge twice."""
    ahead = unit_rows(line.edges)
    back = line.preceding(ahead)
    (firsts, lasts) = line.open_ends
    back[firsts], ahead[lasts] = ahead[firsts], back[lasts]
    return back, ahead


def tangents_of(line: Batch) -> Floats:
    return unit_rows(np.add(*edge_directions(line)))


def level_frames(tangents: Floats) -> Floats:
    """The frames of Z-Up."""
    frames = unit_rows(np.cross([0.0, 0.0, 1.0], tangents))
    along_z = row_lengths(tangents[:, :2]) < ALONG_Z
    frames[along_z] = _frames_along_z(tangents[along_z], frames[along_z])
    return frames


def _frames_along_z(tangents: Floats, level: Floats) -> Floats:
    """The frames where the curve runs along Z, as Blender's rounding decides them."""
    x, y, z = tangents.T
    is_exact = abs(x) + abs(y) < 1e-4
    side = np.where((z > 0) & (x < 0) & (is_exact | (y < 0)), 1.0, -1.0)
    return np.where(((z < 0) & ~is_exact)[:, None], -level, np.outer(side, (1, 0, 0)))


def rolled(frames: Floats, tangents: Floats, rolls: Floats) -> Floats:
    return np.cos(rolls)[:, None] * frames + np.sin(rolls)[:, None] * np.cross(tangents, frames)


def roll_between(frames: Floats, wanted: Floats, tangents: Floats) -> Floats:
    """The angle from one frame to the other round the tangent, from -π to π."""
    return np.arctan2(row_dots(wanted, np.cross(tangents, frames)), row_dots(wanted, frames))


def unwrapped(line: Batch, rolls: Floats) -> Floats:
    """The angles without jumps of a whole turn. Each curve starts within half a turn of 0."""
    rolls = np.unwrap(rolls)
    turns = np.round(rolls[line.firsts] / (2 * np.pi))
    return rolls - 2 * np.pi * turns.repeat(line.sizes[line.sizes > 0])


def minimum_frames(line: Batch, tangents: Floats, starts: Ints | int = 0) -> Floats:
    """The frames of Minimum, as Blender finds them on these very points.

    `starts` is the number of the point at which Blender begins to draw each curve.
    """
    order = _starting_at(line, starts + 0 * line.sizes)
    return _minimum_frames(line, tangents[order])[np.argsort(order)]


def _minimum_frames(line: Batch, tangents: Floats) -> Floats:
    level = level_frames(tangents)
    steps = _level_roll_steps(line, tangents, level)
    rolls = _sums_from_start(line, np.where(_is_first(line), 0, steps))
    # On a closed curve Blender starts from the last point. What is left over after a lap, it
    # gives out evenly over the points.
    closed, sizes = line.per_point(line.cyclic), line.per_point(line.sizes)
    numbers = np.arange(len(steps)) - line.per_point(line.offsets[:-1])
    filled = line.sizes[line.sizes > 0]
    rolls += closed * steps[line.firsts].repeat(filled)
    left_over = (rolls[line.lasts].repeat(filled) + np.pi) % (2 * np.pi) - np.pi
    rolls[line.lasts] *= ~closed[line.lasts]
    rolls -= closed * left_over * ((numbers + 1) % sizes + 1) / sizes
    return rolled(level, tangents, -rolls)


def comes_near_z(line: Batch) -> bool:
    return bool((_level_parts(line) < NEARLY_VERTICAL).any())


def rider_rolls(line: Batch) -> tuple[Floats, Bools]:
    """How a rider is rolled against the level frame, and where that frame is of no use.

    The roll is 0 on any ordinary road. Through a steep part in which the level frame swings round,
    the rider goes on evenly instead, and so is upside down between the two sides of a loop. One who
    would be left upside down rolls upright in the last steep part.
    """
    level_parts = _level_parts(line)
    count = len(line.points)
    if not (level_parts < NEARLY_VERTICAL).any():
        return np.zeros(count), np.zeros(count, dtype=bool)

    # A closed curve is read from where it runs most level and lowest, where the rider is upright.
    order = _from_the_bottom(line, level_parts)
    tangents = tangents_of(line)
    steps = _level_roll_steps(line, tangents, level_frames(tangents))[order]
    lengths = line.preceding(row_lengths(line.edges))[order] + TINY
    level_parts = level_parts[order]
    is_first = _is_first(line)
    steps[is_first] = 0.0

    # Step i leads up to point i. The steps into, within and out of a steep part form one run.
    is_steep = level_parts < STEEP
    in_run = (is_steep | line.preceding(is_steep)) & ~is_first
    is_start = in_run & ~line.preceding(in_run)
    starts = np.flatnonzero(is_start)
    run = (np.cumsum(is_start) - 1)[in_run]
    if not len(starts):
        return np.zeros(count), np.zeros(count, dtype=bool)
    lasts = starts + np.bincount(run) - 1
    swing = np.bincount(run, steps[in_run])
    steepest = np.minimum.reduceat(np.where(in_run, level_parts, 1), starts)
    at_start = is_first[starts - 1] & is_steep[starts - 1]
    at_end = np.isin(lasts, line.lasts) & is_steep[lasts]
    is_vertical = steepest < VERTICAL
    # Along Z the level frame is arbitrary, so whole turns of it mean nothing.
    net = np.where(is_vertical, (swing + np.pi) % (2 * np.pi) - np.pi, swing)
    flips = (steepest < NEARLY_VERTICAL) & (abs(abs(net) - np.pi) < LOOP_SLACK)
    flips &= ~(at_start | at_end)
    is_special = flips | is_vertical

    curves = line.curve_of(starts)
    flipping = np.flatnonzero(flips)
    is_last_flip = np.diff(curves[flipping], append=-1) != 0
    is_odd = np.bincount(curves[flipping])[curves[flipping]] % 2 == 1
    flips[flipping[is_last_flip & is_odd]] = False
    own_roll = np.where(at_start | at_end, 0, net - np.pi * np.sign(net) * flips)

    # The rider's own roll is spread evenly over the run, in the place of the level frame's.
    shares = lengths[in_run] / np.bincount(run, lengths[in_run])[run]
    changes = np.zeros(count)
    special = np.zeros(count, dtype=bool)
    changes[in_run] = (own_roll[run] * shares - steps[in_run]) * is_special[run]
    special[in_run] = is_special[run]
    # A curve that starts vertical has to be level where it stops being steep.
    changes[starts[at_start] - 1] = (swing * is_special)[at_start]
    special[starts[at_start] - 1] = is_special[at_start]
    rolls = _sums_from_start(line, changes)
    restored = np.argsort(order)
    return rolls[restored], special[restored]


def _level_parts(line: Batch) -> Floats:
    """Per point: 1 where the curve is level or has no direction, and 0 where it is vertical."""
    return np.sqrt(np.maximum(1 - tangents_of(line)[:, 2] ** 2, 0))


def _level_roll_steps(line: Batch, tangents: Floats, level: Floats) -> Floats:
    """How far the level frame has rolled since the point before."""
    before, frames = line.preceding(tangents), line.preceding(level)
    # The least rotation from one direction to the next, which carries a frame along without roll.
    share = row_dots(frames, tangents) / np.maximum(1 + row_dots(before, tangents), 1e-12)
    return roll_between(frames - share[:, None] * (before + tangents), level, tangents)


def _from_the_bottom(line: Batch, level_parts: Floats) -> Ints:
    """The points in order, but with each closed curve starting at its lowest that is not steep."""
    depths = np.where(level_parts < STEEP, -np.inf, -line.points[:, 2])
    curves = line.per_point(np.arange(len(line.sizes)))
    starts = np.zeros_like(line.sizes)
    starts[line.sizes > 0] = np.lexsort((-depths, curves))[line.firsts] - line.firsts
    return _starting_at(line, starts * line.cyclic)


def _starting_at(line: Batch, starts: Ints) -> Ints:
    """The indices of all points, with each curve beginning at its point of that number."""
    curves = line.per_point(np.arange(len(line.sizes)))
    return line.index(curves, np.arange(len(curves)) - (line.offsets[:-1] - starts)[curves])


def _is_first(line: Batch) -> Bools:
    is_first = np.zeros(len(line.points), dtype=bool)
    is_first[line.firsts] = True
    return is_first


def _sums_from_start(line: Batch, values: Floats) -> Floats:
    sums = np.cumsum(values)
    return sums - (sums - values)[line.firsts].repeat(line.sizes[line.sizes > 0])
