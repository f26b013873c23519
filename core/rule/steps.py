"""The subdivision steps, on runs of points whose two ends are pinned.

Runs lie end to end on one tape, and a step treats the whole tape as a single curve. What it
computes across the gap between two runs is meaningless, but never read: the points beside each
end are then replaced by the end rule.
"""

import numpy as np

from ..arrays import Floats
from ..options import Options
from . import arcs
from . import spacing as rules
from .tape import Tape, Tips


def subdivide_tape(tape: Tape, options: Options) -> Tape:
    """Take every run through `options.depth` steps. The tape needs at least four columns."""
    if options.rule == "arcs":
        return arcs.subdivide(tape, options.depth)
    if options.through:
        return _interpolate(tape, options)
    for step in range(options.depth):
        tape = _quarter_step(tape, step, options)
    return tape


def _quarter_step(tape: Tape, step: int, options: Options) -> Tape:
    """Replace edge e by its ¼ and ¾ points, in columns 2e + 1 and 2e + 2."""
    fine, tips = _doubled(tape.points), Tips(tape)
    if step == 0:
        spacings = [_quarter_points(tape, window, step, options, fine) for window in tape.windows()]
        fractions, tip_spacing = [0.75, 0.25], tips.first_spacing(np.hstack(spacings), options)
    else:
        for window in tape.windows():
            _quarter_points(tape, window, step, options, fine)
        fractions, tip_spacing = [0.5], np.full(len(tips.columns), 2.0)

    columns = np.concatenate([2 * tape.starts + 2, 2 * tape.ends - 1])
    for t in fractions:
        fine[:, columns] = tips.parabola(t, tip_spacing, options)
        columns -= tips.inward
    fine[:, columns] = tips.points
    starts, ends = columns.reshape(2, -1)
    return Tape(fine, starts, ends, tape.dims)


def _quarter_points(tape: Tape, window: slice, step: int, options: Options, fine: Floats) -> Floats:
    """Fill in the window's part of `fine`, and return the spacing used."""
    stencils = tape.stencils(window)
    spacing = rules.estimate(stencils, step, options)
    if step > 0:
        # An end edge now spans half of its neighbour's interval.
        for side, outermost in zip(spacing, (tape.starts, tape.ends - 3), strict=True):
            low, high = np.searchsorted(outermost, (window.start, window.stop))
            side[outermost[low:high] - window.start] = 0.5
    targets = {0.25: fine[:, 3::2][:, window], 0.75: fine[:, 4::2][:, window]}
    stencils.evaluate(spacing, rules.spans(spacing, stencils.chord_ratios, options), targets)
    return spacing


def _interpolate(tape: Tape, options: Options) -> Tape:
    """Infer the grid once. Then keep point i, in column 2i, and add each edge's midpoint."""
    ratios, tip_spacing = _first_grid(tape, options)
    for step in range(options.depth):
        if step > 0:
            # Halving the grid keeps the ratio at old points, and makes it 1 at new ones.
            ratios = np.repeat(ratios, 2)
            ratios[1::2] = tip_spacing[:] = 1.0
        fine, tips = _doubled(tape.points), Tips(tape)
        fine[:, ::2] = tape.points
        for window in tape.windows():
            _midpoints(tape, window, ratios, options, fine)
        fine[:, 2 * tips.columns + tips.inward] = tips.parabola(0.5, tip_spacing, options)
        tape = Tape(fine, 2 * tape.starts, 2 * tape.ends, tape.dims)
    return tape


def _midpoints(tape: Tape, window: slice, ratios: Floats, options: Options, fine: Floats) -> None:
    stencils = tape.stencils(window)
    spacing = np.stack([ratios[1:][window], 1.0 / ratios[2:][window]])
    spans = rules.spans(spacing, stencils.chord_ratios, options)
    stencils.evaluate(spacing, spans, {0.5: fine[:, 3::2][:, window]})


def _first_grid(tape: Tape, options: Options) -> tuple[Floats, Floats]:
    """At each point, the interval before it over the one after it; and the tips' spacing."""
    spacing = np.hstack([rules.estimate(tape.stencils(w), 0, options) for w in tape.windows()])
    tips = Tips(tape)
    tip_spacing = tips.first_spacing(spacing, options)
    ratios = np.ones(spacing.shape[1] + 3)
    # Two stencils see each ratio: as α of the one ahead, and as 1/β of the one behind.
    ratios[2:-2] = np.sqrt(spacing[0, 1:] / spacing[1, :-1])
    ratios[tips.columns + tips.inward] = np.where(tips.inward > 0, 1.0 / tip_spacing, tip_spacing)
    return ratios, tip_spacing


def _doubled(points: Floats) -> Floats:
    """Room for the next step. The outer columns belong to no stencil, but must be numbers."""
    fine = np.empty((len(points), 2 * points.shape[1]))
    fine[:, :3] = points[:, :1]
    fine[:, -4:] = points[:, -1:]
    return fine
