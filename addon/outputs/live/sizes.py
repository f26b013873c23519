"""Under a rig or an animated scale, a live curve keeps its number of points and its corners."""

import numpy as np
from bpy.types import Curve, Object
from mathutils import Matrix

from ....core.internal import Floats, Ints, Plan, make_plans
from ...blend import animation
from ...geometry.curve import CurveGeometry
from ...geometry.new_curve import NewCurve
from ...geometry.requests import requests_for
from ...options import ObjectOptions
from .digest import fingerprint_with
from .storage import link_of

# A pose may bend what is straight now. So many new edges, at least, are kept for each of the
# source's: as a polyline, and as a Bézier.
RESERVE = {False: 8, True: 2}
# A cleaned curve keeps at least so many points, even if it is a single straight now.
CLEANED_RESERVE = 32


def rest_fingerprint(source: Object, options: ObjectOptions) -> str:
    """Changes when the user edits the source or the options, but not with the frame or the pose."""
    geometry = CurveGeometry(source.data, with_shapes=False)
    animated = sorted(path for path in animation.animated_paths(source.data) if "points[" in path)
    # Blender writes animated values into the source itself, so then only its layout can tell.
    content = (animated, geometry.batch.offsets) if animated else (geometry.fingerprint(),)
    return fingerprint_with(options, geometry.batch.cyclic, *content)


def rest_corners(curve: Curve, matrix: Matrix, options: ObjectOptions, rest: str) -> Floats | None:
    """Decided when the source is edited, so that no pose makes or removes a corner.

    The corners of Clean Up are not among the source's points, so it finds them anew each time.
    """
    if options.corner_angle is None or options.clean:
        return None
    link = link_of(curve)
    if not link.corners.startswith(rest):
        geometry = CurveGeometry(link.source.data, with_shapes=False)
        corners = make_plans(requests_for([geometry], [matrix], options))[0].extras.corners
        link.record("corners", " ".join([rest, *map(str, corners.tolist())]))
    return np.array(link.corners.split()[1:], dtype=float)


def of_splines(curve: Curve) -> Ints:
    return np.array([spline.point_count_u for spline in curve.splines], dtype=np.int64)


def compute_with_reserve(geometry: CurveGeometry, plan: Plan) -> NewCurve:
    """With more points than this pose needs, for the poses to come."""
    new = geometry.compute(plan)
    options = plan.options
    batch = geometry.batch
    sizes = np.diff(new.offsets)
    is_open = ~batch.cyclic
    if not options.is_sampled or options.spacing:
        return new
    if options.clean:
        # The source has far more points than any pose needs.
        reserve = np.maximum(2 * sizes, np.minimum(batch.sizes, CLEANED_RESERVE))
    elif options.rule_facts.is_cubic and not options.tolerance:
        # Its knots are the source's, and one more for each fillet, unless that uses up an edge.
        fillets = np.bincount(batch.curve_of(plan.extras.corners.astype(int)), minlength=len(sizes))
        reserve = batch.sizes + fillets * bool(options.corner_radius)
    else:
        reserve = RESERVE[options.makes_bezier] * (batch.sizes - is_open) + is_open
    wanted = np.maximum(sizes, reserve * plan.refined)
    return geometry.compute(plan, sizes=wanted) if (wanted > sizes).any() else new
