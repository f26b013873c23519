"""The public function for Blender objects."""

import warnings

from bpy.types import Object

from ..core.options import Ends, Options, Rule
from .job.run import GEOMETRIES, subdivide_objects
from .options import OUTPUT


def subdivide_object(
    obj: Object,
    depth: int = Options.depth,
    rho: float = Options.rho,
    *,
    output: str = "replace",
    rule: Rule = Options.rule,
    ends: Ends = Options.ends,
    corner_angle: float | None = Options.corner_angle,
    corner_radius: float = Options.corner_radius,
    interpolate: bool = Options.interpolate,
) -> Object:
    """Refine a curve or hair object, and return the object that holds the result.

    `output` is "replace", "duplicate" or "live"; `subdivide` describes the other options. In Edit
    Mode the selected stretches are refined, or the whole curve if no point is selected.

    Whatever had to be left as it is gets a `UserWarning`.

    Raises:
        TypeError, ValueError: An argument is not allowed, the object cannot be refined in this
            way, or it holds nothing to refine. The scene is then unchanged.
    """
    options = Options.among(locals())
    output = OUTPUT.checked("output", output.lower() if isinstance(output, str) else output)
    if not isinstance(obj, Object) or obj.type not in GEOMETRIES:
        found = f"the {obj.type} object '{obj.name}'" if isinstance(obj, Object) else repr(obj)
        raise TypeError(f"obj must be a curve or hair curves object, not {found}")

    report = subdivide_objects([obj.original], options, output, whole_if_unselected=True)
    if report.notes:
        warnings.warn(f"'{obj.name}': {'. '.join(report.remarks())}", stacklevel=2)
    return report.results[0]
