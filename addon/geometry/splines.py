"""Read and write the splines of a curve."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any, Literal

import numpy as np
from bpy.types import Curve, Spline
from numpy.typing import NDArray

from ...core.internal import ALIGNED, FREE, VECTOR, Bools, Floats, Ints, Result, offsets_of
from ..blend.bulk import Field, copy_settings
from ..blend.rollback import Changes

Kind = Literal["POLY", "BEZIER", "NURBS"]

POLY_CO = Field("co", width=4)
CO, LEFT, RIGHT = (Field(name, width=3) for name in ("co", "handle_left", "handle_right"))
_CAMERA_RESOLUTION = 64

LEFT_TYPE, RIGHT_TYPE = (Field(f"handle_{side}_type", np.uint8) for side in ("left", "right"))
RADIUS = Field("radius")
TILT = Field("tilt")
GOAL = Field("weight_softbody")
MATERIAL = Field("material_index", np.int32)
CYCLIC = Field("use_cyclic_u", np.bool_)
SELECT = Field("select", np.bool_)
HIDE = Field("hide", np.int16)

#: What poly and Bézier points have in common, with the value of a new point.
BLANK_POINT = {RADIUS: 1, TILT: 0, GOAL: 0, SELECT: False, HIDE: 0}

_ON_BEZIER = {SELECT: Field("select_control_point", np.bool_), HIDE: Field("hide", np.bool_)}
_POLY_FIELDS = (POLY_CO, *BLANK_POINT)
BEZIER_SELECTS = [
    Field(f"select_{part}", np.bool_) for part in ("left_handle", "control_point", "right_handle")
]
_BEZIER_FIELDS = (
    *(LEFT_TYPE, RIGHT_TYPE, CO, LEFT, RIGHT, RADIUS, TILT, GOAL),
    *(_ON_BEZIER[HIDE], *BEZIER_SELECTS),
)
_SELECTS = {"POLY": [SELECT], "BEZIER": BEZIER_SELECTS}
_SETTINGS = (
    *("material_index", "hide", "use_smooth", "use_cyclic_u", "resolution_u"),
    *("tilt_interpolation", "radius_interpolation"),
)
_NURBS_SETTINGS = ("order_u", "use_endpoint_u", "use_bezier_u")


@dataclass(frozen=True)
class Splines:
    """All splines of a curve, whatever their type, as flat arrays."""

    offsets: Ints
    #: Per spline.
    cyclic: Bools
    types: NDArray[np.str_]
    #: Per point. `co` has a fourth column, the NURBS weight.
    on_bezier: Bools
    co: NDArray
    values: dict[Field, NDArray]
    #: Per Bézier point: the left and right handle, and whether each is a vector handle.
    handles: NDArray
    handle_types: NDArray


def points_of(spline: Spline) -> Any:
    return spline.bezier_points if spline.type == "BEZIER" else spline.points


def read_splines(curve: Curve) -> Splines:
    splines = list(curve.splines)
    types = np.array([spline.type for spline in splines], dtype=str)
    is_bezier = types == "BEZIER"
    beziers = [splines[index].bezier_points for index in np.flatnonzero(is_bezier)]
    others = [splines[index].points for index in np.flatnonzero(~is_bezier)]
    other_sizes = [len(points) for points in others]
    sizes = np.zeros(len(splines), dtype=np.int64)
    sizes[is_bezier], sizes[~is_bezier] = [len(points) for points in beziers], other_sizes
    on_bezier = np.repeat(is_bezier, sizes)

    def read(field: Field, bezier_values: NDArray) -> NDArray:
        values: NDArray = np.empty((len(on_bezier), *bezier_values.shape[1:]), field.dtype)
        values[on_bezier], values[~on_bezier] = bezier_values, field.read_sized(others, other_sizes)
        return values

    return Splines(
        offsets=offsets_of(sizes),
        cyclic=np.array([spline.use_cyclic_u for spline in splines], dtype=bool),
        types=types,
        on_bezier=on_bezier,
        co=read(POLY_CO, np.insert(CO.read(*beziers), 3, 1.0, axis=1)),
        values={
            field: read(field, _ON_BEZIER.get(field, field).read(*beziers)) for field in BLANK_POINT
        },
        handles=np.stack([LEFT.read(*beziers), RIGHT.read(*beziers)]),
        handle_types=np.stack([LEFT_TYPE.read(*beziers), RIGHT_TYPE.read(*beziers)]),
    )


def spline_settings(curve: Curve) -> list[tuple[object, ...]]:
    """All that the splines hold besides their points."""
    settings = attrgetter("type", "point_count_u", *_SETTINGS, *_NURBS_SETTINGS)
    return list(map(settings, curve.splines))


def has_surface(curve: Curve) -> bool:
    bevel = curve.bevel_object if curve.bevel_mode == "OBJECT" else curve.bevel_depth
    return bool(bevel or curve.extrude or (curve.dimensions == "2D" and curve.fill_mode != "NONE"))


def set_twist(curve: Curve, result: Result, assign: Callable[[object, str, object], None]) -> None:
    """To the method for which the result's lean was worked out."""
    for name, value in {"twist_mode": result.twist.upper(), "twist_smooth": 0.0}.items():
        if getattr(curve, name) != value:
            assign(curve, name, value)


def raise_resolution(curve: Curve, changes: Changes, least: int = _CAMERA_RESOLUTION) -> None:
    """By default, until a camera that follows the curve no longer turns in visible steps."""
    for owner in (curve, *curve.splines):
        if owner.resolution_u < least:
            changes.assign(owner, "resolution_u", least)


def add_bezier(curve: Curve, knots: Floats, handles: Floats) -> None:
    """Give an empty curve one open, smooth Bézier. `handles` are the left and the right ones."""
    types = np.full(len(knots), ALIGNED)
    values = {LEFT_TYPE: types, RIGHT_TYPE: types, CO: knots, LEFT: handles[0], RIGHT: handles[1]}
    add_splines(curve, np.array([0, len(knots)]), np.array([False]), values)


def read_positions(curve: Curve) -> NDArray:
    parts = [
        CO.read(spline.bezier_points) if spline.type == "BEZIER" else POLY_CO.read(spline.points)
        for spline in curve.splines
    ]
    return np.concatenate([np.empty((0, 3), np.float32), *(part[:, :3] for part in parts)])


def has_layout(curve: Curve, source: Curve, sizes: Ints, refined: Bools, kind: str) -> bool:
    """Whether `curve` differs from a refined `source` in nothing but the values of its points."""
    wanted = [
        (kind, size, *settings[2 : 2 + len(_SETTINGS)]) if changes else settings
        for settings, size, changes in zip(spline_settings(source), sizes, refined, strict=True)
    ]
    found = spline_settings(curve)
    return len(found) == len(wanted) and all(
        have[: len(want)] == want for have, want in zip(found, wanted, strict=True)
    )


def write_splines(
    curve: Curve, first: int, offsets: Ints, refined: Bools, values: dict[Field, NDArray]
) -> None:
    """Turn the `refined` ones among the splines from `first` on into new ones with `values`."""
    kind = kind_of(values)
    splines = curve.splines[first:]
    starts = offsets[:-1].tolist()
    stops = offsets[1:].tolist()
    collections, bounds = [], []
    moved: list[Spline] = []
    emptied: list[Spline] = []
    unselected = np.zeros(offsets[-1], dtype=bool)
    for spline, changes, start, stop in zip(splines, refined.tolist(), starts, stops, strict=True):
        if start == stop:  # It has been joined to another.
            emptied.append(spline)
            continue
        if not changes:
            if moved:
                append_copy(curve, spline)
                moved.append(spline)
            continue
        points = points_of(spline)
        # Blender can only add points and append splines. Once one spline has to be made anew,
        # so do all that follow it, to keep their order.
        if moved or (spline.type == "BEZIER") != (kind == "BEZIER") or len(points) > stop - start:
            moved.append(spline)
            points = points_of(_append_like(curve, spline, kind, stop - start))
        else:
            if spline.type != kind:
                spline.type = kind
            for field in _SELECTS[kind]:
                points.foreach_set(field.name, unselected[: len(points)])
            points.add(stop - start - len(points))
        collections.append(points)
        bounds.append((start, stop))

    for field, array in values.items():
        fields = {SELECT: _SELECTS[kind], HIDE: [_ON_BEZIER[HIDE]] if kind == "BEZIER" else [HIDE]}
        for each in fields.get(field, [field]):
            each.write_ranges(collections, bounds, array)
    remove_splines(curve, moved + emptied)
    curve.update_tag()


def add_splines(curve: Curve, offsets: Ints, cyclic: Bools, values: dict[Field, NDArray]) -> None:
    """Give an empty curve smooth-shaded splines."""
    for _ in cyclic:
        curve.splines.new(kind_of(values))
    CYCLIC.write(curve.splines, cyclic)
    Field("use_smooth", np.bool_).write(curve.splines, np.ones_like(cyclic))
    write_splines(curve, 0, offsets, np.ones_like(cyclic), values)


def point_values(result: Result) -> dict[Field, NDArray]:
    """The fields that place the points of a result, with their handles if it has any."""
    if result.handles is not None:
        left, right = result.handles[..., :3]
        types = np.tile(np.where(result.aligned, ALIGNED, FREE), (2, 1))
        if result.straight is not None:
            # Blender then draws it as one edge. Many points in line can leave a hole in a fill.
            types[result.straight] = VECTOR
        places = {CO: result.points[:, :3], LEFT: left, RIGHT: right}
        return {LEFT_TYPE: types[0], RIGHT_TYPE: types[1]} | places
    co = np.ones((len(result.points), 4), dtype=np.float32)
    for axis in range(3):  # NumPy is slow along rows as short as these.
        co[:, axis] = result.points[:, axis]
    return {POLY_CO: co}


def kind_of(values: dict[Field, NDArray]) -> Kind:
    return "BEZIER" if CO in values else "POLY"


def append_copy(curve: Curve, spline: Spline) -> None:
    copy_points(spline, _append_like(curve, spline, spline.type, len(points_of(spline))))


def copy_points(source: Spline, target: Spline) -> None:
    for field in _BEZIER_FIELDS if source.type == "BEZIER" else _POLY_FIELDS:
        field.write(points_of(target), field.read(points_of(source)))


def remove_splines(curve: Curve, splines: Sequence[Spline]) -> None:
    for spline in splines:
        curve.splines.remove(spline)


def _append_like(curve: Curve, spline: Spline, kind: Kind, size: int) -> Spline:
    new = curve.splines.new(kind)
    points_of(new).add(size - 1)
    copy_settings(spline, new, _SETTINGS + _NURBS_SETTINGS if kind == "NURBS" else _SETTINGS)
    return new


def restore_splines(curve: Curve, backup: Curve) -> None:
    """Make the splines those of a copy that was made earlier."""
    curve.splines.clear()
    for spline in backup.splines:
        append_copy(curve, spline)
