"""Choose places along the fine points, so that the edges between them are equal."""

import numpy as np

from ..arrays import TINY, Bools, Floats, Ints, column_dots, column_lengths, offsets_of
from .fine import Fine, at

# Edges count as equal when the longest of a section is within this share of its shortest.
EQUAL = 0.008
ROUNDS = 10
# Openings of the compass that are tried at once, times that others are, and fine points that a
# step looks ahead.
OPENINGS, TRIES, AHEAD = 48, 10, 6


def space_evenly(fine: Fine, spacing: Floats, least: Ints, counts: Ints | None) -> Floats:
    """Fractional columns, with both ends of each section. `counts` overrides `spacing`."""
    steps = column_lengths(np.diff(fine.points[: fine.dims], append=0))
    steps[fine.ends] = 0.0
    lengths = np.add.reduceat(steps, fine.starts)
    if counts is not None:
        return _relax(fine, counts)[0]
    counts = np.maximum(np.round(lengths / spacing), least).astype(np.int64)
    nodes, uneven = _relax(fine, counts)
    if not uneven.any():
        return nodes
    walked, found = _by_compass(
        fine, np.flatnonzero(uneven), (lengths / counts)[uneven], counts[uneven]
    )
    uneven[uneven] = usable = found >= least[uneven]
    return np.sort(
        np.append(nodes[~np.repeat(uneven, counts + 1)], walked[np.repeat(usable, found + 1)])
    )


def _relax(fine: Fine, counts: Ints) -> tuple[Floats, Bools]:
    """Equal steps along a bend give shorter edges than on a straight. Lengthen those, and repeat.

    Also returns the sections where that is not enough.
    """
    points, along, offsets = fine.points[: fine.dims], fine.distances(), offsets_of(counts + 1)
    starts, ends = offsets[:-1], offsets[1:] - 1
    nodes = fine.evenly(along, counts)
    places, columns = at(along, nodes), np.arange(len(along), dtype=np.float64)
    for round_ in range(ROUNDS + 1):
        edges = column_lengths(np.diff(at(points, nodes), append=0))
        edges[ends] = edges[starts]
        uneven = np.maximum.reduceat(edges, starts) > (1 + EQUAL) * np.minimum.reduceat(
            edges, starts
        )
        if round_ == ROUNDS or not uneven.any():
            break
        # The nodes form a line like the fine one, and are spread evenly along that.
        line = Fine(points, fine.dims, starts, ends, places, None)
        moving = np.repeat(uneven, counts + 1)
        moving[starts] = moving[ends] = False
        places[moving] = at(places, line.evenly(line.accumulated(np.roll(edges, 1)), counts))[
            moving
        ]
        nodes[moving] = np.interp(places[moving], along, columns)
    return nodes, uneven


def _by_compass(fine: Fine, sections: Ints, opening: Floats, counts: Ints) -> tuple[Floats, Ints]:
    """For turns narrower than the spacing: find an opening that steps onto the end."""
    rows, reach = np.arange(len(sections)), np.maximum(2 / counts, 0.005)
    best, miss = opening.copy(), np.ones(len(sections))
    # What is left at the end jumps about as the opening changes, so it is tried, not solved for.
    for number, shifts in enumerate(
        np.linspace(-1, 0.5, OPENINGS * TRIES).reshape(OPENINGS, TRIES).T
    ):
        if not len(left := np.flatnonzero(miss > 2 * EQUAL)):
            break
        openings = opening[left, None] * (
            1 + np.minimum(reach[left, None] * 1.7**number, 0.4) * shifts
        )
        steps = _walk(fine, np.repeat(sections[left], OPENINGS), openings.ravel()).reshape(
            -1, OPENINGS
        )
        misses = abs(steps - np.round(steps))
        better = misses.min(axis=1) < miss[left]
        best[left[better]] = openings[better, misses.argmin(axis=1)[better]]
        miss[left[better]] = misses.min(axis=1)[better]
    trail: list[tuple[Ints, Floats]] = []
    found = np.maximum(np.round(_walk(fine, sections, best, trail)), 1).astype(np.int64)
    walkers, nodes = map(
        np.concatenate, zip((rows, 1.0 * fine.starts[sections]), *trail, strict=True)
    )
    order = np.argsort(walkers, kind="stable")
    walkers, nodes = walkers[order], nodes[order]
    inner = np.arange(len(nodes)) - np.searchsorted(walkers, walkers) < found[walkers]
    return np.sort(np.append(nodes[inner], fine.ends[sections])), found


def _walk(
    fine: Fine, sections: Ints, opening: Floats, trail: list[tuple[Ints, Floats]] | None = None
) -> Floats:
    """How many steps each walk takes, with a fraction for what is left. All walk at once."""
    points, last = fine.points[: fine.dims], fine.ends[sections]
    feet, cursor = points[:, fine.starts[sections]], fine.starts[sections] + 1
    steps = np.zeros(len(sections))
    while len(going := np.flatnonzero(cursor <= last)):
        ahead = np.minimum(cursor[going, None] + np.arange(AHEAD), last[going, None])
        beyond = ((points[:, ahead] - feet[:, going, None]) ** 2).sum(axis=0) >= opening[
            going, None
        ] ** 2
        lands = beyond.any(axis=1)
        cursor[going] += np.where(lands, beyond.argmax(axis=1), AHEAD)

        # Where the fine edge before the cursor leaves the sphere round the foot.
        going = going[lands]
        start = points[:, cursor[going] - 1]
        edge, offset = points[:, cursor[going]] - start, start - feet[:, going]
        a, b = column_dots(edge, edge) + TINY, column_dots(edge, offset)
        t = (np.sqrt(abs(b * b - a * (column_dots(offset, offset) - opening[going] ** 2))) - b) / a
        feet[:, going] = start + t * edge
        steps[going] += 1
        if trail is not None:
            trail.append((going, cursor[going] - 1 + t))
    return steps + column_lengths(points[:, last] - feet) / opening
