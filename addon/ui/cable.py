"""Add > Curve > Supple Cable."""

from typing import Any

import bmesh
import bpy
import numpy as np
from bpy.props import FloatProperty, IntProperty
from bpy.types import Context, Object, Operator, SpaceView3D
from mathutils import Vector

from ...core.internal import catenary
from ..blend import scene
from ..blend.bulk import Field
from ..blend.rollback import all_or_nothing
from ..blend.transforms import world_matrix
from ..geometry.splines import CO, add_splines
from ..handles import follow
from ..options import ObjectOptions
from ..report import Outcome
from .button import Button

# Where the thickness and the sag start, over the distance between the ends.
_THICKNESS, _SAG = 0.015, 0.15
# Each cable starts from sizes that suit it, and not from those of the last.
_LENGTH = {"subtype": "DISTANCE", "min": 0, "max": 1e30, "step": 1, "options": {"SKIP_SAVE"}}


class CURVE_OT_supple_cable_add(Button, Operator):
    """Hang a cable between two selected objects or vertices, or else at the 3D cursor"""

    bl_idname = "curve.supple_cable_add"
    bl_label = "Supple Cable"

    thickness: FloatProperty(name="Thickness", description="Of the cable", precision=3, **_LENGTH)
    sag: FloatProperty(name="Sag", description="How far its middle hangs down", **_LENGTH)
    points: IntProperty(
        name="Points", description="Knots to go on editing", default=5, min=2, soft_max=20, max=1000
    )

    @staticmethod
    def refusal(context: Context) -> str:
        fits = context.mode in ("OBJECT", "EDIT_MESH")
        return "" if fits else "Works in Object Mode, and in Edit Mode of a mesh"

    def execute(self, context: Context) -> Outcome:
        context.view_layer.update()
        start, end = _ends(context)
        if not (distance := (end - start).length):
            return self.refuse(ValueError("the two ends are in the same place"))
        for name, share in {"thickness": _THICKNESS, "sag": _SAG}.items():
            if not self.properties.is_property_set(name):
                setattr(self, name, share * distance)
        middle = (start + end) / 2
        knots = catenary(np.array(start - middle), np.array(end - middle), self.sag, self.points)

        with all_or_nothing() as changes:
            curve = changes.created(bpy.data.curves.new("Cable", "CURVE"))
            curve.dimensions, curve.resolution_u = "3D", 24
            curve.bevel_depth, curve.use_fill_caps = self.thickness / 2, True
            add_splines(curve, np.array([0, len(knots)]), np.array([False]), {CO: knots})
            every = np.ones(len(knots), dtype=bool)
            follow.take_over(curve, every, ObjectOptions(rule="fair"), changes)
            obj = changes.created(bpy.data.objects.new("Cable", curve))
            obj.location = middle
            editable = scene.is_editable(context.collection)
            (context.collection if editable else context.scene.collection).objects.link(obj)
            if isinstance(context.space_data, SpaceView3D) and context.space_data.local_view:
                obj.local_view_set(context.space_data, True)
        scene.jump_to(obj)
        return {"FINISHED"}


def _ends(context: Context) -> list[Vector]:
    """In the world."""
    editing = context.mode == "EDIT_MESH"
    objects = sorted(context.objects_in_mode if editing else context.selected_objects, key=str)
    vertices = [_selected_vertices(obj) for obj in objects] if len(objects) <= 2 else []
    if sum(map(len, vertices)) == 2 and (editing or all(vertices)):
        return [vertex for each in vertices for vertex in each]
    if len(objects) == 2 and not editing:
        return [world_matrix(obj).translation for obj in objects]
    return [context.scene.cursor.location + Vector((x, 0, 0)) for x in (-1, 1)]


def _selected_vertices(obj: Object) -> list[Vector]:
    """At most three, in the world and as shown. The caller only asks whether there are two."""
    if obj.type != "MESH":
        return []
    obj.update_from_editmode()
    vertices: Any = obj.data.vertices
    chosen = np.flatnonzero(Field("select", np.bool_).read(vertices))[:3].tolist()
    # The mesh itself only has the basis of its shape keys.
    if obj.mode == "EDIT":
        edited = bmesh.from_edit_mesh(obj.data)
        vertices = edited.verts
        vertices.ensure_lookup_table()
    else:
        posed = obj.evaluated_get(bpy.context.evaluated_depsgraph_get()).data.vertices
        vertices = posed if len(posed) == len(vertices) else _shaped_points(obj)
    return [world_matrix(obj) @ vertices[index].co for index in chosen]


def _shaped_points(obj: Any) -> Any:
    """The points of the active shape key if that is the one that shows, and else the mesh's."""
    block = obj.active_shape_key
    shows = block and not block.mute and (obj.show_only_shape_key or block.value == 1)
    return block.data if shows else obj.data.vertices


classes = (CURVE_OT_supple_cable_add,)
