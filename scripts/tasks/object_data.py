"""A mypy plugin. Blender's stubs call an object's data any of thirteen types, whatever its type."""

from collections.abc import Callable

from mypy.plugin import AttributeContext, Plugin
from mypy.types import AnyType, Type, TypeOfAny


class ObjectData(Plugin):
    def get_attribute_hook(self, fullname: str) -> Callable[[AttributeContext], Type] | None:
        if fullname == "bpy.types.Object.data":
            return lambda _context: AnyType(TypeOfAny.special_form)
        return None


def plugin(_version: str) -> type[Plugin]:
    return ObjectData
