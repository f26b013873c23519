"""The node group that hangs a cable between the two knots of a Bézier.

No step depends on an earlier frame. The cable leaves each end straight along its handle, and hangs
as a catenary in between. As far as its sag would sink into the ground, it swings to the side, so
that spare length lies in a curve. Then it is lifted onto the ground, and smoothed. That changes its
length, so all this is repeated with a better guess at the catenary's, until the length is right.
"""

import math
from functools import partial
from typing import Any, NamedTuple

from bpy.types import NodeTree

from ..blender import addon_module
from .algebra import (
    Operand,
    Value,
    apply,
    clamp,
    cross,
    distance,
    dot,
    length,
    maximum,
    minimum,
    mix,
    sqrt,
    unit,
    where,
)
from .builder import Builder, Library
from .curves import move, resample
from .ground import Ground, lift_group
from .tube import tube_group

# The cable's points, and the most times that it is hung.
_POINTS, _ROUNDS = 100, 4
# A length that is off by less than this share is left as it is.
_CLOSE_ENOUGH = 0.005
# How much the cable's length grows for each unit that the catenary's does: as a rule, and the least
# and the most.
_USUAL_GAIN, _GAINS = 0.8, (0.4, 8)
_BLUR_STEPS = 32
# Below this k, the formulas of the catenary lose their digits, and it is faded to a straight.
_TAUT = 0.05


class _Setting(NamedTuple):
    """What stays the same in every round. The tips are where the straight ends stop."""

    start: Value
    start_tip: Value
    end_tip: Value
    end: Value
    side: Value
    stiffness: Value


def build_cable_group(library: Library) -> NodeTree:
    group = addon_module("nodes.shipped").CABLE
    g = Builder(group.name, "Hang a cable between the two ends of a curve", library)
    distance_input = partial(
        g.input, kind="Float", min_value=0, subtype="DISTANCE", force_non_field=True
    )
    curves = g.input("Geometry", "Geometry", "A Bézier whose two knots are the cable's ends")
    wanted = distance_input(
        "Length", description="Pulled further, it goes straight", default_value=2
    )
    stiffness = distance_input(
        "Stiffness", description="How far it resists bending", default_value=0.1
    )
    lies_on = g.input("Lies On", "Collection", "The meshes that it does not sink into")
    tube = g.input(
        "Tube", "Bool", "Give it a round surface", default_value=True, force_non_field=True
    )
    radius = distance_input("Radius", description="Half of its thickness", default_value=0.02)
    sides = g.input(
        "Sides", "Int", "Faces round the tube", default_value=12, min_value=5, max_value=256
    )
    material = g.input("Material", "Material", "Of the tube")

    with g.frame("The two ends, and which way is up"):
        last = g.node("AttributeDomainSize", {0: curves}, component="CURVE")[0] - 1
        position, (left, right) = g.field("InputPosition"), g.node("InputCurveHandlePositions")
        start, start_handle = (_sample(g, curves, each, 0) for each in (position, right))
        end, end_handle = (_sample(g, curves, each, last) for each in (position, left))
        up = _up(g)
        # A tight cable has no length to spare for its straight ends.
        slack = maximum(wanted - distance(start, end), 0)
        stiffness = minimum(stiffness, slack / 4)
        start_tip = start + unit(start_handle - start) * stiffness
        end_tip = end + unit(end_handle - end) * stiffness
        # The slight turn gives two ends above each other a side too.
        side = unit(cross(end - start + g.vector(1e-4, 0, 0) * wanted, up))
        setting = _Setting(start, start_tip, end_tip, end, side, stiffness)
    with g.frame("Only the ground near the cable is searched"):
        (mesh,) = g.node("CollectionInfo", {0: lies_on}, transform_space="RELATIVE")
        top = maximum(dot(start_tip, up), dot(end_tip, up)) + radius
        ground = Ground(g.node("RealizeInstances", {0: mesh})[0], up, top, radius)
        ground = _near(g, ground, setting, sqrt(slack * (wanted + distance(start, end))) / 2)
    with g.frame("Hang it, and correct its length"):
        line = _of_length(g, ground, setting, wanted)
    with g.frame("The tube"):
        result = where(tube, g.group(tube_group, line, radius, sides, material)[0], line)
    tree: Any = g.finish(Geometry=result)
    tree.is_modifier, tree.color_tag, tree[group.version_key] = True, "GEOMETRY", group.version
    return tree


def _of_length(g: Builder, ground: Ground, s: _Setting, wanted: Value) -> Value:
    """Find the length of the catenary that gives the `wanted` one, by the secant method."""
    taut, guesses, found = distance(s.start_tip, s.end_tip), [wanted - 2 * s.stiffness], []
    (line,) = g.group(_round_group, guesses[-1], *s, *ground)
    for _ in range(_ROUNDS - 1):
        found.append(g.node("CurveLength", {0: line})[0])
        lacking = wanted - found[-1]
        # The correction fades in, so that nothing jumps where a round starts to be needed.
        need = clamp(abs(lacking) / (wanted * _CLOSE_ENOUGH) - 1, 0, 1)
        gain: Operand = _USUAL_GAIN
        if len(found) > 1:
            gain = clamp((found[-1] - found[-2]) / (guesses[-1] - guesses[-2]), *_GAINS)
        guesses.append(maximum(guesses[-1] + lacking * need / gain, taut))
        line = where(need > 0, g.group(_round_group, guesses[-1], *s, *ground)[0], line)
    return line


def _round_group(library: Library) -> NodeTree:
    g = Builder(".Supple Hang", "A cable of about this length, on the ground", library)
    hanging = g.input("Hanging Length", "Float")
    kinds = dict.fromkeys(("Start", "Start Tip", "End Tip", "End", "Side"), "Vector")
    s = _Setting(*g.inputs(kinds | {"Stiffness": "Float"}))
    ground = Ground.inputs(g)
    with g.frame("A catenary between the tips"):
        index, position = g.field("InputIndex"), g.field("InputPosition")
        share, is_free = (index - 1) / (_POINTS - 3), _is_free(g)
        place = _catenary(s, ground.up, hanging, share)
        place = where(index < 1, s.start, where(index > _POINTS - 2, s.end, place))
        line = move(g, resample(g, g.field("CurvePrimitiveLine"), True, _POINTS), True, place)
    with g.frame("To the side, by the share of its sag that is in the ground"):
        sag = maximum(dot(mix(share, s.start_tip, s.end_tip) - position, ground.up), 0) * is_free
        # With the root, a cable that barely touches the ground still finds room for its length.
        sunk = sqrt(_total(g, clamp(ground.depth(g), 0, sag)) / _total(g, sag))
        line = move(g, line, True, position + s.side * (sag * sunk))
        (line,) = g.group(lift_group, line, is_free, False, *ground)
    with g.frame("Even and smooth. That cuts into edges, so it is lifted again"):
        steps = s.stiffness * _POINTS / (hanging + 2 * s.stiffness)
        line = resample(g, line, True, _POINTS)
        line = _smoothed(g, line, minimum(steps**2 / 50, 1), _BLUR_STEPS)
        (line,) = g.group(lift_group, line, is_free, True, *ground)
    with g.frame("Round the kink over an edge. On level ground, that lowers no point into it"):
        line = _smoothed(g, line, 0.5, 3)
    return g.finish(Curve=line)


def _catenary(s: _Setting, up: Value, hanging: Value, share: Value) -> Value:
    """The point at this share of its length. It is a cosh(u), from u = middle - k to middle + k."""
    chord = s.end_tip - s.start_tip
    rise = dot(chord, up)
    level = chord - up * rise
    span = maximum(length(level), hanging * 1e-3)
    true_ratio = sqrt(maximum(hanging**2 - rise**2, 0)) / span
    ratio = maximum(true_ratio, 1 + _TAUT**2 / 6)
    # Newton's method for sinh k = ratio k.
    twice = 2 * maximum(ratio, 3)
    k = where(ratio > 3, _log(twice * _log(twice)), sqrt(6 * (ratio - 1)))
    for _ in range(3):
        k = k - (apply("SINH", k) - ratio * k) / (apply("COSH", k) - ratio)

    a, level_length = span / (2 * k), ratio * span
    first = _asinh(rise / level_length) - k
    # The arc length from the lowest point is a sinh(u).
    before = a * apply("SINH", first)
    along = before + share * sqrt(level_length**2 + rise**2)
    across = (_asinh(along / a) - first) / (2 * k)
    height = (along - before) * (along + before) / (sqrt(a**2 + along**2) + sqrt(a**2 + before**2))
    sag = minimum(sqrt(6 * maximum(true_ratio - 1, 0)) / _TAUT, 1)
    return s.start_tip + mix(sag, chord * share, level * across + up * height)


def _near(g: Builder, ground: Ground, s: _Setting, most_sag: Value) -> Ground:
    """Without the faces that lie wholly beyond one side of the area that the cable can reach."""
    offset, margin = g.field("InputPosition") - s.start, s.stiffness + ground.radius
    forward = cross(ground.up, s.side)
    aside, along = dot(offset, s.side), dot(offset, forward)
    beyond = (
        aside + margin < 0,
        aside > most_sag + margin,
        along + margin < 0,
        along > dot(s.end - s.start, forward) + margin,
    )
    # Asked of a face, a flag on points holds if it does at all of them.
    a, b, c, d = (
        g.node("FieldOnDomain", {0: each}, domain="POINT", data_type="BOOLEAN")[0]
        for each in beyond
    )
    (mesh,) = g.node("DeleteGeometry", {0: ground.mesh, 1: a | b | c | d}, domain="FACE")
    return ground._replace(mesh=mesh)


def _up(g: Builder) -> Value:
    """The world's, in the space of the cable's object."""
    transform = g.node("ObjectInfo", {0: g.field("SelfObject")})[0]
    inverse = g.node("FunctionNodeInvertMatrix", {0: transform})[0]
    return unit(g.node("FunctionNodeTransformDirection", {0: (0, 0, 1), 1: inverse})[0])


def _sample(g: Builder, curves: Value, field: Value, index: Value | int) -> Value:
    inputs = {0: curves, "Value": field, "Index": index}
    return g.node("SampleIndex", inputs, data_type="FLOAT_VECTOR")[0]


def _is_free(g: Builder) -> Value:
    """Two points are held at each end, so that the cable leaves it straight."""
    index = g.field("InputIndex")
    return (index > 1) & (index < _POINTS - 2)


def _smoothed(g: Builder, line: Value, weight: Value | float, steps: int) -> Value:
    blur = {"Value": g.field("InputPosition"), "Iterations": steps, "Weight": _is_free(g) * weight}
    return move(g, line, True, g.node("BlurAttribute", blur, data_type="FLOAT_VECTOR")[0])


def _total(g: Builder, values: Value) -> Value:
    return g.node("AccumulateField", {0: values})[2]


def _log(value: Value) -> Value:
    return apply("LOGARITHM", value, math.e)


def _asinh(value: Value) -> Value:
    return apply("SIGN", value) * _log(abs(value) + sqrt(value**2 + 1))
