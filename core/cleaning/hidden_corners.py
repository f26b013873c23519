"""Find the corners that noise hides, or that fall between two points, and put a point on each."""

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..base.batch import Batch
from ..base.vectors import angles_between, row_dots, row_lengths, shortened, unit_rows
from ..outline.outline import Outline
from .kinds import Noise
from .smoothing import strides_of

# A noisy line has a corner where its two sides meet at more than this angle.
NOISY_CORNER = np.radians(38)
# A line that turns by more than this within a few steps has a corner, whatever comes beyond them.
SURE_CORNER = np.radians(62)
# A ring of fewer steps is too small to be seen from afar, and all of it would look like corners.
FEWEST_STEPS = 24
# Seen from twice as far, a bend turns twice as much, and a corner keeps this share of its turn.
SHARPNESS = 0.85
# Within two steps, a drawn corner makes this share of its turn, and a loop makes 0.4 of it.
DRAWN_SHARPNESS = 0.6
# The line overshoots the tip of a true corner by at most so many times its noise.
APEX_GAP = 2.0
# A hand goes right into the corners that it means, so a drawn loop must not become one.
DRAWN_APEX_GAP = 0.6
# On an evenly sampled line, the edges on both sides of a cut corner agree to within this factor.
EVEN = 1.2
# Only a dense line has its corners cut. Its steps are less than this share of its size.
DENSE = 0.05


def sharpen_noisy_corners(
    outline: Outline, noise: Noise, angle: float | None
) -> tuple[Outline, Bools, Bools]:
    """The outline with a point on each noisy corner, those points, and which old ones it kept."""
    if not noise.height.any():
        return outline, np.zeros_like(outline.pinned), np.ones_like(outline.pinned)
    batch, stride = outline.batch, strides_of(outline, noise)
    positions = batch.positions
    near = {step: batch.shifted(step * stride) for step in (-11, -5, -4, -2, -1, 1, 2, 4, 5, 11)}
    means = (positions[near[-1]] + positions + positions[near[1]]) / 3
    at = {0: means} | {step: means[indices] for step, indices in near.items()}

    # The turn at each point, between the sides close to it and between those further out.
    close = angles_between(at[-1] - at[-4], at[4] - at[1])
    wide = angles_between(at[-2] - at[-11], at[11] - at[2])
    # The wide measure is steadier, but takes in the next corner too, as on a thin serif.
    is_blunted = batch.per_point(noise.look_up(lambda kind: kind.blunts_corners))
    is_sure = (close > SURE_CORNER) & is_blunted
    steps = batch.per_point(batch.sizes) / stride
    is_sure &= steps > 2 * FEWEST_STEPS
    turns = np.where(is_sure, close, wide * (close > SHARPNESS * wide))
    found = batch.per_point(noise.height > 0) & (turns > (NOISY_CORNER if angle is None else angle))
    found &= _is_greatest_nearby(batch, close, stride)
    # In a small loop, the far sides may point anywhere. A drawn corner is sharp from close by.
    own = angles_between(at[0] - at[-2], at[2] - at[0])
    found &= is_blunted | (own > DRAWN_SHARPNESS * close)
    found &= (steps > FEWEST_STEPS) | ~batch.per_point(batch.cyclic)
    for step in range(-4, 5):
        found &= ~outline.required[batch.shifted(step * stride)]

    shifts, is_reached = _to_apexes(batch, noise, at, close)
    found &= is_reached
    # The points right beside a corner cut it off, unless they are well clear of the noise.
    beside = np.zeros_like(found)
    for step in range(1, int(stride.max()) + 1):
        beside |= (found[batch.shifted(step)] | found[batch.shifted(-step)]) & (step <= stride)
    kept = found | ~beside | batch.per_point(noise.step > 6 * noise.height)
    return outline.moved(shifts * found[:, None]).keep(kept), found[kept], kept


def _is_greatest_nearby(batch: Batch, turns: Floats, stride: Ints) -> Bools:
    """Per point: whether its turn is the greatest within two steps. The last wins a tie."""
    is_greatest = np.ones(len(turns), dtype=bool)
    for steps in (1, stride, 2 * stride):
        is_greatest &= (turns > turns[batch.shifted(steps)]) & (
            turns >= turns[batch.shifted(-steps)]
        )
    return is_greatest


def _to_apexes(
    batch: Batch, noise: Noise, at: dict[int, Floats], turns: Floats
) -> tuple[Floats, Bools]:
    """Per point: the way to where its two sides meet, and whether the line comes close to there.

    `at[k]` holds the mean of three points, k steps further along the line.
    """
    height, step = batch.per_point(noise.height), batch.per_point(noise.step)
    back, ahead = unit_rows(at[-1] - at[-5]), unit_rows(at[5] - at[1])
    apexes = _meeting_points(at[-1], back, at[1], ahead, batch.positions)
    # Round a true corner, the mean of three points lies a known way inside it.
    expected, inward = apexes + (ahead - back) * step[:, None] / 3, unit_rows(ahead - back)
    gap = np.min([row_dots(at[k] - expected, inward) for k in (-1, 0, 1)], axis=0)
    is_blunt = noise.look_up(lambda kind: kind.blunts_corners)
    allowed = batch.per_point(np.where(is_blunt, APEX_GAP, DRAWN_APEX_GAP))
    # The sharper a wedge, the less certain is the place of its tip.
    gap *= np.maximum(np.cos(turns / 2), 0.3)
    inset = batch.per_point(noise.look_up(lambda kind: kind.inset))
    is_reached = (-allowed * height < gap) & (gap < inset * height)

    # A corner lies about half a step from the nearest point at most, unless the noise hides it.
    longest = np.maximum(0.6 * step, 4 * height)
    return shortened(apexes - batch.positions, longest), is_reached


def restore_cut_corners(outline: Outline, is_clean: Bools) -> Outline:
    """Where an evenly sampled line turns at both ends of one edge, make those one corner."""
    if not is_clean.any():
        return outline
    batch, positions, turns = outline.batch, outline.batch.positions, outline.turns()
    near = {step: batch.shifted(step) for step in range(-3, 5)}
    edges, lengths = batch.edges, row_lengths(batch.edges) * outline.active
    beside = lengths[[near[step] for step in (-2, -1, 1, 2)]]
    step = beside.mean(axis=0)
    found = is_clean & (beside.max(axis=0) < EVEN * beside.min(axis=0)) & ~outline.has_cubic
    found &= step < DENSE * batch.per_point(batch.diameters)
    total = turns + turns[near[1]]
    found &= total > np.maximum(3 * (turns[near[-1]] + turns[near[2]]), np.radians(10))
    found &= (np.minimum(turns, turns[near[1]]) > 0.01) & ~(
        outline.required | outline.required[near[1]]
    )

    ends = positions[near[1]]
    apexes = _meeting_points(
        positions, edges[near[-1]], ends, edges[near[1]], (positions + ends) / 2
    )
    way = row_lengths(apexes - positions) + row_lengths(apexes - ends)
    # The way round a corner that was cut is as long as any other step. A chamfer's is not.
    found &= (way < 1.08 * step) & (way > step / EVEN)
    found &= ~found[near[-1]]
    kept = ~(found[near[-1]] & (near[-1] != near[0]))
    return outline.moved((apexes - positions) * found[:, None]).keep(kept)


def _meeting_points(a: Floats, along_a: Floats, b: Floats, along_b: Floats, near: Floats) -> Floats:
    """Where the line through each of `a` comes closest to that through `b`, or else `near`."""
    u, v = unit_rows(along_a), unit_rows(along_b)
    cosine, apart = row_dots(u, v), b - a
    sine_squared = 1 - cosine**2
    safe = np.maximum(sine_squared, 1e-6)
    on_a = (row_dots(apart, u) - cosine * row_dots(apart, v)) / safe
    on_b = (cosine * row_dots(apart, u) - row_dots(apart, v)) / safe
    meeting = (a + on_a[:, None] * u + b + on_b[:, None] * v) / 2
    return np.where(sine_squared[:, None] > 1e-6, meeting, near)
