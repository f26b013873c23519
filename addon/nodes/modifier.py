"""Put the node group on an object."""

from typing import Any

from bpy.types import Object

from ..blend.rollback import Changes
from ..geometry.splines import has_surface
from ..options import ObjectOptions
from .group import NAME, ensure_group

TYPES = {"CURVE", "CURVES", "MESH", "GREASEPENCIL"}
#: The options that the modifier has, and their inputs.
INPUTS = {"rule": "Rule", "depth": "Depth", "rho": "Flexibility"}


def check_object(obj: Object) -> None:
    if obj.library:
        raise ValueError("a linked object cannot take a modifier. Set Output to Duplicate")
    if obj.type == "CURVE" and has_surface(obj.data):
        raise ValueError(
            "with a bevel, extrusion or fill, a modifier only gets a mesh. Set Output to Live"
        )


def add(obj: Object, options: ObjectOptions, changes: Changes) -> None:
    tree = ensure_group(changes)
    modifier: Any = obj.modifiers.new(NAME, "NODES")
    changes.on_failure(obj.modifiers.remove, modifier)
    modifier.node_group = tree
    for name, label in INPUTS.items():
        set_input(modifier, label, getattr(options, name))


def set_input(modifier: Any, label: str, value: object) -> None:
    identifier = modifier.node_group.interface.items_tree[label].identifier
    if hasattr(modifier, "properties"):  # From Blender 5.2.
        field = getattr(modifier.properties.inputs, identifier)
        field.value = value.title() if isinstance(value, str) else value
    elif isinstance(value, str):
        items = modifier.id_properties_ui(identifier).as_dict()["items"]
        modifier[identifier] = next(item[4] for item in items if item[1] == value.title())
    else:
        modifier[identifier] = value
    modifier.id_data.update_tag()
