"""The public function for Blender objects."""

import warnings
from collections.abc import Callable
from functools import wraps
from inspect import signature
from typing import Any, ParamSpec

from bpy.types import Object

from ..core.internal import Ends, NoiseName, RuleName, SplineType
from . import disabled
from .geometry.reading import TYPES
from .options import Curved, ObjectOptions
from .outputs.table import OUTPUT, OUTPUTS
from .subdivide.preset_arguments import preset_arguments
from .subdivide.run import subdivide_objects
from .wording import read_by

Parameters = ParamSpec("Parameters")


def _applies_preset(function: Callable[Parameters, Object]) -> Callable[Parameters, Object]:
    """Fill in the arguments that were not given, which the function cannot tell from defaults."""

    @wraps(function)
    def call(*args: Parameters.args, **kwargs: Parameters.kwargs) -> Object:
        given = signature(function).bind(*args, **kwargs)
        if (preset := given.arguments.get("preset")) is not None:
            obj = _checked_object(given.arguments["obj"])
            with disabled.storage_registered():
                given.arguments |= preset_arguments(preset, [obj], given.arguments)
        return function(*given.args, **given.kwargs)

    return call


@_applies_preset
def subdivide_object(
    obj: Object,
    depth: int = ObjectOptions.depth,
    rho: float = ObjectOptions.rho,
    *,
    preset: str | None = None,
    output: str = "replace",
    rule: RuleName = ObjectOptions.rule,
    ends: Ends = ObjectOptions.ends,
    corner_angle: float | None = ObjectOptions.corner_angle,
    corner_radius: float = ObjectOptions.corner_radius,
    interpolate: bool = ObjectOptions.interpolate,
    denoise: float = ObjectOptions.denoise,
    junctions: bool = ObjectOptions.junctions,
    tolerance: float | None = ObjectOptions.tolerance,
    spacing: float | None = ObjectOptions.spacing,
    curved: Curved = ObjectOptions.curved,
    spline_type: SplineType = ObjectOptions.spline_type,
    heights: bool = ObjectOptions.heights,
    apart: bool = ObjectOptions.apart,
    exact: bool = ObjectOptions.exact,
    clean: bool = ObjectOptions.clean,
    noise: NoiseName = ObjectOptions.noise,
    max_distance: float | None = ObjectOptions.max_distance,
    bank: float | None = ObjectOptions.bank,
    world: bool = ObjectOptions.world,
    tube: bool = ObjectOptions.tube,
) -> Object:
    """subdivide_object(obj, depth=4, rho=2.0, *, preset=None, output="replace", ...)

    Refine a curve, hair, mesh or Grease Pencil object, and return the one with the result.

    Each step of `depth` doubles the points. `rho`, the panel's Flexibility, says how far the curve
    adapts to uneven spacing: 1 to 4 looks best. `preset` names one of the sidebar's presets, which
    then sets all arguments that are not given. With "Default" the result is that of a first click.

    `output` is "replace", "duplicate", "live", "modifier" or "handles". `curved` is "leave",
    "shape" or "points", for curved Béziers and weighted NURBS. `spline_type` is "poly" or "bezier".
    `bank` keeps a curve level, and leans it by that many radians into its tightest bend. With
    `world`, shapes, lengths and up are the world's. `tube` turns on the modifier's tube, which
    takes over a round bevel and its material. `subdivide` describes the other options.

    In Edit Mode the selected stretches are refined, or the whole curve if there are none. A
    mesh's loose edges become a new curve object.

    Whatever had to be left as it is gets a `UserWarning`.

    Raises:
        TypeError, ValueError: An argument is not allowed, the object cannot be refined in this
            way, or it holds nothing to refine. The scene is then unchanged.

    Example:
        >>> import bpy
        >>> _ = bpy.ops.curve.primitive_nurbs_path_add()
        >>> smooth = subdivide_object(bpy.context.object, depth=2, output="duplicate")
        >>> len(smooth.data.splines[0].points)
        18
    """
    options = ObjectOptions.among(locals())
    chosen_output = OUTPUTS[OUTPUT.checked("output", output)]
    obj = _checked_object(obj)
    disabled.check_output(chosen_output)

    with disabled.storage_registered(), read_by("function"):
        report = subdivide_objects([obj], options, chosen_output)
        remarks = report.remarks()
    if report.warns:
        warnings.warn(f"'{obj.name}': {'. '.join(remarks)}", stacklevel=3)
    return report.results[0]


def _checked_object(obj: Any) -> Object:
    if isinstance(obj, Object) and obj.type in TYPES:
        return obj.original
    found = f"the {obj.type} object '{obj.name}'" if isinstance(obj, Object) else repr(obj)
    if getattr(obj, "type", "") == "FONT":
        found += ". Convert it to a curve first"
    raise TypeError(f"obj must be a curve or hair, mesh or Grease Pencil object, not {found}")
