"""Bulk transfer between Blender's collections and flat arrays."""

import hashlib
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from bpy.types import ID, bpy_struct
from bpy.types import bpy_prop_collection as Items
from numpy.typing import NDArray


class Field(NamedTuple):
    """A property of a collection's items. With the wrong `dtype` Blender copies item by item."""

    name: str
    dtype: type = np.float32
    width: int = 1

    def read(self, *collections: Items) -> NDArray:
        """The values of all items, one collection after the other."""
        return self.read_sized(collections, [len(items) for items in collections])

    def read_sized(self, collections: Sequence[Items], sizes: Sequence[int]) -> NDArray:
        name, dtype, width = self
        values: NDArray = np.empty(sum(sizes) * width, dtype)
        start = 0
        for items, size in zip(collections, sizes, strict=True):
            if size:
                items.foreach_get(name, values[start : (start := start + size * width)])
        return values.reshape(-1, width) if width > 1 else values

    def write(self, items: Items, values: NDArray) -> None:
        self.write_ranges([items], [(0, len(values))], values)

    def write_ranges(
        self, collections: Sequence[Items], bounds: Sequence[tuple[int, int]], values: NDArray
    ) -> None:
        """Give each collection the rows `start:stop` of `values`."""
        name, dtype, width = self
        flat: NDArray = np.ascontiguousarray(values, dtype).ravel()
        for items, (start, stop) in zip(collections, bounds, strict=True):
            if stop > start:
                items.foreach_set(name, flat[start * width : stop * width])


def fingerprint(*values: object) -> str:
    """A short hash of arrays and plain values."""
    digest = hashlib.blake2b(digest_size=12)
    for value in values:
        digest.update(value.tobytes() if isinstance(value, np.ndarray) else repr(value).encode())
    return digest.hexdigest()


def copy_settings(source: object, target: object, names: Sequence[str]) -> None:
    """Skips what this Blender lacks, and equal values, since each assignment causes an update."""
    for name in names:
        value = getattr(source, name, None)
        if getattr(target, name, None) != value:
            setattr(target, name, value)


def forget(data: ID, name: str) -> None:
    """From 5.0 Blender keeps a second copy of an older file's properties, which 4.5 would read."""
    data.property_unset(name)
    data.pop(name, None)


def writable_settings(struct: bpy_struct) -> list[str]:
    """The properties that can be assigned, apart from those that every data-block has."""
    common = ID.bl_rna.properties if isinstance(struct, ID) else ()
    properties = struct.bl_rna.properties
    return [p.identifier for p in properties if not p.is_readonly and p.identifier not in common]
