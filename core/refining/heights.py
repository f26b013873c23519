"""Keep Heights: once a rule has shaped the plan view, read the heights off a monotone cubic."""

import numpy as np

from ..base.arrays import Bools, Floats, ranges
from ..base.cubics import hermite
from ..base.tape import Tape
from ..base.vectors import column_lengths
from ..options import Options
from .monotone import mean_slope


def set_heights(
    fine: Tape, tape: Tape, rows: Bools, headings: Floats | None, options: Options
) -> None:
    """Overwrite the `rows` of `fine` that are heights. `tape` has the input points.

    The cubic runs over the length of the smooth curve as seen from above, so an even ramp stays
    even. The last row of both tapes is the distance along the input.
    """
    distances = tape.points[-1]
    columns = ranges(fine.starts, fine.sizes)
    line = Tape.of(fine.positions.take(columns, axis=1), fine.sizes, 2)
    steps = line.steps()
    along, lengths = line.progress(steps), line.totals(steps)

    if options.passes_through:
        within = ranges(0 * tape.sizes, tape.sizes)
        knots = along[line.starts.repeat(tape.sizes) + (within << options.depth)]
    else:
        bounds = (distances[each].repeat(line.sizes) for each in (tape.starts, tape.ends))
        knots = np.interp(distances, _rising(fine.points[-1, columns].clip(*bounds)), along)
        knots[tape.starts], knots[tape.ends] = along[line.starts], along[line.ends]

    runs = np.maximum(np.diff(knots, append=0), 1e-12) * lengths.repeat(tape.sizes)
    edges, fractions = np.divmod(np.interp(along, knots, np.arange(len(knots))), 1)
    for row in np.flatnonzero(rows).tolist():
        heights = tape.points[row]
        rises = np.diff(heights, append=0)
        slopes = _slopes(tape, rises / runs, runs, headings, row)
        cubic = hermite(heights, rises, slopes * runs, np.roll(slopes, -1) * runs)
        fine.points[row, columns] = cubic(edges.astype(np.intp), fractions)


def _slopes(tape: Tape, grades: Floats, runs: Floats, headings: Floats | None, row: int) -> Floats:
    """At each point. An end has its edge's slope, or its heading's if that does not overshoot."""
    slopes = mean_slope(np.roll(grades, 1), grades, np.roll(runs, 1), runs)
    own = grades[np.append(tape.starts, tape.ends - 1)]
    if headings is not None:
        wanted = headings[row] / column_lengths(headings[:2])
        wanted = wanted.clip(np.minimum(3 * own, 0), np.maximum(3 * own, 0))
        own = np.where(headings[:2].any(axis=0), wanted, own)
    slopes[np.append(tape.starts, tape.ends)] = own
    return slopes


def _rising(values: Floats) -> Floats:
    """The values made non-decreasing, in a way that does not depend on their direction."""
    return (np.maximum.accumulate(values) + np.minimum.accumulate(values[::-1])[::-1]) / 2
