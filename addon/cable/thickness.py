"""How thick the splines of an object are, whatever gives them their surface."""

from typing import NamedTuple

import numpy as np
from bpy.types import Object

from ...core.base.arrays import Floats
from ...core.base.batch import Batch
from ...core.base.vectors import lengths_along
from ...core.cable.radii import measured_radii
from ..blend.bulk import Field
from ..blend.solids import Solidity, is_rider, shaped_by
from ..geometry.base import Geometry
from ..geometry.splines import has_surface
from ..nodes.inputs import get_input
from ..outputs.modifier import stack
from .laying import finder_of

#: A cable without a thickness gets this radius, over its length.
RADIUS_SHARE = 0.003
_CENTRE = Field("center", width=3)
_AREA = Field("area")


class Thickness(NamedTuple):
    #: Per spline, in the world.
    radii: Floats
    #: The bevel that it needs for those in its own space, if it has no surface.
    bevel: float | None


def thickness_of(obj: Object, geometry: Geometry, lines: Batch, scale: float) -> Thickness:
    """`lines` are its splines in the world, and `scale` is its greatest."""
    if (measured := _measured(obj, lines)) is not None:
        return Thickness(measured, None)
    factors = np.ones(len(lines.sizes))
    if geometry.radius is not None and geometry.radius.max():
        factors = np.maximum.reduceat(geometry.radius, geometry.batch.firsts).astype(np.float64)
        factors[factors <= 0] = factors.max()
    if own := _own_radius(obj, float(factors.max())):
        return Thickness(own * factors * scale, None)
    longest = max(lengths_along(line)[-1] for line in np.split(lines.points, lines.offsets[1:-1]))
    radius = RADIUS_SHARE * float(longest) / float(factors.max())
    needs_bevel = obj.type == "MESH" or not has_surface(obj.data)
    return Thickness(radius * factors, radius / scale if needs_bevel else None)


def _own_radius(obj: Object, thickest: float) -> float:
    """That of its tube or its bevel, in its own space and for a point of radius 1, or 0."""
    if tube := stack.with_tube(obj):
        return float(get_input(tube, "Radius")) / thickest
    if obj.type != "CURVE":
        return 0.0
    curve = obj.data
    profile = curve.bevel_mode == "OBJECT" and curve.bevel_object
    bevel = max(profile.dimensions[:]) / 2 if profile else curve.bevel_depth
    return float(bevel + curve.extrude)


def _measured(obj: Object, lines: Batch) -> Floats | None:
    """The radii of the surface that a bare curve gets from Geometry Nodes or from other objects."""
    if obj.type != "CURVE" or stack.with_tube(obj) or has_surface(obj.data):
        return None
    # What only rides along the curve is not a part of it.
    parts = {each for each in shaped_by([obj]) if not is_rider(each)} | {obj}
    solids = Solidity(parts.__contains__).solids()
    if not solids.owners:
        return None
    centres, areas = [], []
    for mesh, matrix in zip(solids.meshes, solids.matrices, strict=True):
        centres.append(_CENTRE.read(mesh.polygons) @ matrix[:3, :3].T + matrix[:3, 3])
        areas.append(_AREA.read(mesh.polygons) * abs(np.linalg.det(matrix)) ** (2 / 3))
    return measured_radii(lines, np.vstack(centres), np.concatenate(areas), finder_of)
