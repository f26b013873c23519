"""The smooth curve over some sections, as polylines fine enough to sample."""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats, Ints, column_dots, column_lengths, offsets_of, ranges
from ..batch import Batch
from ..options import Options
from ..prepare.outline import Outline
from ..rule.places import Places
from ..rule.plan import halos, plan_outline
from ..rule.refine import refine
from .sections import Sections


@dataclass(frozen=True)
class Fine:
    """One column per point. Section s is the columns `starts[s]` to `ends[s]`, inclusive."""

    #: The position, and then how each rider differs from it.
    points: Floats
    dims: int
    starts: Ints
    ends: Ints
    #: How many edges of the outline lie between the section's first one and each point.
    places: Floats
    #: Of length 1. Only for Béziers.
    tangents: Floats | None

    @property
    def sizes(self) -> Ints:
        return self.ends - self.starts + 1

    def distances(self) -> Floats:
        """Along all sections, which are each scaled to length 1 and set 1 apart."""
        steps = np.append(0.0, column_lengths(np.diff(self.points[: self.dims])))
        return self.accumulated(steps)

    def accumulated(self, steps: Floats) -> Floats:
        """Sums of what the edge before each point has, from 2s to 2s + 1 along section s."""
        steps[self.starts] = 0.0
        steps /= np.repeat(np.add.reduceat(steps, self.starts), self.sizes)
        steps[self.starts[1:]] = 1.0
        return np.cumsum(steps)

    def evenly(self, measure: Floats, counts: Ints) -> Floats:
        """The fractional columns that cut each section into `counts` equal parts of `measure`."""
        owner = np.repeat(np.arange(len(counts)), counts + 1)
        wanted = 2 * owner + ranges(0 * counts, counts + 1) / counts[owner]
        nodes = np.interp(wanted, measure, np.arange(len(measure), dtype=np.float64))
        bounds = offsets_of(counts + 1)
        nodes[bounds[:-1]], nodes[bounds[1:] - 1] = self.starts, self.ends
        return nodes


def at(values: Floats, columns: Floats) -> Floats:
    """Interpolate between columns."""
    before = columns.astype(np.int64)
    low, high = values.take(before, axis=-1), values.take(before + 1, axis=-1, mode="clip")
    return low + (columns - before) * (high - low)


def add_position(rows: Floats, dims: int, sign: int = 1) -> Floats:
    """Turn the riders' differences from the position into riders, or with -1 back. In place."""
    rows[dims:] += sign * np.tile(rows[:dims], (len(rows) // dims - 1, 1))
    return rows


def refine_sections(outline: Outline, options: Options, sections: Sections) -> Fine:
    """All of `sections` have one depth."""
    batch, depth = outline.batch, int(sections.depth[0])
    curve = batch.curve_of(sections.first)
    start = sections.first - batch.offsets[curve]
    lead, trail = halos(outline, curve, start, start + sections.edges)
    sizes = lead + sections.edges + trail + 1
    runs = _as_open_runs(
        outline, batch.index(np.repeat(curve, sizes), ranges(start - lead, sizes)), sizes
    )

    plan = plan_outline(batch, runs, options.at_depth(depth))
    places = Places(int(plan.offsets[-1]))
    rows = [add_position(np.ascontiguousarray(refine(plan, places).T), batch.dims, -1)]
    firsts, lasts = plan.offsets[:-1], plan.offsets[1:] - 1
    origin = np.repeat(runs.batch.offsets[:-1] + lead, np.diff(plan.offsets))
    rows.append(np.add(places.edge - origin, places.fraction, dtype=np.float64)[None])
    if options.fits:
        rows.append(_tangents(rows[0], firsts, lasts))
    table = np.concatenate(rows)

    # Drop what was borrowed. A rule that passes the points by has none at a cut, but one each side.
    firsts, lasts = firsts + (lead << depth), lasts - (trail << depth)
    if not plan.options.through:
        for columns, inward in ((firsts[lead > 0], 1), (lasts[trail > 0], -1)):
            table[:, columns] = (table[:, columns] + table[:, columns + inward]) / 2
    count, counts = len(rows[0]), lasts - firsts + 1
    table[count, firsts], table[count, lasts] = 0, sections.edges
    if not (lead.any() or trail.any() or sections.backwards.any()):
        kept = table
    else:
        backwards = np.repeat(sections.backwards, counts)
        columns = ranges(firsts, counts)
        kept = table.take(
            np.where(backwards, np.repeat(firsts + lasts, counts) - columns, columns), 1
        )
        kept[count + 1 :] *= np.where(backwards, -1, 1)
    offsets, tangents = offsets_of(counts), kept[count + 1 :] if options.fits else None
    return Fine(kept[:count], batch.dims, offsets[:-1], offsets[1:] - 1, kept[count], tangents)


def _as_open_runs(outline: Outline, points: Ints, sizes: Ints) -> Outline:
    runs, offsets = outline.take(points), offsets_of(sizes)
    runs.active[offsets[1:] - 1] = False
    runs.pinned[offsets[:-1]] = runs.pinned[offsets[1:] - 1] = True
    batch = Batch(runs.batch.points, offsets, np.zeros(len(sizes), dtype=bool), runs.batch.dims)
    return replace(runs, batch=batch)


def _tangents(points: Floats, firsts: Ints, lasts: Ints) -> Floats:
    """Those of the circle through each point and its neighbours. An end mirrors its neighbour's."""
    edges = np.diff(points)
    lengths = column_lengths(edges)
    edges /= lengths
    tangents = np.zeros_like(points)
    tangents[:, 1:-1] = edges[:, :-1] * lengths[1:] + edges[:, 1:] * lengths[:-1]
    for tip, inner, edge in ((firsts, firsts + 1, firsts), (lasts, lasts - 1, lasts - 1)):
        chord, seen = edges[:, edge], tangents[:, inner]
        tangents[:, tip] = 2 * column_dots(seen, chord) * chord - seen
    return tangents / column_lengths(tangents)
