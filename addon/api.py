"""The public function for Blender objects."""

import warnings

from bpy.types import Object

from ..core.internal import Ends, NoiseName, RuleName, SplineType
from .geometry.reading import TYPES
from .job.run import subdivide_objects
from .options import Curved, ObjectOptions
from .outputs import OUTPUT, OUTPUTS
from .wording import read_by


def subdivide_object(
    obj: Object,
    depth: int = ObjectOptions.depth,
    rho: float = ObjectOptions.rho,
    *,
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
    bank: float | None = ObjectOptions.bank,
    world: bool = ObjectOptions.world,
    tube: bool = ObjectOptions.tube,
) -> Object:
    """Refine a curve, hair, mesh or Grease Pencil object, and return the one with the result.

    `output` is "replace", "duplicate", "live", "modifier" or "handles". `curved` is "leave",
    "shape" or "points", for curved Béziers and weighted NURBS. `spline_type` is "poly" or "bezier".
    `bank` keeps a curve level, and leans it by that many radians into its tightest bend. With
    `world`, shapes, lengths and up are the world's. `tube` turns on the modifier's tube, which
    takes over a round bevel and its material. `subdivide` describes the other options.

    In Edit Mode the selected stretches are refined, or the whole curve if no point is selected. A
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
    output = OUTPUT.checked("output", output.lower() if isinstance(output, str) else output)
    if not isinstance(obj, Object) or obj.type not in TYPES:
        found = f"the {obj.type} object '{obj.name}'" if isinstance(obj, Object) else repr(obj)
        found += ". Convert it to a curve first" if getattr(obj, "type", "") == "FONT" else ""
        raise TypeError(f"obj must be a curve or hair, mesh or Grease Pencil object, not {found}")

    with read_by("function"):
        report = subdivide_objects([obj.original], options, OUTPUTS[output], "selected or all")
        remarks = report.remarks()
    if report.warns:
        warnings.warn(f"'{obj.name}': {'. '.join(remarks)}", stacklevel=2)
    return report.results[0]
