"""Curves as tubes with a material, UVs and caps."""

import math

from bpy.types import NodeTree

from .algebra import Value, apply, where
from .builder import Builder, Library
from .curves import store


def tube_group(library: Library) -> NodeTree:
    g = Builder(".Supple Tube", "Turn curves into tubes", library)
    curves, radius = g.input("Curves", "Geometry"), g.input("Radius", "Float")
    sides, material = g.input("Sides", "Int"), g.input("Material", "Material")
    with g.frame("The thickest point gets the radius"):
        own, exists = g.node("InputNamedAttribute", {"Name": "radius"})
        thickest = g.node("AttributeStatistic", {0: curves, "Attribute": own})[4]
        scale = where(exists & (thickest > 0), own / thickest, 1.0)
        (curves,) = g.node("SetCurveRadius", {0: curves, "Radius": scale * radius})
    with g.frame("Sweep a circle"):
        share, closed = g.field("SplineParameter"), g.field("InputSplineCyclic")
        laps = g.field("SplineLength") / (radius * math.tau)
        curves, along, laps, closed = g.capture(curves, along=share, laps=laps, closed=closed)
        (circle,) = g.node("CurvePrimitiveCircle", {"Resolution": sides, "Radius": 1.0})
        circle, around = g.capture(circle, around=share)
        sweep = g.add("CurveToMesh")
        # Before Blender 4.5 the radius acts by itself.
        scaled = {"Scale": g.field("InputRadius")} if "Scale" in sweep.inputs else {}
        (mesh,) = g.wire(sweep, {0: curves, 1: circle, "Fill Caps": True, **scaled})
    with g.frame("U runs along in circumferences, and V round. A cap is a disc"):
        u = where(closed, _across_seam(g, along), along) * laps
        angle = around * math.tau
        disc = [apply(each, angle) / 2 + 0.5 for each in ("COSINE", "SINE")]
        is_cap = g.field("InputMeshFaceNeighbors") > 4
        u, v = where(is_cap, disc[0], u), where(is_cap, disc[1], _across_seam(g, around))
        mesh = store(g, mesh, True, "UVMap", g.vector(u, v), data_type="FLOAT2", domain="CORNER")
        (mesh,) = g.node("SetMaterial", {0: mesh, "Material": material})
    return g.finish(Mesh=mesh)


def _across_seam(g: Builder, share: Value) -> Value:
    """The faces that close a loop end at 1, not at 0."""
    (of_face,) = g.node("FieldOnDomain", {0: share}, domain="FACE")
    return where((share < 1e-9) & (of_face > 0.25), 1.0, share)
