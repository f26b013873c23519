"""Transforms between three spaces.

Points are stored in their object's *own* space. They are smoothed in the *shaping* space, which
with World Space has the object's scale. Curves of several objects meet in the *shared* space. A
transform called `linear` is 3 × 3, and a `matrix` is 4 × 4.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from .arrays import Floats
from .batch import Batch
from .tolerances import TINY

# A matrix that squeezes one direction this much more than another is flat.
FLAT = 1e-7


def is_flat(linear: Floats) -> bool:
    """Whether a transform squeezes space into a plane, so that it cannot be undone."""
    if not np.isfinite(linear).all():
        return True
    stretches = np.linalg.svd(linear, compute_uv=False)
    return bool(stretches[-1] <= FLAT * stretches[0])


def shaping_transform(linear: Floats, needs_up: bool) -> Floats | None:
    """From an object's own space to its shaping space, or None if the two are the same.

    Of the object's `linear` transform this keeps the scale, and the rotation only if the result
    `needs_up`.
    """
    _, stretches, axes = np.linalg.svd(linear)
    stretch = axes.T * stretches @ axes
    stays_up = np.allclose(linear[2], stretch[2], rtol=0, atol=1e-6 * stretches[0])
    needed = linear if needs_up and not stays_up else stretch
    return None if np.allclose(needed, np.eye(3), rtol=0, atol=1e-6) else needed


def shape_alike(a: Floats, b: Floats, needs_up: bool, needs_size: bool) -> bool:
    """Whether a curve gets the same result under two objects' rotations and scales, each 3 × 3."""
    # A result depends on the lengths and angles of the three axes, and perhaps on their heights.
    facts = []
    for linear in (a, b):
        unit = np.linalg.norm(a if needs_size else linear) + TINY
        facts.append(np.vstack([linear.T @ linear / unit**2, linear[2] / unit * needs_up]))
    return np.allclose(facts[0], facts[1], rtol=0, atol=1e-4)


def without_rounding_noise(linear: Floats) -> Floats:
    """Rounded to five digits, so that the noise of single precision does not count as a change."""
    scale = 2.0 ** np.round(np.log2(abs(linear).max()))
    rounded: Floats = scale * np.round(linear / scale, 5) + 0.0  # That makes -0 into 0.
    return rounded


def linearly_transformed(points: Floats, linear: Floats) -> Floats:
    """Points of shape (n, 3k), with each triple transformed. What is nearly zero becomes zero."""
    result = (points.reshape(-1, 3) @ linear.T).reshape(points.shape)
    result[abs(result) < 1e-14 * abs(result).max(initial=0)] = 0.0
    return result


def transformed(batch: Batch, matrix: Floats | None) -> Batch:
    """The positions alone, without the carried columns, moved by `matrix` if there is one."""
    points = batch.points[:, : batch.dims]
    if matrix is not None:
        points = points @ matrix[:3, :3].T + matrix[:3, 3]
    return replace(batch, points=points)


def with_shared_z_up(matrices: list[Floats]) -> list[Floats]:
    """If all objects have the same Z axis, their matrices turned so that it points up."""
    turn = np.eye(4)
    turn[:3, :3] = np.linalg.pinv(matrices[0][:3, :3])
    turned = [turn @ each for each in matrices]
    upright = all(abs(each[2, :2]).max() < 1e-5 * abs(each[:3, :3]).max() for each in turned)
    return turned if upright and not is_flat(turn[:3, :3]) else matrices


def is_affine_image(points: NDArray, image: NDArray) -> bool:
    """Whether one affine map takes `points` to `image`, up to single precision."""
    if points.shape != image.shape or not (points.size and np.isfinite(image).all()):
        return False
    basis = np.column_stack([points - points.mean(axis=0), np.ones(len(points))])
    fitted = basis @ np.linalg.lstsq(basis, image, rcond=None)[0]
    return bool(np.abs(fitted - image).max() <= 1e-5 * np.abs(image).max())
