"""Find the corners that noise hides, or that fall between two points, and put a point on each."""

import numpy as np

from ..base.arrays import Bools, Floats, Ints, ranges
from ..base.tolerances import TINY
from ..base.vectors import angles_between, meeting_points, row_dots, row_lengths, unit_rows
from ..outline.outline import Outline
from .bends import SHARPEST_SMOOTH
from .kinds import BLUNTS_CORNERS, DEEPEST_INSET, IS_RANDOM, Noise
from .refuting import CORNER_REACH, refuted_corners
from .roughness import typical_step
from .smoothing import strides_of

# A noisy line has a corner where its two sides meet at more than this angle.
NOISY_CORNER = np.radians(38)
# A line that turns by more than this within a few steps has a corner, whatever comes beyond them.
SURE_CORNER = np.radians(62)
# A ring of fewer steps is too small to be seen from afar, and all of it would look like corners.
FEWEST_STEPS = 24
# Seen from twice as far, a bend turns twice as much, and a corner keeps this share of its turn.
SHARPNESS = 0.85
# The line overshoots the tip of a true corner by at most so many times its noise.
OVERSHOOT = 2.0
# The sharper a wedge, the less certain is its tip, so its inset counts less, down to this share.
WEDGE_SHARE = 0.3
# Over this range of the share by which the wide turn differs from the close one, the sides count as
# ever more bent. They may be those of a round end.
BENT_SIDES = (0.1, 0.35)
# The share of the inset that is still allowed between bent sides.
BENT_SHARE = 0.2
# Noise does not change a turn by more than this times its height, over the shorter edge.
TURN_NOISE = 10.0
# The points beside a corner cut it off, unless a step is this many times the noise.
CLEAR_STEP = 6.0
# The way round a corner that was cut and the edges beside it agree to within this factor. The way
# round a chamfer is longer.
EVEN = 1.07
# The two points of a cut corner turn by at least this angle together.
CUT_TURN = np.radians(10)
# Each of them turns by at least so many radians.
LEAST_TURN = 0.01
# They turn this many times as much as the two on each side. That rules out a coarse wave's crest.
CONTRAST = 3.0
# Only a dense line has its corners cut. Its steps are less than this share of its size.
DENSE = 0.05


def sharpen_noisy_corners(
    outline: Outline, noise: Noise, angle: float | None
) -> tuple[Outline, Bools, Bools]:
    """The outline with a point on each noisy corner, those points, and which old ones it kept."""
    if not noise.height.any():
        return outline, np.zeros_like(outline.active), np.ones_like(outline.active)
    batch = outline.batch
    stride = strides_of(outline, noise)
    height, step = batch.per_point(noise.height), batch.per_point(noise.step)
    found, tips = _blunted_corners(outline, noise, stride, angle)
    curves = batch.curve_of(np.flatnonzero(found))
    reach = stride[found]
    beside = ranges(np.flatnonzero(found) - batch.offsets[curves] - reach, 2 * reach + 1)
    kept = np.ones_like(found)
    kept[batch.index(curves.repeat(2 * reach + 1), beside)] = False
    kept |= found | outline.required | (step > CLEAR_STEP * height)
    outline = outline.moved((tips - batch.positions) * found[:, None]).keep(kept)

    # Between edges that are far longer than the noise, a corner shows in the turn at one point.
    shorter = np.minimum(outline.lengths, outline.batch.preceding(outline.lengths)) + TINY
    least = (SHARPEST_SMOOTH if angle is None else angle) + TURN_NOISE * height[kept] / shorter
    is_plain = (outline.turns() > least) & outline.batch.per_point(noise.has(BLUNTS_CORNERS))
    return outline, found[kept] | is_plain, kept


def _blunted_corners(
    outline: Outline, noise: Noise, stride: Ints, angle: float | None
) -> tuple[Bools, Floats]:
    """Per point: whether it is the nearest to a corner, and the tip at which its sides meet."""
    batch = outline.batch
    (kind, height, step) = map(outline.batch.per_point, noise)
    # `at[k]` is the mean of three points, k steps further along the line.
    means = batch.positions[batch.around((-1, 0, 1), stride)].mean(axis=0)
    steps = (-11, -5, -4, -2, -1, 0, 1, 2, 4, 5, 11)
    at = dict(zip(steps, means[batch.around(steps, stride)], strict=True))

    # The turn at each point, between the sides close to it and between those further out.
    close = angles_between(at[-1] - at[-4], at[4] - at[1])
    wide = angles_between(at[-2] - at[-11], at[11] - at[2])
    # The wide measure is steadier, but takes in the next corner too, as on a thin serif.
    length = batch.per_point(batch.sizes) / stride
    is_sure = (close > SURE_CORNER) & BLUNTS_CORNERS[kind] & (length > 2 * FEWEST_STEPS)
    turns = np.where(is_sure, close, wide * (close > SHARPNESS * wide))
    found = (height > 0) & (turns > (NOISY_CORNER if angle is None else angle))
    found &= (length > FEWEST_STEPS) | ~batch.per_point(batch.cyclic)
    found &= ~outline.required[batch.around(range(-4, 5), stride)].any(axis=0)
    for reach in (1, stride, 2 * stride):  # The sharpest point is the corner. The last wins a tie.
        before, after = close[batch.around((-1, 1), reach)]
        found &= (close >= before) & (close > after)

    # Round a true corner, the means lie a known way inside the tip at which the sides meet.
    back = unit_rows(at[-1] - at[-5])
    ahead = unit_rows(at[5] - at[1])
    tips = meeting_points(at[-1], back, at[1], ahead)
    inward = ahead - back
    expected = tips + inward * step[:, None] / 3
    inset = np.min([row_dots(at[k] - expected, unit_rows(inward)) for k in (-1, 0, 1)], axis=0)
    inset *= np.maximum(np.cos(close / 2), WEDGE_SHARE)
    trust = np.interp(abs(wide / (close + TINY) - 1), BENT_SIDES, (1, BENT_SHARE))
    found &= (-OVERSHOOT * height < inset) & (inset < trust * DEEPEST_INSET[kind] * height)

    tested = np.flatnonzero(found & IS_RANDOM[kind])
    if len(tested):
        near = batch.around(range(-CORNER_REACH, CORNER_REACH + 1), stride)[:, tested]
        wedges = np.array([2 * at[-5] - tips, tips, 2 * at[5] - tips])[:, tested]
        edges = typical_step(outline)[batch.curve_of(tested)]
        found[tested] = ~refuted_corners(batch.positions[near], wedges, edges)
    return found, tips


def restore_cut_corners(outline: Outline, is_clean: Bools) -> Outline:
    """Where an evenly sampled line turns at both ends of one edge, make those one corner."""
    if not is_clean.any():
        return outline
    batch = outline.batch
    turns = outline.turns()
    edges = outline.batch.edges
    _, before, after, _ = near = batch.around((-2, -1, 1, 2))
    beside = (row_lengths(edges) * outline.active)[near]
    step = beside.mean(axis=0)
    found = is_clean & (beside.max(axis=0) < EVEN * beside.min(axis=0)) & ~outline.has_cubic
    found &= step < DENSE * batch.per_point(batch.diameters)
    sides = turns[batch.around((-2, -1, 2, 3))].sum(axis=0)
    found &= turns + turns[after] > np.maximum(CONTRAST * sides, CUT_TURN)
    is_turning = (turns > LEAST_TURN) & ~outline.required
    found &= is_turning & is_turning[after]
    starts = batch.positions
    ends = batch.positions[after]
    tips = meeting_points(starts, edges[before], ends, edges[after])
    # A leg is negative if it leads backwards, as where the sides of a cusp cross.
    along = unit_rows(edges)
    legs = np.array([row_dots(tips - starts, along[before]), row_dots(ends - tips, along[after])])
    found &= (abs(legs).sum(axis=0) < EVEN * step) & (legs.sum(axis=0) > step / EVEN)
    found &= ~found[before]
    return outline.moved((tips - starts) * found[:, None]).keep(~found[before])
