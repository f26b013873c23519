"""Bank: the tilt that leans a curve into its bends, for a twist that keeps it level."""

from dataclasses import replace

import numpy as np

from .arrays import Floats, Ints, ranges, row_dots, row_lengths
from .batch import Batch
from .monotone import Values
from .options import Options
from .prepare.outline import Outline
from .rule.refine import Refiner
from .tape import Tape
from .trace import Trace

# The lean is found at this depth, so that it is the same for any amount of points.
DEPTH = 4
# It fades out over this share of the tightest radius, or of the mean edge if that is longer.
RADIUS_SHARE, EDGE_SHARE = 0.5, 0.25
# A curve whose tightest bend would turn by fewer radians over its whole length is nearly straight.
LEAST_TURN = 0.05
# A direction whose level part is shorter than this has less and less of a left and a right.
STEEP = 0.2

_UP = np.array([0.0, 0.0, 1.0])


def lean_along(outline: Outline, options: Options, angle: float, space: Floats | None) -> Values:
    """`space` leads from the object's own space, in which tilt is measured, to the outline's."""
    refiner = Refiner(outline, options.at_depth(DEPTH))
    trace = Trace(outline, refiner.offsets, through=False)
    line = replace(outline.batch, points=refiner.refine(trace)[:, :3], offsets=refiner.offsets)
    back, ahead = _directions(line)

    # A corner that is kept sharp is no bend.
    sharp = (outline.corners[trace.edge] & (trace.fraction == 0)) | ~line.per_point(outline.refined)
    level = np.maximum(row_lengths(back[:, :2]) + row_lengths(ahead[:, :2]), 2 * STEEP) / 2
    turns = (back[:, 0] * ahead[:, 1] - back[:, 1] * ahead[:, 0]) / level**3 * ~sharp
    lean = -angle * _eased(line, turns, outline.batch.sizes)
    if space is not None:
        lean = _as_tilt(line, lean, back + ahead, space)

    places, values = _with_seams(outline.batch, line, trace, lean)
    return lambda edges, fractions: np.interp(edges + fractions, places, values)[:, None]


def _directions(line: Batch) -> tuple[Floats, Floats]:
    """The unit edges before and after each point. An end has its only edge twice."""
    ahead = _unit(line.edges)
    back, is_open = line.preceding(ahead), ~line.cyclic[line.sizes > 0]
    firsts, lasts = line.firsts[is_open], line.lasts[is_open]
    back[firsts], ahead[lasts] = ahead[firsts], back[lasts]
    return back, ahead


def _eased(line: Batch, turns: Floats, input_sizes: Ints) -> Floats:
    """From the turns to the left: 1 or -1 in each curve's tightest bend, and 0 far from any."""
    edges = row_lengths(line.edges) * line.edges_between()
    curvature = 2 * turns / (edges + line.preceding(edges) + 1e-100)
    filled, sizes = line.sizes > 0, line.sizes[line.sizes > 0]
    is_open, firsts, lasts = ~line.cyclic[filled], line.firsts, line.lasts
    curvature[firsts[is_open]] = line.following(curvature)[firsts[is_open]]
    curvature[lasts[is_open]] = line.preceding(curvature)[lasts[is_open]]

    lengths = np.add.reduceat(edges, firsts) + 1e-100
    peaks = np.maximum.reduceat(abs(curvature), firsts)
    tightest = np.maximum(peaks, LEAST_TURN / lengths)
    mean_edge = lengths / np.maximum(input_sizes[filled] - is_open, 1)
    reach = np.minimum(np.maximum(RADIUS_SHARE / tightest, EDGE_SHARE * mean_edge), lengths / 4)

    # A loop is laid out three times over, and distances are in units of the reach.
    lead = sizes * ~is_open
    owners = np.flatnonzero(filled).repeat(sizes + 2 * lead)
    points = line.index(owners, ranges(-lead, sizes + 2 * lead))
    tape = Tape.of((curvature / tightest.repeat(sizes))[points], sizes + 2 * lead, 1)
    steps = np.maximum(line.preceding(edges / reach.repeat(sizes))[points], 1e-6)
    steps[tape.starts] = 2.0
    along = np.cumsum(steps)

    # Widening first keeps a short, tight bend from being blurred away.
    eased = _widened(np.maximum(tape.points, 0), along) - _widened(-tape.points.clip(max=0), along)
    eased = _blurred(tape, eased, along)[ranges(tape.starts + lead, sizes)]
    eased *= (peaks / tightest / (np.maximum.reduceat(abs(eased), firsts) + 1e-100)).repeat(sizes)
    # Flat at the top, so that the ripples of a rule do not show in an even bend.
    return np.sin(np.pi / 2 * eased)


def _widened(values: Floats, along: Floats) -> Floats:
    """Raised until they fall by no more than 1 over a distance of 1."""
    behind = np.maximum.accumulate(values + along) - along
    return np.maximum(behind, np.maximum.accumulate((values - along)[::-1])[::-1] + along)


def _blurred(tape: Tape, values: Floats, along: Floats) -> Floats:
    """The mean over a distance of 1 round each point, as far as its curve goes."""
    areas = np.cumsum(np.diff(along, prepend=along[:1]) * (values + np.roll(values, 1)) / 2)
    low = np.maximum(along - 1 / 2, along[tape.starts].repeat(tape.sizes))
    high = np.minimum(along + 1 / 2, along[tape.ends].repeat(tape.sizes))
    return (np.interp(high, along, areas) - np.interp(low, along, areas)) / (high - low + 1e-100)


def _as_tilt(line: Batch, lean: Floats, tangents: Floats, space: Floats) -> Floats:
    """Blender keeps the curve level in the object's space. The tilt makes up the difference."""
    inverse = np.linalg.inv(space).T
    left, up = _frames(tangents)
    wanted = (np.cos(lean)[:, None] * left + np.sin(lean)[:, None] * up) @ inverse
    left, up = _frames(np.add(*_directions(replace(line, points=line.points @ inverse))))
    wanted *= np.sign(np.linalg.det(space))
    tilt = np.unwrap(np.arctan2(row_dots(wanted, up), row_dots(wanted, left)))
    turns = np.round(tilt[line.firsts] / (2 * np.pi))
    unwound: Floats = tilt - 2 * np.pi * turns.repeat(line.sizes[line.sizes > 0])
    return unwound


def _frames(tangents: Floats) -> tuple[Floats, Floats]:
    left = _unit(np.cross(_UP, tangents))
    return left, np.cross(_unit(tangents), left)


def _unit(vectors: Floats) -> Floats:
    return vectors / (row_lengths(vectors)[:, None] + 1e-100)


def _with_seams(batch: Batch, line: Batch, trace: Trace, values: Floats) -> tuple[Floats, Floats]:
    """The places of the values on the outline, in order, with one on each side of every seam."""
    places = np.add(trace.edge, trace.fraction, dtype=np.float64)
    order = np.argsort(places, kind="stable")
    places, values, closed = places[order], values[order], line.cyclic[line.sizes > 0]
    firsts, lasts = line.firsts[closed], line.lasts[closed]
    starts, stops = batch.firsts[closed], batch.lasts[closed] + 1
    after, before = places[firsts] - starts, stops - places[lasts]
    seams = values[firsts] + (values[lasts] - values[firsts]) * after / (after + before + 1e-100)
    places = np.concatenate([starts, places, stops - 1e-7])
    order = np.argsort(places, kind="stable")
    return places[order], np.concatenate([seams, values, seams])[order]
