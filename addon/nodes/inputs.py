"""Read and write the inputs of a Geometry Nodes modifier, in any version of Blender."""

from typing import Any

from bpy.types import NodesModifier, Object

from ..blend import modifiers
from .shipped import CABLE, inputs_of


def input_property(modifier: Any, label: str) -> tuple[Any, str]:
    """The struct and the property that hold one of a modifier's inputs, as a panel needs them."""
    identifier = inputs_of(modifier.node_group)[label].identifier
    if hasattr(modifier, "properties"):  # From Blender 5.2.
        return getattr(modifier.properties.inputs, identifier), "value"
    return modifier, f'["{identifier}"]'


def get_input(modifier: NodesModifier, label: str) -> Any:
    holder, name = input_property(modifier, label)
    return holder.path_resolve(name)


def set_input(modifier: NodesModifier, label: str, value: object) -> None:
    holder, name = input_property(modifier, label)
    if holder != modifier:
        holder.value = value.title() if isinstance(value, str) else value
    elif isinstance(value, str):
        items = modifier.id_properties_ui(name[2:-2]).as_dict()["items"]
        modifier[name[2:-2]] = next(item[4] for item in items if item[1] == value.title())
    else:
        modifier[name[2:-2]] = value
    modifier.id_data.update_tag()


def hanging_modifier(obj: Object | None) -> NodesModifier | None:
    """The modifier that hangs this cable, or None if it is no such cable."""
    found = modifiers.of_type(obj, "NODES") if obj and obj.type == "CURVE" else []
    ours = (each for each in found if CABLE.version_of(each.node_group))
    return next(
        (each for each in ours if inputs_of(each.node_group).keys() >= {*CABLE.inputs}), None
    )
