"""The smooth curve over some stretches, on a tape that is fine enough to sample."""

from dataclasses import replace

import numpy as np

from ..base.arrays import Floats, Ints
from ..base.tape import Tape
from ..base.vectors import column_dots, column_lengths
from ..options import Options
from ..outline.stretches import Stretches
from ..refining.refiner import Refiner
from ..refining.trace import Trace


def refine_finely(stretches: Stretches, depth: int, options: Options) -> Tape:
    """The smooth curve over these stretches at this depth, with the `places` of its points.

    Each carried row holds its difference from the position, so that a shape key which moves nothing
    adds no error. `add_position` undoes that.
    """
    wider, lead, trail = stretches.widened(options.reach)
    outline = wider.as_outline()
    by_depth = options.at_depth(depth)
    refiner = Refiner(outline, by_depth)
    dims = outline.batch.dims
    trace = Trace(outline, refiner.offsets, by_depth.passes_through)
    offsets = refiner.offsets
    rows = [add_position(np.ascontiguousarray(refiner.refine(trace).T), dims, -1)]
    firsts = offsets[:-1]
    lasts = offsets[1:] - 1
    origin = np.repeat(outline.batch.offsets[:-1] + lead, np.diff(offsets))
    rows.append(np.add(trace.edge - origin, trace.fraction, dtype=np.float64)[None])
    if options.makes_bezier:
        rows.append(_tangents(rows[0], firsts, lasts))
    table = np.concatenate(rows)

    # Drop what was borrowed. A rule that passes the points by has none at a cut, but one each side.
    firsts = firsts + (lead << depth)
    lasts = lasts - (trail << depth)
    if not by_depth.passes_through:
        for columns, inward in ((firsts[lead > 0], 1), (lasts[trail > 0], -1)):
            table[:, columns] = (table[:, columns] + table[:, columns + inward]) / 2
    count = len(rows[0])
    sizes = lasts - firsts + 1
    table[count, firsts], table[count, lasts] = 0, stretches.edges
    if lead.any() or trail.any() or stretches.backwards.any():
        table = table.take(stretches.in_order(firsts, sizes), axis=1)
    tangents = None
    if options.makes_bezier:
        tangents = table[count + 1 :] * np.repeat(np.where(stretches.backwards, -1, 1), sizes)
    return replace(Tape.of(table[:count], sizes, dims), places=table[count], tangents=tangents)


def add_position(rows: Floats, dims: int, sign: int = 1) -> Floats:
    """Add the position to each triple of carried rows, or with a `sign` of -1 subtract it. In
    place.
    """
    rows[dims:] += sign * np.tile(rows[:dims], (len(rows) // dims - 1, 1))
    return rows


def _tangents(points: Floats, firsts: Ints, lasts: Ints) -> Floats:
    """The unit tangent of the circle through each point and its neighbours, or at an end its
    mirror.
    """
    edges = np.diff(points)
    lengths = column_lengths(edges)
    edges /= lengths
    tangents = np.zeros_like(points)
    tangents[:, 1:-1] = edges[:, :-1] * lengths[1:] + edges[:, 1:] * lengths[:-1]
    for end, inner, edge in ((firsts, firsts + 1, firsts), (lasts, lasts - 1, lasts - 1)):
        chord, seen = edges[:, edge], tangents[:, inner]
        tangents[:, end] = 2 * column_dots(seen, chord) * chord - seen
    return tangents / column_lengths(tangents)
