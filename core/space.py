"""From an object's own space to the one in which it is shaped, or in which it meets others."""

from dataclasses import replace

import numpy as np

from .arrays import Floats
from .batch import Batch
from .prepare.stage import Extras

# A matrix that squeezes one direction this much more than another is flat.
FLAT = 1e-7


def is_flat(space: Floats) -> bool:
    if not np.isfinite(space).all():
        return True
    stretches = np.linalg.svd(space, compute_uv=False)
    return bool(stretches[-1] <= FLAT * stretches[0])


def shaping_space(linear: Floats, needs_up: bool) -> Floats | None:
    """As much of an object's rotation and scale as a result depends on, or None for nothing."""
    _, stretches, axes = np.linalg.svd(linear)
    stretch = axes.T * stretches @ axes
    stays_up = np.allclose(linear[2], stretch[2], rtol=0, atol=1e-6 * stretches[0])
    space = linear if needs_up and not stays_up else stretch
    return None if np.allclose(space, np.eye(3), rtol=0, atol=1e-6) else space


def shape_alike(a: Floats, b: Floats, needs_up: bool, needs_size: bool) -> bool:
    """Whether a curve gets the same result under two objects' rotations and scales, each 3 × 3."""
    # A result depends on the lengths and angles of the three axes, and perhaps on their heights.
    facts = []
    for linear in (a, b):
        unit = np.linalg.norm(a if needs_size else linear) + 1e-100
        facts.append(np.vstack([linear.T @ linear / unit**2, linear[2] / unit * needs_up]))
    return np.allclose(facts[0], facts[1], rtol=0, atol=1e-4)


def rounded_space(space: Floats) -> Floats:
    """Without the noise of single precision."""
    scale = 2.0 ** np.round(np.log2(abs(space).max()))
    rounded: Floats = scale * np.round(space / scale, 5) + 0.0  # That makes -0 into 0.
    return rounded


def mapped(points: Floats, space: Floats) -> Floats:
    """The position and each rider. What is zero but for rounding stays zero."""
    result = (points.reshape(-1, 3) @ space.T).reshape(points.shape)
    result[abs(result) < 1e-14 * abs(result).max(initial=0)] = 0.0
    return result


def into_space(batch: Batch, extras: Extras) -> tuple[Batch, Extras]:
    space, beziers = extras.space, extras.beziers
    if space is None:
        return batch, extras
    if beziers:
        left, right = mapped(beziers.left, space), mapped(beziers.right, space)
        extras = replace(extras, beziers=replace(beziers, left=left, right=right))
    return replace(batch, points=mapped(batch.points, space)), extras


def placed(batch: Batch, matrix: Floats | None) -> Batch:
    """The positions alone, moved by a 4 × 4 matrix."""
    points = batch.points[:, : batch.dims]
    if matrix is not None:
        points = points @ matrix[:3, :3].T + matrix[:3, 3]
    return replace(batch, points=points)


def seen_along_own_z(matrices: list[Floats]) -> list[Floats]:
    """The matrices, turned so that a z axis which they all share is up. Otherwise as they are."""
    turn = np.eye(4)
    turn[:3, :3] = np.linalg.pinv(matrices[0][:3, :3])
    turned = [turn @ each for each in matrices]
    upright = all(abs(each[2, :2]).max() < 1e-5 * abs(each[:3, :3]).max() for each in turned)
    return turned if upright and not is_flat(turn[:3, :3]) else matrices
