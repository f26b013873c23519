"""The public functions: array-likes in, arrays out.

Each docstring starts with a signature, since Blender's console shows the first call that it finds.
"""

from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .base.arrays import Bools, offsets_of
from .base.batch import Batch
from .base.refusal import Refusal
from .options import Ends, NoiseName, Options
from .outline.prepare import fewest_open_points
from .pipeline import Request, make_plans
from .result import Result
from .rules.table import RuleName


def subdivide(
    points: ArrayLike,
    depth: int = Options.depth,
    rho: float = Options.rho,
    *,
    cyclic: bool = False,
    rule: RuleName = Options.rule,
    ends: Ends = Options.ends,
    corner_angle: float | None = Options.corner_angle,
    corner_radius: float = Options.corner_radius,
    interpolate: bool = Options.interpolate,
    denoise: float = Options.denoise,
    tolerance: float | None = Options.tolerance,
    spacing: float | None = Options.spacing,
    heights: bool = Options.heights,
    apart: bool = Options.apart,
    exact: bool = Options.exact,
    clean: bool = Options.clean,
    noise: NoiseName = Options.noise,
    max_distance: float | None = Options.max_distance,
) -> NDArray[np.float64]:
    """subdivide(points, depth=4, rho=2.0, *, cyclic=False, rule="stable", ...)

    Refine a polyline into a smooth curve, inferring the spacing from the points themselves.

    Each step replaces every edge by the ¼ and ¾ points of the cubic through its four nearest
    points, placed at -α, 0, 1 and 1 + β. At step k, α and β lie within a factor 1 + rho / 2^k of 1.

    Args:
        points: Shape (n, d) with d ≥ 2. Never modified.
        depth: 0 to 12 steps. Each doubles the points, and 0 changes nothing.
        rho: How far to adapt to uneven spacing. At 0 the points count as even; 1 to 4 looks best.
        cyclic: Whether the curve is closed.
        rule: "paper" is the published scheme, and "stable" is the same without its jumps. "arcs"
            and "fair" pass through every point, and ignore `ends` and `interpolate`. "fair" bends
            evenly. "arcs" keeps circles round and straights straight, and ignores `rho`.
        ends: "keep" leaves the end points exactly in place. "trim" lets an open curve shrink, as
            published. Ignored for closed curves and with `interpolate`.
        corner_angle: A point where the polyline turns by more radians stays sharp and in place.
        corner_radius: Round those corners with arcs of this radius, or less if edges are short.
        interpolate: Whether the result contains every input point.
        denoise: First remove wiggles shorter than this length. Ends and true corners stay.
        tolerance: Instead of `depth`: few points, within this distance of the smooth curve.
        spacing: Instead of `depth`: even edges of about this length.
        heights: The rule shapes the first two coordinates, and any others never overshoot.
        apart: Lines that do not cross in the first two coordinates do not cross afterwards.
        exact: Only for "arcs". Six points in a row on a conic, or an arc that leaves a straight,
            give that very shape.
        clean: Instead of `depth`: measure the noise, corners and straights, and return few points.
            A `denoise`, `corner_angle` or `tolerance` that is given overrules the measured one.
        noise: Only with `clean`. Where the line came from: "pixels", a "recording", a "hand", or
            "none" for exact points. "detect" decides for each curve, and in doubt keeps its shape.
        max_distance: The smooth curve stays within this distance of the polyline, and passes each
            of its points this close. Where it is near enough anyway, nothing changes.

    Returns:
        A new array of shape (m, d).

    Raises:
        TypeError, ValueError: An argument is not allowed, or m would exceed 50 million.

    Example:
        >>> subdivide([(0, 0), (1, 1), (4, 0)], depth=1).round(2).tolist()
        [[0.0, 0.0], [0.14, 0.39], [0.64, 0.89], [1.57, 1.0], [3.07, 0.5], [4.0, 0.0]]
    """
    options = Options.among(locals())
    return _compute([_as_points(points)], _as_flag(cyclic), options).points


def to_bezier(
    points: ArrayLike,
    rho: float = Options.rho,
    *,
    cyclic: bool = False,
    rule: RuleName = Options.rule,
    corner_angle: float | None = Options.corner_angle,
    corner_radius: float = Options.corner_radius,
    interpolate: bool = Options.interpolate,
    denoise: float = Options.denoise,
    tolerance: float | None = Options.tolerance,
    heights: bool = Options.heights,
    apart: bool = Options.apart,
    exact: bool = Options.exact,
    clean: bool = Options.clean,
    noise: NoiseName = Options.noise,
    max_distance: float | None = Options.max_distance,
) -> NDArray[np.float64]:
    """to_bezier(points, rho=2.0, *, cyclic=False, rule="stable", ...)

    The smooth curve of `subdivide` as a few cubic Béziers.

    They stay within `tolerance` of it, or without one within a thousandth of its size. Under the
    rule "arcs" and without a tolerance, each edge of the input is one cubic. `subdivide` describes
    the other arguments.

    Returns:
        The control points, of shape (n, 4, d). Each cubic ends where the next one starts, and on a
        closed curve the last ends where the first starts.

    Example:
        >>> to_bezier([(0, 0), (1, 2), (4, 2), (5, 0)], rule="arcs").shape
        (3, 4, 2)
    """
    options = Options.among(locals() | {"spline_type": "bezier"})
    result = _compute([_as_points(points)], _as_flag(cyclic), options)
    assert result.handles is not None
    knots, (left, right) = result.points, result.handles
    cubics = np.stack([knots, right, np.roll(left, -1, axis=0), np.roll(knots, -1, axis=0)], axis=1)
    return cubics if cyclic and len(knots) > 1 else cubics[:-1]


def subdivide_many(
    curves: Iterable[ArrayLike],
    depth: int = Options.depth,
    rho: float = Options.rho,
    *,
    cyclic: bool | Sequence[bool] | NDArray[np.bool_] = False,
    rule: RuleName = Options.rule,
    ends: Ends = Options.ends,
    corner_angle: float | None = Options.corner_angle,
    corner_radius: float = Options.corner_radius,
    interpolate: bool = Options.interpolate,
    denoise: float = Options.denoise,
    tolerance: float | None = Options.tolerance,
    spacing: float | None = Options.spacing,
    junctions: bool = Options.junctions,
    heights: bool = Options.heights,
    apart: bool = Options.apart,
    exact: bool = Options.exact,
    clean: bool = Options.clean,
    noise: NoiseName = Options.noise,
    max_distance: float | None = Options.max_distance,
) -> list[NDArray[np.float64]]:
    """subdivide_many(curves, depth=4, rho=2.0, *, cyclic=False, rule="stable", ...)

    Refine many curves of one dimension at once: like `subdivide` on each, but much faster.

    `cyclic` is one flag for all curves, or one per curve. With `junctions`, curves still meet
    where they share a point, run on where they meet end to end, and keep a shared border the same.

    Example:
        >>> triangle = [(0, 0), (2, 0), (1, 1)]
        >>> [len(each) for each in subdivide_many([triangle] * 2, depth=2, cyclic=[True, False])]
        [12, 10]
    """
    options = Options.among(locals())
    if not isinstance(curves, Iterable):
        raise TypeError(f"curves must be a sequence of point arrays, not {curves!r}")
    arrays = [_as_points(curve, index) for index, curve in enumerate(curves)]
    flags = _as_flags(cyclic, len(arrays))
    dims = [array.shape[1] for array in arrays]
    if len(set(dims)) > 1:
        index = next(index for index, count in enumerate(dims) if count != dims[0])
        raise Refusal(
            f"curves must share one dimension, but curves[0] has {dims[0]} coordinates "
            f"and curves[{index}] has {dims[index]}"
        )
    if not arrays:
        return []
    result = _compute(arrays, flags, options)
    return [result.points[start:stop] for start, stop in pairwise(result.offsets.tolist())]


def _compute(curves: list[NDArray], cyclic: Bools, options: Options) -> Result:
    sizes = np.array([len(curve) for curve in curves], dtype=np.int64)
    if not options.is_sampled:
        options.check_size(options.estimate_size(sizes, cyclic))
    points = curves[0] if len(curves) == 1 else np.concatenate(curves)
    batch = Batch(
        np.ascontiguousarray(points, np.float64), offsets_of(sizes), cyclic, points.shape[1]
    )
    batch.check_coordinates()

    (plan,) = make_plans([Request(batch, options)])
    too_short = np.flatnonzero(~cyclic & ~plan.refined)
    if options.trims_ends and len(too_short):
        raise Refusal(
            f"too few points: ends='trim' needs {fewest_open_points(options)} distinct points at "
            f"depth {options.depth}, and curve {too_short[0]} has fewer. Use ends='keep'"
        )
    return plan.result


def _as_points(points: ArrayLike, index: int | None = None) -> NDArray:
    try:
        array = np.asarray(points)
    except ValueError:
        raise Refusal(f"{_name(index)} must have shape (n, d), but its rows differ") from None
    if array.dtype.kind not in "fiu":
        raise TypeError(f"{_name(index)} must hold real numbers, not type {array.dtype.name}")
    if array.ndim != 2 or array.shape[1] < 2:
        raise Refusal(f"{_name(index)} must have shape (n, d) with d >= 2, not {array.shape}")
    return array


def _name(index: int | None) -> str:
    return "points" if index is None else f"curves[{index}]"


def _as_flag(cyclic: object) -> Bools:
    if not isinstance(cyclic, bool | np.bool_):
        raise TypeError(f"cyclic must be True or False, not {cyclic!r}")
    return np.array([cyclic])


def _as_flags(cyclic: ArrayLike, count: int) -> Bools:
    flags = np.asarray(cyclic)
    if flags.size and flags.dtype != bool:
        raise TypeError(f"cyclic must be True, False or one of them per curve, not {cyclic!r}")
    if flags.shape not in ((), (count,)):
        raise Refusal(f"cyclic must be one flag or {count}, one per curve, not {flags.size}")
    return np.broadcast_to(flags.astype(bool), (count,))
