"""The subdivision steps, on runs of points whose two ends are pinned.

Runs lie end to end on one tape, and a step treats the whole tape as a single curve. What it
computes across the gap between two runs is meaningless, but never read: the points beside each
end are then replaced by the end rule.
"""

from dataclasses import dataclass

import numpy as np

from . import spacing as rules
from .arrays import Floats, Ints
from .options import Options
from .stencils import Stencils, lengths_of


@dataclass(frozen=True)
class Tape:
    """Run `r` is the columns `starts[r]` to `ends[r]` of `points`, inclusive."""

    points: Floats
    starts: Ints
    ends: Ints
    dims: int


def subdivide_tape(tape: Tape, options: Options) -> Tape:
    """Take every run through `options.depth` steps. The tape needs at least four columns."""
    if options.interpolate:
        return _interpolate(tape, options)
    for step in range(options.depth):
        tape = _quarter_step(tape, step, options)
    return tape


class _Tips:
    """The three outermost points at both ends of every run: all starts, then all ends."""

    def __init__(self, tape: Tape) -> None:
        self._edge_counts = np.tile(tape.ends - tape.starts, 2)
        self.columns = np.concatenate([tape.starts, tape.ends])
        self.inward = np.repeat([1, -1], len(tape.starts))
        self.points, second, third = (
            tape.points.take(self.columns + i * self.inward, axis=1, mode="clip") for i in range(3)
        )
        self._edge = second - self.points
        # A run of two points goes straight on.
        self._next_edge = np.where(self._edge_counts > 1, third - second, self._edge)
        dims = tape.dims
        self._chord_ratios = lengths_of(self._next_edge[:dims]) / lengths_of(self._edge[:dims])

    def first_spacing(self, spacing: Floats, options: Options) -> Floats:
        """The second interval over the end interval, as the outermost stencil sees it."""
        starts, ends = np.split(self.columns, 2)
        seen = [spacing[0].take(starts, mode="clip"), spacing[1].take(ends - 3, mode="clip")]
        guessed = rules.from_chords(self._chord_ratios, options)
        return np.where(self._edge_counts > 2, 1.0 / np.concatenate(seen), guessed)

    def parabola(self, t: float, spacing: Floats, options: Options) -> Floats:
        """The parabola through the three points, at `t` of the way along the end edge."""
        velocity = self._next_edge * rules.reach(spacing, self._chord_ratios, options)
        bend = (self._edge - velocity) * (t * (1 - t) / (1.0 + spacing))
        return self.points + (t * self._edge + bend)


def _doubled(points: Floats) -> Floats:
    """Room for the next step. The outer columns belong to no stencil, but must be numbers."""
    fine = np.empty((len(points), 2 * points.shape[1]))
    fine[:, :3] = points[:, :1]
    fine[:, -4:] = points[:, -1:]
    return fine


def _quarter_step(tape: Tape, step: int, options: Options) -> Tape:
    """Replace edge e by its ¼ and ¾ points, in columns 2e + 1 and 2e + 2."""
    stencils, tips = Stencils(tape.points, tape.dims), _Tips(tape)
    spacing = rules.estimate(stencils, step, options)
    if step == 0:
        fractions, tip_spacing = [0.75, 0.25], tips.first_spacing(spacing, options)
    else:
        # The end edge now spans half of its neighbour's interval, and gives its midpoint only.
        fractions, tip_spacing = [0.5], np.full(len(tips.columns), 2.0)
        spacing[0, tape.starts] = spacing[1, tape.ends - 3] = 0.5

    fine = _doubled(tape.points)
    reach = rules.reach(spacing, stencils.chord_ratios, options)
    stencils.quarter_points(spacing, reach, out=fine[:, 3:-3])

    columns = np.concatenate([2 * tape.starts + 2, 2 * tape.ends - 1])
    for t in fractions:
        fine[:, columns] = tips.parabola(t, tip_spacing, options)
        columns = columns - tips.inward
    fine[:, columns] = tips.points
    starts, ends = np.split(columns, 2)
    return Tape(fine, starts, ends, tape.dims)


def _interpolate(tape: Tape, options: Options) -> Tape:
    """Infer the grid once. Then keep point i, in column 2i, and add each edge's midpoint."""
    for step in range(options.depth):
        stencils, tips = Stencils(tape.points, tape.dims), _Tips(tape)
        if step == 0:
            ratios, tip_spacing = _first_grid(stencils, tips, options)
        spacing = np.stack([ratios[1:-2], 1.0 / ratios[2:-1]])

        fine = _doubled(tape.points)
        fine[:, ::2] = tape.points
        reach = rules.reach(spacing, stencils.chord_ratios, options)
        stencils.midpoints(spacing, reach, out=fine[:, 3:-3:2])
        fine[:, 2 * tips.columns + tips.inward] = tips.parabola(0.5, tip_spacing, options)
        tape = Tape(fine, 2 * tape.starts, 2 * tape.ends, tape.dims)

        # Halving the grid keeps the ratio at old points, and makes it 1 at new ones.
        ratios = np.repeat(ratios, 2)
        ratios[1::2] = tip_spacing[:] = 1.0
    return tape


def _first_grid(stencils: Stencils, tips: _Tips, options: Options) -> tuple[Floats, Floats]:
    """At each point, the interval before it over the one after it; and the tips' spacing."""
    spacing = rules.estimate(stencils, 0, options)
    tip_spacing = tips.first_spacing(spacing, options)
    ratios = np.ones(spacing.shape[1] + 3)
    # Two stencils see each ratio: as α of the one ahead, and as 1/β of the one behind.
    ratios[2:-2] = np.sqrt(spacing[0, 1:] / spacing[1, :-1])
    ratios[tips.columns + tips.inward] = np.where(tips.inward > 0, 1.0 / tip_spacing, tip_spacing)
    return ratios, tip_spacing
