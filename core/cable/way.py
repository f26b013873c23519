"""The way that a cable starts from: the line that was drawn, as far as that is clear."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats
from ..base.obstacles import UP, Obstacles
from ..base.vectors import at_shares, evenly, lengths_along, row_lengths, unit_rows
from .cuts import CUTTING, find_cuts
from .route import follow

# How far the centre line of a cable at rest lies from a surface, in radii.
GAP = 1.05
# A cable runs straight for so many radii where its direction is given.
PLUG = 3.0
# A drawn line is followed in steps of so many radii.
STEP = 9.0
# The fewest and the most of those steps.
STEPS = (8, 80)
# An end has sunk into a surface by mistake if it is no deeper than so many radii,
SUNK_RADII = 4.0
# or than this share of the line's length.
SUNK_SHARE = 0.005


class Span(NamedTuple):
    """The part of a cable between two points that stay."""

    #: The route that was drawn, or just the two ends.
    line: Floats
    #: Without a length, it gets that of the way which is found.
    length: float | None
    #: The directions in which it starts and ends, or zero where they are free.
    leave: Floats
    arrive: Floats
    #: Per point of the line: the share of the length that lies before it. A hook may have
    #: stretched a part of the line. Without this, all parts count alike.
    shares: Floats | None = None


class Way(NamedTuple):
    #: The second point and the last but one are the tips of the plugs, or else the ends again.
    line: Floats
    #: Whether its points are corners, which lie close to obstacles.
    has_corners: bool
    span: Span


def surfaced(spans: Sequence[Span], obstacles: Obstacles, radius: float) -> list[Span]:
    """The spans, with each end that lies just under a surface put on top of that."""
    line = np.vstack([span.line for span in spans])
    depth = max(SUNK_RADII * radius, SUNK_SHARE * float(lengths_along(line)[-1]))
    ends = np.array([span.line[[0, -1]] for span in spans]).reshape(-1, 3)
    surface = obstacles.nearest(ends)
    depths, inward = row_lengths(ends - surface), unit_rows(ends - surface)
    is_sunk = (depths > radius / 100) & (depths < depth) & (inward @ UP < 0.5)
    is_sunk &= obstacles.is_behind(ends)
    # A cord that hangs freely from just under a ceiling was meant to, whichever way that faces.
    if not obstacles.hits(line[:-1], line[1:]).any():
        is_sunk &= ((line @ inward.T).max(axis=0) - (surface * inward).sum(axis=1)) < depth
    ends[is_sunk] = (surface - GAP * radius * inward)[is_sunk]
    return [
        span._replace(line=np.vstack([start, span.line[1:-1], end]))
        for span, (start, end) in zip(spans, ends.reshape(-1, 2, 3), strict=True)
    ]


def find_way(span: Span, obstacles: Obstacles, radius: float) -> Way:
    """Raises a Refusal if there is none. A direction that leads into something is ignored."""
    line = span.line
    start, end = line[[0, -1]]
    if len(line) > 2 and _is_clear(line, obstacles, radius):
        return _as_drawn(span, radius)
    leave, arrive = unit_rows(np.array([span.leave, span.arrive])) * PLUG * radius
    leave = leave * _is_free(start, leave, obstacles, radius)
    arrive = arrive * _is_free(end, -arrive, obstacles, radius)
    if len(line) > 2:
        line = evenly(line, int(np.clip(lengths_along(line)[-1] / (STEP * radius), *STEPS)))
    way = follow(np.vstack([start + leave, line[1:-1], end - arrive]), obstacles, radius)
    return Way(np.vstack([start, start + leave, way, end - arrive, end]), True, span)


def _is_clear(line: Floats, obstacles: Obstacles, radius: float) -> bool:
    """Whether it cuts into nothing. Its ends may lie on surfaces, if it leaves those at once."""
    plug = _plug_share(line, radius)
    tips = at_shares(line, np.array([plug, 1 - plug]))
    leaves = (obstacles.distances(tips) > CUTTING * radius).all()
    return bool(leaves) and not len(find_cuts(line, line[[0, -1]], radius, obstacles))


def _plug_share(line: Floats, radius: float) -> float:
    return min(PLUG * radius / float(lengths_along(line)[-1]), 0.25)


def _as_drawn(span: Span, radius: float) -> Way:
    """A line that is clear stays exactly as it is, so that a cable at rest is not disturbed."""
    line = span.line
    shares = lengths_along(line) / lengths_along(line)[-1]
    plug = _plug_share(line, radius)
    first, last = plug * span.leave.any(), 1 - plug * span.arrive.any()
    between = shares[(shares > first) & (shares < last)]
    return Way(at_shares(line, np.array([0, first, *between, last, 1])), False, span)


def _is_free(start: Floats, plug: Floats, obstacles: Obstacles, radius: float) -> bool:
    tip = (start + plug)[None]
    is_blocked = obstacles.hits(tip - 0.9 * plug, tip)[0]
    return not is_blocked and bool(obstacles.distances(tip)[0] > CUTTING * radius)
