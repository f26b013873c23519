"""A mesh's loose edges as curves, and those as edges of the mesh again."""

from bpy.types import NodeTree

from .algebra import where
from .builder import Builder, Library
from .curves import join, move, neighbour, remove

# Of edges only. On the way through curves they would turn into values on all of the mesh's points.
_EDGE_ATTRIBUTES = ("crease_edge", "bevel_weight_edge", "uv_seam", "freestyle_edge")


def to_curves_group(library: Library) -> NodeTree:
    g = Builder(".Supple Edges to Curves", "Loose edges, from one junction to the next", library)
    mesh = g.input("Mesh", "Geometry")
    with g.frame("Take the loose edges out. Their vertices stay for now"):
        edges, faces = g.node("InputMeshVertexNeighbors")
        fields = {"number": g.field("InputIndex"), "on_face": faces > 0}
        fields |= {"loose": (faces < 1) & (edges > 0), "inner": (faces < 1) & (abs(edges - 2) < 1)}
        mesh, number, on_face, is_loose, is_inner = g.capture(mesh, "POINT", **fields)
        loose = g.field("InputMeshEdgeNeighbors") < 1
        (rest,) = g.node("DeleteGeometry", {0: mesh, 1: loose}, domain="EDGE", mode="EDGE_FACE")
        lines = g.node("SeparateGeometry", {0: mesh, 1: loose}, domain="EDGE")[0]
        for name in _EDGE_ATTRIBUTES:
            lines = remove(g, lines, name)
    with g.frame("A stub makes a junction wherever a line passes a face"):
        stubs = {0: lines, 1: on_face, "Offset Scale": 0.0}
        lines, is_stub, _ = g.node("ExtrudeMesh", stubs, mode="VERTICES")
        (curves,) = g.node("MeshToCurve", {0: lines})
        (share,) = g.node("FieldOnDomain", {0: is_stub}, domain="POINT")
        (curves,) = g.node("DeleteGeometry", {0: curves, 1: share > 0}, domain="CURVE")
    return g.finish(Curves=curves, Rest=rest, Number=number, Loose=is_loose, Inner=is_inner)


def to_edges_group(library: Library) -> NodeTree:
    g = Builder(".Supple Curves to Edges", "Weld each end to the vertex that it was", library)
    curves, rest = g.input("Curves", "Geometry"), g.input("Rest", "Geometry")
    number, is_inner = g.input("Number", "Int"), g.input("Inner", "Bool")
    with g.frame("The old vertices bring their vertex groups along"):
        is_tip = ~(neighbour(g, curves, -1)[0] & neighbour(g, curves, 1)[0])
        curves, is_tip = g.capture(curves, tip=is_tip)
        rest, is_old = g.capture(rest, old=g.field("InputIndex") > -1)
        mesh = join(g, rest, g.node("CurveToMesh", {0: curves})[0])
        (mesh,) = g.node("DeleteGeometry", {0: mesh, 1: is_old & is_inner})
    with g.frame("By number, since other vertices may be in the same place"):
        mesh, position = g.capture(mesh, position=g.field("InputPosition"))
        welded = is_old | is_tip
        apart = g.vector(number)
        mesh = move(g, mesh, True, where(welded, apart, position))
        (mesh,) = g.node("MergeByDistance", {0: mesh, 1: welded, "Distance": 0.25})
        mesh = move(g, mesh, True, position)
    return g.finish(Mesh=mesh)
