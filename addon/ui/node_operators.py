"""The entries in Add Modifier and in the node editor's Add menu."""

from typing import cast

import bpy
from bpy.types import Context, Event, GeometryNodeGroup, GeometryNodeTree, Operator, SpaceNodeEditor

from ..blend import scene
from ..blend.rollback import all_or_nothing
from ..geometry.reading import TYPES
from ..job.run import subdivide_objects
from ..nodes import modifier
from ..nodes.shipped import SMOOTHING
from ..options import ObjectOptions
from ..outputs import MODIFIER
from ..report import Outcome
from .button import Button


class OBJECT_OT_supple_modifier_add(Button, Operator):
    """Smooth the object's curves, hair, strokes or loose edges in the modifier stack"""

    bl_idname = "object.supple_modifier_add"
    bl_label = "Supple Curves"

    @staticmethod
    def refusal(context: Context) -> str:
        fits = context.object and context.object.type in TYPES
        return "" if fits else "Select a curve, hair, Grease Pencil or mesh object"

    def execute(self, context: Context) -> Outcome:
        try:
            subdivide_objects([context.object], ObjectOptions(), MODIFIER)
        except ValueError as error:
            return self.refuse(error)
        return {"FINISHED"}


class OBJECT_OT_supple_modifier_upgrade(Button, Operator):
    """Move the modifier to the current node group, with its values, keys and drivers"""

    bl_idname = "object.supple_modifier_upgrade"
    bl_label = "Update Modifier"

    @staticmethod
    def refusal(context: Context) -> str:
        if not modifier.outdated(context.object):
            return "The active object has no modifier of an older version"
        return "" if scene.is_editable(context.object) else "It is from another file"

    def execute(self, context: Context) -> Outcome:
        try:
            with all_or_nothing() as changes:
                modifier.upgrade(context.object, changes)
        except ValueError as error:
            return self.refuse(error)
        return {"FINISHED"}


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

    def execute(self, context: Context) -> Outcome:
        space = cast(SpaceNodeEditor, context.space_data)
        nodes = space.edit_tree.nodes
        with all_or_nothing() as changes:
            tree = SMOOTHING.ensure(changes)
        nodes.foreach_set("select", [False] * len(nodes))
        nodes.active = node = cast(GeometryNodeGroup, nodes.new("GeometryNodeGroup"))
        node.node_tree, node.location = cast(GeometryNodeTree, tree), space.cursor_location
        return {"FINISHED"}


classes = (OBJECT_OT_supple_modifier_add, OBJECT_OT_supple_modifier_upgrade, NODE_OT_supple_add)
