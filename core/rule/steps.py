"""The subdivision steps, on a tape of stretches whose two ends are pinned.

A step treats the whole tape as a single curve. What it computes across the gap between two
stretches is meaningless, but never read: the points beside each end are then replaced by the end
rule.
"""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from ..arrays import Floats
from ..options import Options
from ..tape import Tape
from . import arcs, fair
from .intervals import estimate, spans
from .line import Line
from .stencils import Stencils
from .tips import Tips

# Stencils at a time. More need more memory; with fewer, threads mostly wait for each other.
WINDOW = 45_000


def subdivide_tape(
    tape: Tape, distances: Floats | None, headings: Floats | None, options: Options
) -> Tape:
    """Take every stretch through `options.depth` steps. `distances` ride along as a last row.

    Only Fair and Arcs heed the `headings` from the start. The other rules are steered afterwards.
    """
    # Two spare columns give even the shortest stretch a stencil.
    rows, columns = tape.points.shape
    points = np.zeros((rows + (distances is not None), columns + 2))
    points[:rows, :-2] = tape.points
    points[rows:, :-2] = distances
    tape = replace(tape, points=points)

    if options.rule == "fair":
        line = Line(tape, headings)
        return line.fill(fair.quintic(line, options.rho), options.depth, distances is not None)
    if options.rule == "arcs":
        line = Line(tape, headings)
        return line.fill(arcs.handles(line), options.depth, distances is not None)
    if options.through:
        return _interpolate(tape, options)
    for step in range(options.depth):
        tape = _quarter_step(tape, step, options)
    return tape


def _quarter_step(tape: Tape, step: int, options: Options) -> Tape:
    """Replace edge e by its ¼ and ¾ points, in columns 2e + 1 and 2e + 2."""
    fine, tips = _doubled(tape.points), Tips(tape)
    if step == 0:
        used = [_quarter_points(tape, window, step, options, fine) for window in _windows(tape)]
        fractions, tip_intervals = [0.75, 0.25], tips.first_intervals(np.hstack(used), options)
    else:
        for window in _windows(tape):
            _quarter_points(tape, window, step, options, fine)
        fractions, tip_intervals = [0.5], np.full(len(tips.columns), 2.0)

    columns = np.concatenate([2 * tape.starts + 2, 2 * tape.ends - 1])
    for t in fractions:
        fine[:, columns] = tips.parabola(t, tip_intervals, options)
        columns -= tips.inward
    fine[:, columns] = tips.points
    starts, ends = columns.reshape(2, -1)
    return Tape(fine, starts, ends, tape.dims)


def _quarter_points(tape: Tape, window: slice, step: int, options: Options, fine: Floats) -> Floats:
    """Fill in the window's part of `fine`, and return the intervals used."""
    stencils = _stencils(tape, window)
    intervals = estimate(stencils, step, options)
    if step > 0:
        # An end edge now spans half of its neighbour's interval.
        for side, outermost in zip(intervals, (tape.starts, tape.ends - 3), strict=True):
            low, high = np.searchsorted(outermost, (window.start, window.stop))
            side[outermost[low:high] - window.start] = 0.5
    targets = {0.25: fine[:, 3::2][:, window], 0.75: fine[:, 4::2][:, window]}
    stencils.evaluate(intervals, spans(intervals, stencils.chord_ratios, options), targets)
    return intervals


def _interpolate(tape: Tape, options: Options) -> Tape:
    """Infer the grid once. Then keep point i, in column 2i, and add each edge's midpoint."""
    ratios, tip_intervals = _first_grid(tape, options)
    for step in range(options.depth):
        if step > 0:
            # Halving the grid keeps the ratio at old points, and makes it 1 at new ones.
            ratios = np.repeat(ratios, 2)
            ratios[1::2] = tip_intervals[:] = 1.0
        fine, tips = _doubled(tape.points), Tips(tape)
        fine[:, ::2] = tape.points
        for window in _windows(tape):
            _midpoints(tape, window, ratios, options, fine)
        fine[:, 2 * tips.columns + tips.inward] = tips.parabola(0.5, tip_intervals, options)
        tape = Tape(fine, 2 * tape.starts, 2 * tape.ends, tape.dims)
    return tape


def _midpoints(tape: Tape, window: slice, ratios: Floats, options: Options, fine: Floats) -> None:
    stencils = _stencils(tape, window)
    intervals = np.stack([ratios[1:][window], 1.0 / ratios[2:][window]])
    targets = {0.5: fine[:, 3::2][:, window]}
    stencils.evaluate(intervals, spans(intervals, stencils.chord_ratios, options), targets)


def _first_grid(tape: Tape, options: Options) -> tuple[Floats, Floats]:
    """At each point, the interval before it over the one after it; and the tips' intervals."""
    intervals = np.hstack([estimate(_stencils(tape, w), 0, options) for w in _windows(tape)])
    tips = Tips(tape)
    tip_intervals = tips.first_intervals(intervals, options)
    ratios = np.ones(intervals.shape[1] + 3)
    # Two stencils see each ratio: as α of the one ahead, and as 1/β of the one behind.
    ratios[2:-2] = np.sqrt(intervals[0, 1:] / intervals[1, :-1])
    ratios[tips.columns + tips.inward] = np.where(
        tips.inward > 0, 1.0 / tip_intervals, tip_intervals
    )
    return ratios, tip_intervals


def _windows(tape: Tape) -> list[slice]:
    """The stencils, by their first column, in equal parts."""
    count = tape.points.shape[1] - 3
    parts = -(-count // WINDOW)
    bounds = (count * part // parts for part in range(parts + 1))
    return [slice(start, stop) for start, stop in pairwise(bounds)]


def _stencils(tape: Tape, window: slice) -> Stencils:
    return Stencils(tape.points[:, window.start : window.stop + 3], tape.dims)


def _doubled(points: Floats) -> Floats:
    """Room for the next step. The outer columns belong to no stencil, but must be numbers."""
    fine = np.empty((len(points), 2 * points.shape[1]))
    fine[:, :3] = points[:, :1]
    fine[:, -4:] = points[:, -1:]
    return fine
