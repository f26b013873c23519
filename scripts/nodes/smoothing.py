"""The node group that smooths curves, as users see it."""

from functools import partial
from typing import Any, NamedTuple

from bpy.types import NodeTree

from core.internal import MAX_POINTS, Options, options_of

from ..blender import addon_module
from .algebra import Value, distance, maximum, where
from .arcs import arcs_group
from .builder import Builder, Library
from .corners import pin_group, round_group
from .curves import at, holds, is_plain, join
from .edges import to_curves_group, to_edges_group
from .fair import fair_group
from .prepare import limit_group, prepare_group
from .spacing import fine_depth, spacing_group
from .stable import stable_group
from .tube import tube_group

_OPTIONS: dict[str, Any] = options_of(Options)
_PANELS = {
    "Corners": ("Keep Corners", "Angle", "Fillet"),
    "Tube": ("Tube", "Radius", "Sides", "Material"),
}


class _Settings(NamedTuple):
    chosen: Value
    rule: Value
    depth: Value
    rho: Value
    cornered: Value
    angle: Value
    fillet: Value
    spacing: Value
    #: The most points that the result may have.
    room: Value


def build_smoothing_group(library: Library) -> NodeTree:
    group = addon_module("nodes.shipped").SMOOTHING
    g = Builder(group.name, "Turn a few unevenly spaced points into a smooth curve", library)
    single = partial(g.input, force_non_field=True)
    length = partial(single, kind="Float", min_value=0, subtype="DISTANCE")

    def number(name: str, kind: str) -> Value:
        option = _OPTIONS[name]
        bounds = {"min_value": 0, "max_value": min(option.most, 1000)}
        return single(option.label, kind, option.help, default_value=option.default, **bounds)

    geometry = g.input("Geometry", "Geometry", "Curves, hair, Grease Pencil, or loose mesh edges")
    rule = single("Rule", "Menu", _OPTIONS["rule"].help)
    depth, rho = number("depth", "Int"), number("rho", "Float")
    chosen = g.input(
        "Selection", "Bool", "The curves to refine", default_value=True, hide_value=True
    )
    tube = single("Tube", "Bool", "Give the curves a round surface")
    radius = length("Radius", description="Of the tube, at its thickest point", default_value=0.05)
    sides = g.input(
        "Sides", "Int", "Faces round the tube", default_value=12, min_value=5, max_value=256
    )
    material = g.input("Material", "Material", "Of the tube")
    corner = _OPTIONS["corner_angle"]
    cornered = single("Keep Corners", "Bool", corner.switch.control.help)
    angles = {"default_value": corner.switch.start, "min_value": 0, "max_value": corner.most}
    angle = single("Angle", "Float", corner.help, subtype="ANGLE", **angles)
    fillet = length("Fillet", description=_OPTIONS["corner_radius"].help)
    spacing = length("Spacing", description=f"{_OPTIONS['spacing'].help}. 0 is off")

    with g.frame("Only curves and loose edges are touched"):
        mesh, curves, pencil, clouds, volumes, instances = _components(g, geometry)
        room = MAX_POINTS / where(tube, sides, 1)
        # Through a Switch, Blender knows to grey them out.
        angle, fillet = where(cornered, angle, 0.0), where(cornered, fillet, 0.0)
        settings = _Settings(
            chosen,
            _rule_number(g, rule),
            depth,
            maximum(rho, 0),
            cornered,
            angle,
            fillet,
            spacing,
            room,
        )

    def finished(curves: Value) -> Value:
        return where(tube, g.group(tube_group, curves, radius, sides, material)[0], curves)

    def smooth(curves: Value) -> Value:
        return finished(g.group(_refine_group, curves, *settings)[0])

    def smooth_edges(mesh: Value) -> Value:
        lines, rest, numbers, is_loose, is_inner = g.group(to_curves_group, mesh)
        (lines,) = g.group(_refine_group, lines, *settings)
        tubes = join(g, g.node("DeleteGeometry", {0: rest, 1: is_loose})[0], finished(lines))
        return where(tube, tubes, g.group(to_edges_group, lines, rest, numbers, is_inner)[0])

    with g.frame("Plain curves go apart: they find their neighbours faster"):
        has_curves = is_plain(g, curves)
        _warn_of_two_knots(g, curves)
        curves = g.only_if(has_curves, curves, smooth)
    with g.frame("Loose edges come back as edges, or as tubes"):
        has_edges = holds(g, mesh, g.field("InputMeshEdgeNeighbors") < 1, "EDGE")
        mesh = g.only_if(has_edges, mesh, smooth_edges)
    with g.frame("The curves in Grease Pencil and instances"):
        nested = join(g, pencil, instances)
        (inside,) = g.node("DeleteGeometry", {0: nested, 1: g.field("SplineLength", 1) < 1})
        (others,) = g.node("DeleteGeometry", {0: instances}, domain="CURVE")
        has_nested = _holds_points(g, inside)
        inside = g.only_if(has_nested, inside, smooth)
        inside = where(_holds_points(g, others), join(g, inside, others), inside)
        nested = where(has_nested, inside, nested)
    with g.frame("Together again"):
        g.warn(
            ~(has_curves | has_edges | has_nested), "No curves to smooth. Is there a bevel or fill?"
        )
        result = join(g, mesh, curves, nested, clouds, volumes)

    tree: Any = g.finish(Geometry=result)
    _arrange_inputs(tree)
    tree.is_modifier, tree.color_tag, tree[group.version_key] = True, "GEOMETRY", group.version
    return tree


def _refine_group(library: Library) -> NodeTree:
    g = Builder(".Supple Refine", "From control points to smooth poly curves", library)
    given = g.input("Curves", "Geometry")
    kinds = {"chosen": "Bool", "rule": "Int", "depth": "Int", "cornered": "Bool"}
    s = _Settings(*(g.input(name.title(), kinds.get(name, "Float")) for name in _Settings._fields))
    with g.frame("Prepare and limit"):
        through, is_spaced = s.rule > 0, s.spacing > 0
        curves, chosen = g.group(prepare_group, given, s.chosen, through)
        depth = where(is_spaced, fine_depth(g, curves, s.spacing), s.depth)
        depth, fits = g.group(limit_group, curves, chosen, depth, s.room)
        curves, chosen = g.capture(curves, "CURVE", chosen=fits)
    with g.frame("The rule, between the corners"):
        curves = g.group_if(s.cornered, pin_group, curves, chosen, s.angle, s.fillet)
        inputs, is_fair = (chosen, depth, s.cornered), s.rule > 1
        curves = g.group_if(~through, stable_group, curves, *inputs, s.rho)
        curves = g.group_if(through & ~is_fair, arcs_group, curves, *inputs)
        curves = g.group_if(is_fair, fair_group, curves, *inputs, s.rho)
    with g.frame("Corners and spacing"):
        inputs = chosen, 2**depth, ~through / 2
        curves = g.group_if(s.cornered, round_group, curves, *inputs, s.fillet > 0, is_spaced)
        curves = g.group_if(is_spaced, spacing_group, curves, chosen, s.spacing, s.room, s.cornered)
        curves = where(depth > 0, curves, given)
    return g.finish(Curves=curves)


def _rule_number(g: Builder, rule: Value) -> Value:
    node, rules = (
        g.add("MenuSwitch", data_type="INT"),
        addon_module("outputs.modifier.output").Modifier.rules,
    )
    for _ in rules[len(node.enum_items) :]:
        node.enum_items.new("")
    for item, name in zip(node.enum_items, rules, strict=True):
        item.name, item.description = name.title(), _OPTIONS["rule"].values[name]
    return g.wire(node, {0: rule, **{number + 1: number for number in range(len(rules))}})[0]


def _arrange_inputs(tree: Any) -> None:
    inputs, interface = addon_module("nodes.shipped").inputs_of(tree), tree.interface
    inputs["Rule"].default_value = Options.rule.title()
    interface.move(inputs["Spacing"], inputs["Depth"].position + 1)
    for title, names in _PANELS.items():
        panel = interface.new_panel(title, default_closed=True)
        for position, name in enumerate(names):
            interface.move_to_parent(inputs[name], panel, position)


def _warn_of_two_knots(g: Builder, curves: Value) -> None:
    size, count = g.node("SplineLength")
    first = g.field("PointsOfCurve")
    ends = (at(curves, g.field("InputPosition"), first + step) for step in (0, 1))
    is_pair = (abs(count - 2) < 1) & ~g.field("InputSplineCyclic")
    # Measuring all curves takes time, so it waits until there is a pair.
    is_curved = holds(g, curves, is_pair & (size > distance(*ends) * 1.001), "CURVE")
    g.warn(
        where(holds(g, curves, is_pair, "CURVE"), is_curved, False),
        addon_module("nodes.shipped").TWO_KNOTS,
    )


def _components(g: Builder, geometry: Value) -> list[Value]:
    """Blender 4.2 hides Grease Pencil, but its files live on."""
    node = g.add("SeparateComponents")
    g.connect(geometry, node.inputs[0])
    return [Value(g, socket) for socket in node.outputs]


def _holds_points(g: Builder, geometry: Value) -> Value:
    """By bounding boxes, since no node counts inside instances, nor in 4.2 in Grease Pencil."""
    (boxes,) = g.node("RealizeInstances", {0: g.node("BoundBox", {0: geometry})[0]})
    return g.node("AttributeDomainSize", {0: boxes})[0] > 0
