"""The subdivision steps of the Paper and Stable rules.

A step treats the whole tape as a single curve, so that one array operation serves all stretches.
What it computes across the gap between two stretches is meaningless, but is never used: the end
rule replaces the points beside each end.
"""

from itertools import pairwise

import numpy as np

from ..base.arrays import Floats
from ..base.tape import Tape
from .end_rule import EndRule
from .rule import Settings
from .scheme import Scheme
from .stencils import Stencils

# Stencils at a time. More need more memory; with fewer, threads mostly wait for each other.
WINDOW = 45_000


def take_steps(scheme: Scheme, tape: Tape, _headings: Floats | None, settings: Settings) -> Tape:
    """Take every stretch through `settings.depth` steps."""
    if settings.interpolate:
        return _interpolate(tape, scheme, settings)
    for step in range(settings.depth):
        tape = _quarter_step(tape, step, scheme, settings.rho)
    return tape


def _quarter_step(tape: Tape, step: int, scheme: Scheme, rho: float) -> Tape:
    """Replace edge e by its ¼ and ¾ points, in columns 2e + 1 and 2e + 2."""
    fine = _with_room(tape.points)
    end_rule = EndRule(tape)
    if step == 0:
        used = [_quarter_points(tape, window, step, scheme, rho, fine) for window in _windows(tape)]
        fractions = [0.75, 0.25]
        end_intervals = end_rule.first_intervals(np.hstack(used), rho)
    else:
        for window in _windows(tape):
            _quarter_points(tape, window, step, scheme, rho, fine)
        fractions = [0.5]
        end_intervals = np.full(len(end_rule.columns), 2.0)

    columns = np.concatenate([2 * tape.starts + 2, 2 * tape.ends - 1])
    for t in fractions:
        fine[:, columns] = end_rule.parabola(t, end_intervals, scheme)
        columns -= end_rule.inward
    fine[:, columns] = end_rule.points
    starts, ends = columns.reshape(2, -1)
    return Tape(fine, starts, ends, tape.dims)


def _quarter_points(
    tape: Tape, window: slice, step: int, scheme: Scheme, rho: float, fine: Floats
) -> Floats:
    """Fill in the window's part of `fine`, and return the intervals used."""
    stencils = _stencils(tape, window)
    intervals = scheme.intervals(stencils, step, rho)
    if step > 0:
        # An end edge now spans half of its neighbour's interval.
        for side, outermost in zip(intervals, (tape.starts, tape.ends - 3), strict=True):
            low, high = np.searchsorted(outermost, (window.start, window.stop))
            side[outermost[low:high] - window.start] = 0.5
    targets = {0.25: fine[:, 3::2][:, window], 0.75: fine[:, 4::2][:, window]}
    stencils.evaluate(intervals, scheme.spans(intervals, stencils.chord_ratios), targets)
    return intervals


def _interpolate(tape: Tape, scheme: Scheme, settings: Settings) -> Tape:
    """The steps of Through Points.

    The spacing is inferred once. Then each step keeps point i, in column 2i, and adds the midpoint
    of each edge.
    """
    ratios, end_intervals = _first_grid(tape, scheme, settings.rho)
    for step in range(settings.depth):
        if step > 0:
            # Halving the grid keeps the ratio at old points, and makes it 1 at new ones.
            ratios = np.repeat(ratios, 2)
            ratios[1::2] = end_intervals[:] = 1.0
        fine = _with_room(tape.points)
        end_rule = EndRule(tape)
        fine[:, ::2] = tape.points
        for window in _windows(tape):
            _midpoints(tape, window, ratios, scheme, fine)
        fine[:, 2 * end_rule.columns + end_rule.inward] = end_rule.parabola(
            0.5, end_intervals, scheme
        )
        tape = Tape(fine, 2 * tape.starts, 2 * tape.ends, tape.dims)
    return tape


def _midpoints(tape: Tape, window: slice, ratios: Floats, scheme: Scheme, fine: Floats) -> None:
    stencils = _stencils(tape, window)
    intervals = np.stack([ratios[1:][window], 1.0 / ratios[2:][window]])
    targets = {0.5: fine[:, 3::2][:, window]}
    stencils.evaluate(intervals, scheme.spans(intervals, stencils.chord_ratios), targets)


def _first_grid(tape: Tape, scheme: Scheme, rho: float) -> tuple[Floats, Floats]:
    """At each point, the interval before it over the one after it; and that ratio for each end."""
    intervals = np.hstack([scheme.intervals(_stencils(tape, w), 0, rho) for w in _windows(tape)])
    end_rule = EndRule(tape)
    end_intervals = end_rule.first_intervals(intervals, rho)
    ratios = np.ones(intervals.shape[1] + 3)
    # Two stencils see each ratio: as α of the one ahead, and as 1/β of the one behind.
    ratios[2:-2] = np.sqrt(intervals[0, 1:] / intervals[1, :-1])
    ratios[end_rule.columns + end_rule.inward] = np.where(
        end_rule.inward > 0, 1.0 / end_intervals, end_intervals
    )
    return ratios, end_intervals


def _windows(tape: Tape) -> list[slice]:
    """Equal ranges of stencils, each small enough to work on at once."""
    count = tape.points.shape[1] - 3
    parts = -(-count // WINDOW)
    bounds = (count * part // parts for part in range(parts + 1))
    return [slice(start, stop) for start, stop in pairwise(bounds)]


def _stencils(tape: Tape, window: slice) -> Stencils:
    return Stencils(tape.points[:, window.start : window.stop + 3], tape.dims)


def _with_room(points: Floats) -> Floats:
    """An array for the next step. Its outer columns belong to no stencil, but must be finite."""
    fine = np.empty((len(points), 2 * points.shape[1]))
    fine[:, :3] = points[:, :1]
    fine[:, -4:] = points[:, -1:]
    return fine
