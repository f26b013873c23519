"""The entries in Add Modifier and in the node editor's Add menu."""

from typing import Any

import bpy
from bpy.types import Context, Event, Operator

from ..blend.rollback import all_or_nothing
from ..job.run import subdivide_objects
from ..nodes import group, modifier
from ..options import ObjectOptions
from .operators import report_refusal


class OBJECT_OT_supple_modifier_add(Operator):
    """Smooth the object's curves, hair, strokes or loose edges in the modifier stack"""

    bl_idname = "object.supple_modifier_add"
    bl_label = "Supple Curves"
    bl_options = {"REGISTER", "UNDO"}

    @classmethod
    def poll(cls, context: Context) -> bool:
        if context.object is None or context.object.type not in modifier.TYPES:
            cls.poll_message_set("Select a curve, hair, Grease Pencil or mesh object")
            return False
        return True

    def execute(self, context: Context) -> set[Any]:
        try:
            subdivide_objects([context.object], ObjectOptions(), "modifier")
        except ValueError as error:
            return report_refusal(self, error)
        return {"FINISHED"}


class NODE_OT_supple_add(Operator):
    """Add a node that turns a few unevenly spaced points into a smooth curve"""

    bl_idname = "node.supple_add"
    bl_label = "Supple Curves"
    bl_options = {"REGISTER", "UNDO"}

    @classmethod
    def poll(cls, context: Context) -> bool:
        tree = getattr(context.space_data, "edit_tree", None)
        return (
            tree is not None
            and tree.type == "GEOMETRY"
            and not (tree.library or group.is_ours(tree))
        )

    def invoke(self, context: Context, _event: Event) -> set[Any]:
        self.execute(context)
        bpy.ops.node.translate_attach_remove_on_cancel("INVOKE_DEFAULT")
        return {"FINISHED"}

    def execute(self, context: Context) -> set[Any]:
        space: Any = context.space_data
        nodes = space.edit_tree.nodes
        with all_or_nothing() as changes:
            tree = group.ensure_group(changes)
        nodes.foreach_set("select", [False] * len(nodes))
        nodes.active = node = nodes.new("GeometryNodeGroup")
        node.node_tree, node.location = tree, space.cursor_location
        return {"FINISHED"}


classes = (OBJECT_OT_supple_modifier_add, NODE_OT_supple_add)
