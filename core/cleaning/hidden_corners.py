"""Find the corners that noise hides, or that fall between two points, and put a point on each."""

import numpy as np

from ..base.arrays import Bools, Floats
from ..base.vectors import angles_between, row_dots, row_lengths, unit_rows
from ..outline.outline import Outline
from .noise import Noise, strides_of

# A noisy line has a corner where its two sides meet at more than this angle.
NOISY_CORNER = np.radians(38)
# Seen from twice as far, a bend turns twice as much, and a corner keeps this share of its turn.
SHARPNESS = 0.75
# The line comes within so many times its noise of a true corner, and stays further from a fillet's.
APEX_GAP = 2.7
# A hand goes right into the corners that it means, so a drawn loop must not become one.
DRAWN_APEX_GAP = 0.6
# On an evenly sampled line, the edges on both sides of a cut corner agree to within this factor.
EVEN = 1.2


def sharpen_noisy_corners(
    outline: Outline, noise: Noise, angle: float | None
) -> tuple[Outline, Bools]:
    """The outline with a point on each corner of its noisy curves, and those points."""
    batch, stride = outline.batch, strides_of(outline, noise)
    height, positions = batch.per_point(noise.height), batch.positions
    if not height.any():
        return outline, np.zeros_like(outline.pinned)
    means = (positions + positions[batch.shifted(stride)] + positions[batch.shifted(-stride)]) / 3
    at = {step: means[batch.shifted(step * stride)] for step in (-11, -8, -5, -2, 2, 5, 8, 11)}
    back, ahead = at[-2] - at[-5], at[5] - at[2]
    near = angles_between(back, ahead)
    far = angles_between(at[-2] + at[-5] - at[-8] - at[-11], at[11] + at[8] - at[5] - at[2])
    least = NOISY_CORNER if angle is None else angle
    found = (height > 0) & (near > least) & (near > SHARPNESS * np.minimum(far, 2.0))
    for step in (1, 2, 3):
        found &= (near > near[batch.shifted(step * stride)]) & (
            near >= near[batch.shifted(-step * stride)]
        )
    for step in (-1, 1):
        found &= near >= near[batch.shifted(step)]
    for step in range(-4, 5):
        found &= ~outline.required[batch.shifted(step * stride)]

    step_length = batch.per_point(noise.step)
    apexes = _meeting_points(at[-2], back, at[2], ahead, positions)
    # Round a true corner, the mean of three points lies a known way inside it.
    expected = apexes + (unit_rows(ahead) - unit_rows(back)) * step_length[:, None] / 3
    inward = unit_rows(unit_rows(ahead) - unit_rows(back))
    gap = np.min(
        [row_dots(means[batch.shifted(k * stride)] - expected, inward) for k in (-1, 0, 1)], axis=0
    )
    allowed = batch.per_point(np.where(noise.is_tremor, DRAWN_APEX_GAP, APEX_GAP))
    found &= gap < allowed * height / np.maximum(np.cos(near / 2), 0.3)
    too_far = row_lengths(apexes - positions) > np.minimum(
        3 * height + 1.5 * step_length, 8 * height
    )
    shifts = (apexes - positions) * (found & ~too_far)[:, None]

    # The points right beside a corner cut it off, unless they are well clear of the noise.
    beside = np.zeros_like(found)
    for step in range(1, int(stride.max()) + 1):
        beside |= (found[batch.shifted(step)] | found[batch.shifted(-step)]) & (step <= stride)
    kept = found | ~beside | (step_length > 6 * height)
    return outline.moved(shifts).keep(kept), found[kept]


def restore_cut_corners(outline: Outline, is_clean: Bools) -> Outline:
    """Where an evenly sampled line turns at both ends of one edge, make those one corner."""
    batch, positions, turns = outline.batch, outline.batch.positions, outline.turns()
    near = {step: batch.shifted(step) for step in range(-3, 5)}
    edges, lengths = batch.edges, row_lengths(batch.edges) * outline.active
    beside = lengths[[near[step] for step in (-2, -1, 1, 2)]]
    step = beside.mean(axis=0)
    found = is_clean & (beside.max(axis=0) < EVEN * beside.min(axis=0)) & ~outline.has_cubic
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
