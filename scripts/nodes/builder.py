"""Build a node group from Python, and lay it out for a reader."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from graphlib import TopologicalSorter
from typing import Any, cast

import bpy
from bpy.types import Node, NodeTree

from .algebra import Value

_SOCKETS = {
    "VALUE": "Float",
    "INT": "Int",
    "BOOLEAN": "Bool",
    "VECTOR": "Vector",
    "GEOMETRY": "Geometry",
}
_ITEMS = {"VALUE": "FLOAT"}
# The room of a column, of a folded node, of a socket's row, and between two frames.
_COLUMN, _FOLDED, _ROW, _GAP = 190, 50, 24, 120

#: A function that builds one group.
Recipe = Callable[["Library"], NodeTree]


@dataclass
class Library:
    """The groups that are built together. Each is made once, however often it is used."""

    trees: dict[Recipe, NodeTree] = field(default_factory=dict)


class Builder:
    def __init__(self, name: str, description: str, library: Library) -> None:
        self.tree: Any = bpy.data.node_groups.new(name, "GeometryNodeTree")
        self.tree.description, self._library = description, library
        self._frame: Node | None = None
        self._start = self.tree.nodes.new("NodeGroupInput")

    def input(self, name: str, kind: str, description: str = "", **settings: object) -> Value:
        """`kind` is what follows "NodeSocket" in the socket's type."""
        socket = self.tree.interface.new_socket(
            name, description=description, socket_type=f"NodeSocket{kind}"
        )
        for setting, value in settings.items():
            setattr(socket, setting, value)
        return Value(self, self._start.outputs[-2])  # The last is the empty one.

    def finish(self, **outputs: Value) -> NodeTree:
        end = self.tree.nodes.new("NodeGroupOutput")
        for name, value in outputs.items():
            kind = f"NodeSocket{_SOCKETS[value.socket.type]}"
            self.tree.interface.new_socket(name, in_out="OUTPUT", socket_type=kind)
            self.connect(value, end.inputs[-2])
        _split_inputs(self.tree, self._start)
        _lay_out(self.tree, end)
        return self.tree

    @contextmanager
    def frame(self, label: str) -> Iterator[None]:
        """Blender cuts a label off at 63 bytes."""
        self._frame = self.tree.nodes.new("NodeFrame")
        self._frame.label = label
        yield
        self._frame = None

    def add(self, kind: str, **settings: object) -> Any:
        """A bare node. Most kinds may be given without their "GeometryNode"."""
        node = self.tree.nodes.new(kind if "Node" in kind else f"GeometryNode{kind}")
        node.parent = self._frame
        for name, value in settings.items():
            setattr(node, name, value)
        return node

    def add_in_mode(self, kind: str, mode: str, setting: str = "Mode") -> Node:
        node = self.add(kind)
        if setting in node.inputs:  # From Blender 5.0.
            node.inputs[setting].default_value = mode
        else:
            setattr(node, setting.lower().replace(" ", "_"), mode.upper())
        return cast(Node, node)

    def only_if(self, condition: Value, geometry: Value, step: Callable[[Value], Value]) -> Value:
        """Apply `step` only if the condition holds.

        This is a Repeat zone of one round or none, since behind a Switch an unused group still
        takes time.
        """
        start, end = self.add("RepeatInput"), self.add("RepeatOutput")
        start.pair_with_output(end)
        # By number, since Blender translates the item's name. The last socket is the empty one.
        inside = self.wire(start, {0: condition, -2: geometry})[-2]
        return self.wire(end, {-2: step(inside)})[0]

    def group_if(self, condition: Value, build: Recipe, geometry: Value, *inputs: object) -> Value:
        return self.only_if(condition, geometry, lambda each: self.group(build, each, *inputs)[0])

    def warn(self, show: Value, message: str) -> None:
        if hasattr(bpy.types, "GeometryNodeWarning"):  # From Blender 4.3.
            self.node("Warning", {0: show, 1: message}, warning_type="WARNING")

    def node(self, kind: str, inputs: Mapping[Any, object] = {}, **settings: object) -> list[Value]:
        """The outputs of a new node. Its inputs go by name or by number."""
        return self.wire(self.add(kind, **settings), inputs)

    def field(self, kind: str, output: int = 0) -> Value:
        return self.node(kind)[output]

    def group(self, build: Recipe, *inputs: object) -> list[Value]:
        trees = self._library.trees
        if build not in trees:
            trees[build] = build(self._library)
        return self.node("GeometryNodeGroup", dict(enumerate(inputs)), node_tree=trees[build])

    def wire(self, node: Node, inputs: Mapping[Any, object]) -> list[Value]:
        for key, value in inputs.items():
            self.connect(value, node.inputs[key])
        return [Value(self, socket) for socket in node.outputs if socket.enabled]

    def connect(self, value: object, socket: Any) -> None:
        if isinstance(value, Value):
            self.tree.links.new(value.socket, socket)
        else:
            socket.default_value = value

    def inputs(self, kinds: dict[str, str]) -> list[Value]:
        """Several plain inputs, from their names and kinds."""
        return [self.input(name, kind) for name, kind in kinds.items()]

    def vector(self, *coordinates: Value | float) -> Value:
        return self.node("ShaderNodeCombineXYZ", dict(enumerate(coordinates)))[0]

    def capture(self, geometry: Value, domain: str = "POINT", **fields: Value) -> list[Value]:
        """The geometry, followed by the fields as it now holds them."""
        node = self.add("CaptureAttribute", domain=domain)
        for name, value in fields.items():
            node.capture_items.new(_ITEMS.get(value.socket.type, value.socket.type), name)
        # The items come last but for the empty socket. Their names may be translated.
        items = range(-len(fields) - 1, -1)
        self.wire(node, {0: geometry, **dict(zip(items, fields.values(), strict=True))})
        return [Value(self, node.outputs[key]) for key in (0, *items)]


def _split_inputs(tree: NodeTree, start: Node) -> None:
    """Give each frame a Group Input of its own, so that no link crosses the whole group."""
    starts: dict[Node, Node] = {}
    wanted = [(n, link.to_socket) for n, each in enumerate(start.outputs) for link in each.links]
    tree.nodes.remove(start)
    for number, socket in wanted:
        if (frame := socket.node.parent) not in starts:
            starts[frame] = node = tree.nodes.new("NodeGroupInput")
            node.parent = frame
        tree.links.new(starts[frame].outputs[number], socket)
    for node in starts.values():
        for socket in node.outputs:
            socket.hide = not socket.is_linked


def _lay_out(tree: NodeTree, end: Node) -> None:
    """Frames go from left to right, and in each, a node goes just before the first that uses it."""
    users, frames = defaultdict(list), defaultdict(list)
    for link in tree.links:
        users[link.from_node].append(link.to_node)
    for node in tree.nodes:
        if node.type != "FRAME" and node != end:
            frames[node.parent].append(node)

    left, places = 0, dict[Node, tuple[float, float]]()
    for nodes in frames.values():
        columns: dict[Node, int] = {}
        later = {
            node: [each for each in users[node] if each.parent == node.parent] for node in nodes
        }
        for node in TopologicalSorter(later).static_order():
            columns[node] = 1 + max((columns[each] for each in later[node]), default=-1)
        tops: dict[int, float] = defaultdict(float)
        width = max(columns.values())
        for node in nodes:
            places[node] = (left + (width - columns[node]) * _COLUMN, tops[columns[node]])
            rows = sum(each.enabled and not each.hide for each in (*node.inputs, *node.outputs)) + 5
            tops[columns[node]] -= _FOLDED if _is_folded(node) else rows * _ROW
        left += (width + 1) * _COLUMN + _GAP
    places[end] = left, 0
    # In bulk, since each single change makes Blender update the whole tree.
    nodes = list(tree.nodes)
    tree.nodes.foreach_set("location", [x for node in nodes for x in places.get(node, (0, 0))])
    tree.nodes.foreach_set("hide", list(map(_is_folded, nodes)))
    tree.nodes.foreach_set("select", [False] * len(nodes))


def _is_folded(node: Node) -> bool:
    return node.bl_idname.startswith(("Shader", "Function"))
