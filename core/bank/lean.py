"""The tilt that leans a curve into its bends.

The lean starts as the curvature seen from above, over that of the curve's tightest bend. It is then
widened and blurred along the curve, so that it eases in where the curvature steps.
"""

from dataclasses import replace

import numpy as np

from ..base.arrays import Bools, Floats, Ints, ranges
from ..base.batch import Batch
from ..base.bezier import flatten_bezier
from ..base.cubics import Values
from ..base.tape import Tape
from ..base.tolerances import TINY
from ..base.vectors import row_lengths, unit_rows
from ..options import Options
from ..outline.outline import Outline
from ..refining.refiner import Refiner
from ..refining.trace import Trace
from ..result import Result, Twist
from . import twist

# The lean is found at this depth, so that it is the same for any amount of points.
DEPTH = 4
# The lean fades out over this share of the tightest radius.
RADIUS_SHARE = 0.5
# It takes this share of the mean edge instead, if that is longer.
EDGE_SHARE = 0.25
# A curve whose tightest bend would turn by fewer radians over its whole length is nearly straight.
LEAST_TURN = 0.05
# A direction whose level part is shorter than this has less and less of a left and a right.
STEEP = 0.2


class Lean:
    """The tilt that keeps a result level and leans it, and the twist method that it needs."""

    def __init__(
        self, outline: Outline, options: Options, angle: float, to_shaping: Floats | None
    ) -> None:
        """The outline is in the shaping space, but tilt is measured in the object's own."""
        refiner = Refiner(outline, options.at_depth(DEPTH))
        trace = Trace(outline, refiner.offsets, passes_through=False)
        line = replace(outline.batch, points=refiner.refine(trace)[:, :3], offsets=refiner.offsets)
        rolls, is_special = twist.rider_rolls(line)

        # A corner that is kept sharp is no bend.
        sharp = outline.corners[trace.edge] & (trace.fraction == 0)
        sharp |= ~line.per_point(outline.refined)
        turns, loop_turns = _turns(line, rolls, is_special) * ~sharp
        tilt = -angle * _eased(line, turns, loop_turns, outline.batch.sizes)

        inverse = np.eye(3) if to_shaping is None else np.linalg.inv(to_shaping).T
        own = replace(line, points=line.points @ inverse)
        is_z_up = not is_special.any() and (to_shaping is None or not twist.comes_near_z(own))
        self.twist: Twist = "z_up" if is_z_up else "minimum"
        #: Whether the tilt is anything but 0.
        self.is_needed = bool(angle) or to_shaping is not None or not is_z_up
        if to_shaping is not None or not is_z_up:
            tangents, own_tangents = twist.tangents_of(line), twist.tangents_of(own)
            wanted = twist.rolled(twist.level_frames(tangents), tangents, tilt + rolls) @ inverse
            wanted *= np.sign(np.linalg.det(inverse))
            frames = twist.level_frames(own_tangents)
            if not is_z_up:
                frames = twist.minimum_frames(own, own_tangents)
            tilt = twist.unwrapped(own, twist.roll_between(frames, wanted, own_tangents))
            self._wanted = [_along(outline.batch, line, trace, each) for each in wanted.T]
        #: The tilt anywhere on the outline. Under Minimum, it is only right up to a constant.
        self.along = _along(outline.batch, line, trace, tilt)

    def tilts(self, trace: Trace, knots: Batch, handles: Floats | None, resolution: int) -> Floats:
        """One for each of a result's `knots`, which are in the object's own space.

        A Bézier has `handles`, and Blender draws `resolution` edges for each of its segments.
        """
        if self.twist == "z_up":
            return self.along(trace.edge, trace.fraction)[:, 0]
        # Under Minimum each frame depends on all the points before it, so Blender's own are needed.
        step = 1 if handles is None else resolution
        drawn = knots if handles is None else flatten_bezier(knots, handles, resolution)
        at_knots = knots.per_point(drawn.offsets[:-1]) + step * ranges(0 * knots.sizes, knots.sizes)
        tangents = twist.tangents_of(drawn)
        starts = 0 * knots.sizes
        if handles is not None:
            # It starts an open Bézier along its handle, and a closed one at its last knot.
            firsts = knots.open_ends[0]
            tangents[at_knots[firsts]] = unit_rows(handles[1, firsts] - knots.points[firsts])
            starts = (knots.sizes - 1) * step * knots.cyclic
        frames = twist.minimum_frames(drawn, tangents, starts)[at_knots]
        wanted = np.hstack([each(trace.edge, trace.fraction) for each in self._wanted])
        return twist.unwrapped(knots, twist.roll_between(frames, wanted, tangents[at_knots]))


def _turns(line: Batch, rolls: Floats, is_special: Bools) -> Floats:
    """Two rows: how far the line turns to the rider's left, and how far it turns in a loop."""
    back, ahead = twist.edge_directions(line)
    level = np.maximum(row_lengths(back[:, :2]) + row_lengths(ahead[:, :2]), 2 * STEEP) / 2
    from_above = (back[:, 0] * ahead[:, 1] - back[:, 1] * ahead[:, 0]) / level**3
    # The drift to one side in a loop is slight beside the loop's own bend, and should hardly lean.
    in_loop = row_lengths(ahead - back) * is_special
    return np.array([from_above * np.cos(rolls) * ~is_special, in_loop])


def _eased(line: Batch, turns: Floats, loop_turns: Floats, input_sizes: Ints) -> Floats:
    """Per point, the share of the full lean: 1 or -1 in the tightest bend, and 0 far from any.

    `turns` are to the left. `loop_turns` count as bends, but cause no lean.
    """
    edges = row_lengths(line.edges) * line.edges_between()
    curvature, in_loop = 2 * np.array([turns, loop_turns]) / (edges + line.preceding(edges) + TINY)
    filled = line.sizes > 0
    sizes = line.sizes[line.sizes > 0]
    is_open = ~line.cyclic[filled]
    firsts = line.firsts
    lasts = line.lasts
    curvature[firsts[is_open]] = line.following(curvature)[firsts[is_open]]
    curvature[lasts[is_open]] = line.preceding(curvature)[lasts[is_open]]

    lengths = np.add.reduceat(edges, firsts) + TINY
    peaks = np.maximum.reduceat(abs(curvature), firsts)
    tightest = np.maximum(peaks, LEAST_TURN / lengths)
    tightest = np.maximum(tightest, np.maximum.reduceat(in_loop, firsts))
    mean_edge = lengths / np.maximum(input_sizes[filled] - is_open, 1)
    fade_length = np.minimum(
        np.maximum(RADIUS_SHARE / tightest, EDGE_SHARE * mean_edge), lengths / 4
    )

    # A loop is laid out three times over, and distances are in units of the fade_length.
    lead = sizes * ~is_open
    owners = np.flatnonzero(filled).repeat(sizes + 2 * lead)
    points = line.index(owners, ranges(-lead, sizes + 2 * lead))
    tape = Tape.of((curvature / tightest.repeat(sizes))[points], sizes + 2 * lead, 1)
    steps = np.maximum(line.preceding(edges / fade_length.repeat(sizes))[points], 1e-6)
    steps[tape.starts] = 2.0
    along = np.cumsum(steps)

    # Widening first keeps a short, tight bend from being blurred away.
    eased = _widened(np.maximum(tape.points, 0), along) - _widened(-tape.points.clip(max=0), along)
    eased = _blurred(tape, eased, along)[ranges(tape.starts + lead, sizes)]
    eased *= (peaks / tightest / (np.maximum.reduceat(abs(eased), firsts) + TINY)).repeat(sizes)
    # Flat at the top, so that the ripples of a rule do not show in an even bend.
    return np.sin(np.pi / 2 * eased)


def _widened(values: Floats, along: Floats) -> Floats:
    """`values` raised until they fall by no more than 1 over a distance of 1 in `along`."""
    behind = np.maximum.accumulate(values + along) - along
    return np.maximum(behind, np.maximum.accumulate((values - along)[::-1])[::-1] + along)


def _blurred(tape: Tape, values: Floats, along: Floats) -> Floats:
    """The mean over a distance of 1 round each point, as far as its curve goes."""
    areas = np.cumsum(np.diff(along, prepend=along[:1]) * (values + np.roll(values, 1)) / 2)
    low = np.maximum(along - 1 / 2, along[tape.starts].repeat(tape.sizes))
    high = np.minimum(along + 1 / 2, along[tape.ends].repeat(tape.sizes))
    return (np.interp(high, along, areas) - np.interp(low, along, areas)) / (high - low + TINY)


def _along(batch: Batch, line: Batch, trace: Trace, values: Floats) -> Values:
    """From values on the points of `line` to values anywhere on the outline's `batch`."""
    places = np.add(trace.edge, trace.fraction, dtype=np.float64)
    order = np.argsort(places, kind="stable")
    places = places[order]
    values = values[order]
    closed = line.cyclic[line.sizes > 0]
    firsts, lasts = line.firsts[closed], line.lasts[closed]
    starts = batch.firsts[closed]
    stops = batch.lasts[closed] + 1
    after = places[firsts] - starts
    before = stops - places[lasts]
    seams = values[firsts] + (values[lasts] - values[firsts]) * after / (after + before + TINY)
    places = np.concatenate([starts, places, stops - 1e-7])
    order = np.argsort(places, kind="stable")
    places = places[order]
    values = np.concatenate([seams, values, seams])[order]
    return lambda edges, fractions: np.interp(edges + fractions, places, values)[:, None]


def with_lean(result: Result, source: Batch, lean: Lean | None, resolution: int) -> Result:
    """The traced `result` with its tilts. Without a `lean` they are 0."""
    assert result.trace
    if lean is None:
        return replace(result, lean=np.zeros_like(result.trace.fraction))
    knots = replace(result, handles=None).polylines(source)
    handles = None if result.handles is None else result.handles[..., :3]
    tilts = lean.tilts(result.trace, knots, handles, resolution)
    return replace(result, lean=tilts, twist=lean.twist)
