"""A curve that follows a rig keeps its number of points, or motion blur and caches would break."""

import numpy as np
from bpy.types import Curve, Object

from ...core.face import Plan
from ..blend import animation
from ..blend.bulk import fingerprint
from ..geometry.curve import CurveGeometry
from ..geometry.new_curve import NewCurve
from ..options import ObjectOptions

# A pose may bend what is straight now. So many new edges, at least, are kept for each of the
# source's: as a polyline, and as a Bézier.
RESERVE = {False: 8, True: 2}


def rest_fingerprint(source: Object, options: ObjectOptions) -> str:
    """Changes when the user edits the source or the options, but not with the frame or the pose."""
    geometry = CurveGeometry(source.data, with_shapes=False)
    animated = sorted(path for path in animation.animated_paths(source.data) if "points[" in path)
    # Blender writes animated values into the source itself, so then only its layout can tell.
    content = (animated, geometry.batch.offsets) if animated else (geometry.fingerprint(),)
    return fingerprint(options, geometry.batch.cyclic, *content)


def compute_steadily(geometry: CurveGeometry, plan: Plan, earlier: Curve | None) -> NewCurve:
    """With as many points as the `earlier` result, or without one, with some in reserve."""
    if earlier and len(earlier.splines) == len(plan.refined):
        sizes = np.array([each.point_count_u for each in earlier.splines], dtype=int)
        return geometry.compute(plan, sizes=sizes)
    new, options, batch = geometry.compute(plan), plan.options, geometry.batch
    exact_knots = options.rule == "arcs" and not options.tolerance
    if not options.samples or options.spacing or exact_knots:
        return new
    sizes = np.diff(new.offsets)
    reserve = (RESERVE[options.fits] * (batch.sizes - ~batch.cyclic) + ~batch.cyclic) * plan.refined
    return (
        geometry.compute(plan, sizes=np.maximum(sizes, reserve)) if (reserve > sizes).any() else new
    )
