"""The entries in Add Modifier and in the node editor's Add menu."""

from typing import cast

import bpy
from bpy.types import Context, Event, GeometryNodeGroup, GeometryNodeTree, Operator, SpaceNodeEditor

from ...blend import scene
from ...blend.rollback import all_or_nothing
from ...geometry.reading import TYPES
from ...nodes.shipped import SMOOTHING
from ...options import ObjectOptions
from ...report import Outcome, naming
from ...ui.button import Button
from . import stack


class OBJECT_OT_supple_modifier_add(Button, Operator):
    """Smooth the object's curves, hair, strokes or loose edges in the modifier stack"""

    bl_idname = "object.supple_modifier_add"
    bl_label = "Supple Curves"

    @staticmethod
    def refusal(context: Context) -> str:
        fits = context.object and context.object.type in TYPES
        return "" if fits else "Select a curve, hair, Grease Pencil or mesh object"

    def run(self, context: Context) -> None:
        with naming(context.object):
            stack.check_object(context.object, ObjectOptions())
        with all_or_nothing() as changes:
            stack.add(context.object, ObjectOptions(), changes)


class OBJECT_OT_supple_modifier_upgrade(Button, Operator):
    """Move the modifier to the current node group, with its values, keys and drivers"""

    bl_idname = "object.supple_modifier_upgrade"
    bl_label = "Update Modifier"

    @staticmethod
    def refusal(context: Context) -> str:
        if not stack.outdated(context.object):
            return "The active object has no modifier of an older version"
        return "" if scene.is_editable(context.object) else "It is from another file"

    def run(self, context: Context) -> None:
        with all_or_nothing() as changes:
            stack.upgrade(context.object, changes)


class NODE_OT_supple_add(Button, Operator):
    """Add a node that turns a few unevenly spaced points into a smooth curve"""

    bl_idname = "node.supple_add"
    bl_label = "Supple Curves"

    @staticmethod
    def refusal(context: Context) -> str:
        tree = getattr(context.space_data, "edit_tree", None)
        fits = tree and tree.type == "GEOMETRY" and not (tree.library or SMOOTHING.version_of(tree))
        return "" if fits else "Open a Geometry Nodes group of your own"

    def invoke(self, context: Context, _event: Event) -> Outcome:
        self.execute(context)
        bpy.ops.node.translate_attach_remove_on_cancel("INVOKE_DEFAULT")
        return {"FINISHED"}

    def run(self, context: Context) -> None:
        space = cast(SpaceNodeEditor, context.space_data)
        nodes = space.edit_tree.nodes
        with all_or_nothing() as changes:
            tree = SMOOTHING.ensure(changes)
        nodes.foreach_set("select", [False] * len(nodes))
        nodes.active = node = cast(GeometryNodeGroup, nodes.new("GeometryNodeGroup"))
        node.node_tree, node.location = cast(GeometryNodeTree, tree), space.cursor_location


classes = (OBJECT_OT_supple_modifier_add, OBJECT_OT_supple_modifier_upgrade, NODE_OT_supple_add)
