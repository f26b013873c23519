"""Read any object that has lines."""

from bpy.types import Object

from .base import Geometry, Scope
from .curve import CurveGeometry
from .hair import HairGeometry
from .mesh import MeshGeometry
from .strokes import read_drawings

CURVE_TYPES = {"CURVE", "CURVES"}
TYPES = {*CURVE_TYPES, "MESH", "GREASEPENCIL"}


def read_object(obj: Object, scope: Scope = "all", with_shapes: bool = False) -> list[Geometry]:
    """One geometry, or for Grease Pencil one per drawing."""
    if obj.type == "GREASEPENCIL":
        return [*read_drawings(obj, scope)]
    if obj.type == "MESH":
        return [MeshGeometry(obj.data, scope)]
    if obj.type == "CURVES":
        return [HairGeometry(obj.data, scope)]
    # Shape keys lag behind the points while those are being edited.
    return [CurveGeometry(obj.data, scope, with_shapes and not obj.data.is_editmode)]
