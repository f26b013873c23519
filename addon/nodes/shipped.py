"""Get one of our node groups into the file.

Building a group takes seconds, so the extension ships them in .blend files, which
`scripts/run.py groups` writes from the builders in `scripts/nodes/`. Once a group is in a file, it
belongs to the user and is never changed.
"""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import bpy
from bpy.types import NodeTree, NodeTreeInterfaceSocket

from ..blend import scene
from ..blend.rollback import Changes

FOLDER = Path(__file__).parent / "files"
#: The Blenders that wrote the files. A later one has nodes that warn, which an earlier cannot read.
WRITERS = ((4, 2), (4, 5))
#: The smoothing group's inputs in format 1. Their order gives each its identifier, which keys use.
FIRST_INPUTS = (
    *("Geometry", "Rule", "Depth", "Flexibility", "Selection"),
    *("Tube", "Radius", "Sides", "Material"),
)
ONLY_A_MESH = "With a bevel, extrusion or fill, the modifier only gets a mesh. Use its Tube instead"
TWO_KNOTS = "A curve of two knots becomes a straight line"


@dataclass(frozen=True)
class Group:
    name: str
    #: The custom property that marks it as ours, and holds its format's version.
    version_key: str
    version: int
    inputs: tuple[str, ...]

    def version_of(self, tree: NodeTree | None) -> int | None:
        """None if `tree` is not this group."""
        return tree.get(self.version_key) if tree else None

    def file(self, writer: tuple[int, int]) -> Path:
        return FOLDER / f"{self.name.lower().replace(' ', '-')}-{writer[0]}.{writer[1]}.blend"

    def ensure(self, changes: Changes) -> NodeTree:
        """The file's own group of this version, edited or not, or else a new one."""
        for tree in bpy.data.node_groups:
            is_current = self.version_of(tree) == self.version
            if is_current and inputs_of(tree).keys() >= {*self.inputs} and _is_local(tree):
                return tree
        return self._append(changes)

    def _append(self, changes: Changes) -> NodeTree:
        path = self.file(max(each for each in WRITERS if each <= bpy.app.version[:2]))
        libraries: Any = bpy.data.libraries
        before = {*bpy.data.node_groups, *libraries}
        with libraries.load(str(path)) as (_, wanted):
            wanted.node_groups = [self.name]
        # An appended group remembers the path that it came from, and a copy does not.
        copies = {tree: tree.copy() for tree in set(bpy.data.node_groups) - before}
        result: NodeTree = copies[wanted.node_groups[0]]
        names = {copy: tree.name for tree, copy in copies.items()}
        for tree, copy in copies.items():
            tree.user_remap(copy)
        bpy.data.batch_remove([*copies, *(set(libraries) - before)])
        for copy, name in names.items():
            changes.created(copy).name, copy.use_fake_user = name, False
        return result


SMOOTHING = Group(
    name="Supple Curves",
    version_key="supple_version",
    version=3,
    inputs=(*FIRST_INPUTS, "Keep Corners", "Angle", "Fillet", "Spacing"),
)
CABLE = Group(
    name="Supple Cable",
    version_key="supple_cable_version",
    version=1,
    inputs=("Length", "Stiffness", "Lies On", "Tube", "Radius", "Sides", "Material"),
)
GROUPS = (SMOOTHING, CABLE)


def inputs_of(tree: NodeTree) -> dict[str, NodeTreeInterfaceSocket]:
    sockets = (
        each for each in tree.interface.items_tree if isinstance(each, NodeTreeInterfaceSocket)
    )
    return {each.name: each for each in sockets if each.in_out == "INPUT"}


def _is_local(tree: NodeTree) -> bool:
    parts = {node.node_tree for node in tree.nodes if hasattr(node, "node_tree")}
    return scene.is_editable(tree) and all(part and _is_local(part) for part in parts)
