"""The node group that users see. Once it is in a file it is theirs, and is never changed."""

from collections.abc import Mapping
from typing import Any

import bpy
from bpy.types import NodeTree

from ...core.face import MAX_POINTS, Options, options_of
from ..blend.rollback import Changes
from .algebra import Value, apply, distance, least, most, where
from .arcs import arcs_group
from .builder import Builder, Library, Recipe
from .curves import EXACT_COUNT, at, neighbour, set_type
from .stable import stable_group
from .tube import tube_group

NAME = "Supple Curves"
FORMAT_VERSION = 1
_VERSION = "supple_version"
_OPTIONS: dict[str, Any] = options_of(Options)
_INPUTS = {"Rule", "Depth", "Flexibility", "Selection", "Tube"}


def is_ours(tree: NodeTree | None) -> bool:
    return tree is not None and tree.get(_VERSION) is not None


def ensure_group(changes: Changes) -> NodeTree:
    """The file's group of this version, edited or not, or else a new one."""
    for tree in sorted(bpy.data.node_groups, key=lambda tree: bool(tree.library)):
        if (
            tree.get(_VERSION) == FORMAT_VERSION
            and set(tree.interface.items_tree.keys()) >= _INPUTS
        ):
            return tree
    return _build(Library(changes))


def _build(library: Library) -> NodeTree:
    g = Builder(NAME, "Turn a few unevenly spaced points into a smooth curve", library)

    def number(name: str, kind: str) -> Value:
        option = _OPTIONS[name]
        bounds = {"min_value": 0, "max_value": min(option.most, 1000), "force_non_field": True}
        return g.input(option.label, kind, option.help, default_value=option.default, **bounds)

    geometry = g.input("Geometry", "Geometry", "Curves, hair, Grease Pencil, or loose mesh edges")
    rule = g.input("Rule", "Menu", _OPTIONS["rule"].help, force_non_field=True)
    depth, rho = number("depth", "Int"), number("rho", "Float")
    chosen = g.input(
        "Selection", "Bool", "The curves to refine", default_value=True, hide_value=True
    )
    tube = g.input("Tube", "Bool", "Give the curves a round surface", force_non_field=True)
    lengths = {"default_value": 0.05, "min_value": 0, "subtype": "DISTANCE"}
    radius = g.input(
        "Radius", "Float", "Of the tube, at its thickest point", force_non_field=True, **lengths
    )
    sides = g.input(
        "Sides", "Int", "Faces round the tube", default_value=12, min_value=5, max_value=256
    )
    material = g.input("Material", "Material", "Of the tube")

    with g.frame("Loose edges become curves. Faces go round the rest"):
        mesh, curves, *others = _components(g, geometry)
        loose = g.field("InputMeshEdgeNeighbors") < 1
        (lines,) = g.node("MeshToCurve", {0: mesh, 1: loose})
        (faces,) = g.node("DeleteGeometry", {0: mesh, 1: loose}, domain="EDGE")
    with g.frame("Plain curves go apart: they find their neighbours faster"):
        plain, nested = _join(g, lines, curves), _join(g, *others)
        everything, has_nested = _join(g, faces, plain, nested), _holds_points(g, nested)
    with g.frame("Limit and prepare"):
        depth, chosen = g.group(_limit_group, everything, chosen, depth, where(tube, sides, 1))
        parts = [g.group(_prepare_group, each, chosen) for each in (plain, nested)]

    def refined(rule_group: Recipe, *inputs: Value) -> Value:
        first, second = (g.group(rule_group, *part, *inputs)[0] for part in parts)
        return _join(g, faces, first, where(has_nested, second, nested))

    with g.frame("Refine"):
        stable, arcs = refined(stable_group, depth, most(rho, 0)), refined(arcs_group, depth)
        curves = _menu(g, rule, _OPTIONS["rule"].values, stable=stable, arcs=arcs)
        smooth = where(depth > 0, curves, everything)
    with g.frame("Tube"):
        (tubes,) = g.group(tube_group, smooth, radius, sides, material)
        result = where(tube, _join(g, faces, tubes), smooth)

    tree: Any = g.finish(Geometry=result)
    tree.interface.items_tree["Rule"].default_value = Options.rule.title()
    tree.is_modifier, tree.color_tag, tree[_VERSION] = True, "GEOMETRY", FORMAT_VERSION
    return tree


def _limit_group(library: Library) -> NodeTree:
    g = Builder(".Supple Limit", "Lower the depth until the result is small enough", library)
    curves, chosen = g.input("Curves", "Geometry"), g.input("Selection", "Bool")
    depth, sides = g.input("Depth", "Int"), g.input("Sides", "Int")
    with g.frame(f"At most {MAX_POINTS:,} points, and {EXACT_COUNT:,} in one curve"):
        room, size = MAX_POINTS / sides, g.field("SplineLength", 1) * 1.0
        sizes = g.node("AttributeStatistic", {0: curves, "Attribute": size}, domain="CURVE")
        growth = least(room / most(sizes[2], 1), EXACT_COUNT / most(sizes[4], 1))
        depth = least(depth, _OPTIONS["depth"].most)
        depth = least(depth, apply("FLOOR", apply("LOGARITHM", growth, 2)))
    with g.frame("Grease Pencil and instances are refined fully or not at all"):
        total = g.node("AccumulateField", {"Value": size}, domain="CURVE")[2]
        chosen &= total * 2**depth < room + 1
    return g.finish(Depth=depth, Selection=chosen)


def _prepare_group(library: Library) -> NodeTree:
    g = Builder(".Supple Prepare", "Poly curves without doubled points", library)
    curves, chosen = g.input("Curves", "Geometry"), g.input("Selection", "Bool")
    with g.frame("Take the control points"):
        curves, chosen = g.capture(curves, "CURVE", chosen=chosen)
        curves = set_type(g, curves, chosen, "POLY")
    with g.frame("Of doubled points, the first counts"):
        position, number = g.field("InputPosition"), g.field("SplineParameter", 2)
        (size, count), closed = g.node("SplineLength"), g.field("InputSplineCyclic")
        close = size / count * 1e-6 + 1e-30
        to_before, to_after = (
            distance(position, at(curves, position, neighbour(g, curves, offset)[1]))
            for offset in (-1, 1)
        )
        repeats_first = closed & (number > count - 2) & (to_after < close)
        doubled = chosen & (number > 0) & ((to_before < close) | repeats_first)
        (curves,) = g.node("DeleteGeometry", {0: curves, 1: doubled})
    with g.frame("Leave what has too few points"):
        curves, chosen = g.capture(curves, "CURVE", chosen=chosen & (count > closed + 1))
    return g.finish(Curves=curves, Selection=chosen)


def _menu(g: Builder, rule: Value, help_of: Mapping[str, str], **choices: Value) -> Value:
    node = g.add("MenuSwitch", data_type="GEOMETRY")
    for item, name in zip(node.enum_items, choices, strict=True):
        item.name, item.description = name.title(), help_of[name]
    return g.wire(node, {0: rule, **{name.title(): each for name, each in choices.items()}})[0]


def _components(g: Builder, geometry: Value) -> list[Value]:
    """Mesh, curves and the rest. Blender 4.2 hides Grease Pencil, but its files live on."""
    node = g.add("SeparateComponents")
    g.connect(geometry, node.inputs[0])
    return [Value(g, socket) for socket in node.outputs]


def _holds_points(g: Builder, geometry: Value) -> Value:
    """By its bounding box, since Blender 4.2 has no node that counts Grease Pencil."""
    box = g.node("BoundBox", {0: geometry})[0]
    corners = g.node("AttributeDomainSize", {0: box})[0]
    return corners + g.node("AttributeDomainSize", {0: geometry}, component="INSTANCES")[0] > 0


def _join(g: Builder, *parts: Value) -> Value:
    node = g.add("JoinGeometry")
    for part in reversed(parts):
        g.connect(part, node.inputs[0])
    return Value(g, node.outputs[0])
