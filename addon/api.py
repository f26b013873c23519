"""The public function for Blender objects."""

import warnings

from bpy.types import Object

from ..core.face import Ends, Rule
from .job.run import subdivide_objects
from .nodes import modifier
from .options import OUTPUT, Curved, ObjectOptions, SplineType


def subdivide_object(
    obj: Object,
    depth: int = ObjectOptions.depth,
    rho: float = ObjectOptions.rho,
    *,
    output: str = "replace",
    rule: Rule = ObjectOptions.rule,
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
) -> Object:
    """Refine a curve, hair or mesh object, and return the object that holds the result.

    `output` is "replace", "duplicate", "live", "modifier" or "handles". `curved` is "leave",
    "shape" or "points", for curved Béziers and weighted NURBS. `spline_type` is "poly" or "bezier".
    `subdivide` describes the other options.

    In Edit Mode the selected stretches are refined, or the whole curve if no point is selected. A
    mesh's loose edges become a new curve object. Grease Pencil can only take the modifier.

    Whatever had to be left as it is gets a `UserWarning`.

    Raises:
        TypeError, ValueError: An argument is not allowed, the object cannot be refined in this
            way, or it holds nothing to refine. The scene is then unchanged.
    """
    options = ObjectOptions.among(locals())
    output = OUTPUT.checked("output", output.lower() if isinstance(output, str) else output)
    if not isinstance(obj, Object) or obj.type not in modifier.TYPES:
        found = f"the {obj.type} object '{obj.name}'" if isinstance(obj, Object) else repr(obj)
        raise TypeError(f"obj must be a curve or hair, mesh or Grease Pencil object, not {found}")

    report = subdivide_objects([obj.original], options, output, scope="selected or all")
    if report.warns:
        warnings.warn(f"'{obj.name}': {'. '.join(report.remarks())}", stacklevel=2)
    return report.results[0]
