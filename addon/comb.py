"""The curvature comb, an overlay on the active curve. It only reads the file."""

from contextlib import nullcontext
from typing import cast

import bpy
import numpy as np
from bpy.props import BoolProperty, FloatProperty, PointerProperty
from bpy.types import (
    Context,
    Depsgraph,
    Object,
    Panel,
    PropertyGroup,
    SpaceView3D,
    WindowManager,
)

from ..core.internal import Floats, comb
from .blend import modifiers
from .blend.transforms import world_matrix
from .geometry.base import Geometry
from .geometry.curve import CurveGeometry
from .geometry.hair import HairGeometry
from .geometry.mesh import MeshGeometry
from .geometry.reading import CURVE_TYPES
from .outputs.live import rig
from .outputs.live.operators import live_curve
from .ui import cache, overlay
from .ui.sidebar import Sidebar

_TEETH_COLOUR = (0.25, 0.7, 1.0, 0.45)
_TIPS_COLOUR = (0.35, 0.8, 1.0, 1.0)

_draw_handles: list[object] = []


class SuppleCombSettings(PropertyGroup):
    show: BoolProperty(
        name="Curvature Comb",
        description="Show how the active curve bends. An even comb means an even curve",
        update=overlay.redraw,
    )
    length: FloatProperty(
        name="Length",
        description="Scale the teeth, which are longer where the curve bends more tightly",
        default=1.0,
        min=0.0,
        soft_max=10.0,
        update=overlay.redraw,
    )


class VIEW3D_PT_supple_comb(Sidebar, Panel):
    bl_label = "Curvature Comb"
    bl_options = {"DEFAULT_CLOSED"}
    # Blender puts a panel that appears after the one drawn before it. This one is always there,
    # and so keeps the later panels below the main ones.
    bl_order = 2

    def draw_header(self, context: Context) -> None:
        self.layout.prop(context.window_manager.supple_comb, "show", text="")

    def draw(self, context: Context) -> None:
        settings = context.window_manager.supple_comb
        self.layout.use_property_split, self.layout.use_property_decorate = True, False
        self.layout.active = settings.show
        self.layout.prop(settings, "length")


def comb_of(obj: Object, depsgraph: Depsgraph, length: float) -> tuple[Floats, Floats]:
    """The comb of the curve as it is shown, after its rig and its Geometry Nodes."""
    evaluated = obj.evaluated_get(depsgraph)

    def along(geometry: Geometry) -> tuple[Floats, Floats]:
        return comb(geometry.batch, geometry.shapes(), np.array(world_matrix(evaluated)), length)

    if obj.type == "CURVES":
        return along(HairGeometry(evaluated.data, "all"))
    if modifiers.of_type(obj, "NODES"):  # Python gets such a curve only as edges.
        geometry = MeshGeometry(evaluated.to_mesh(), "all")
        evaluated.to_mesh_clear()
        return along(geometry)
    with rig.posed(obj, depsgraph) if rig.is_rigged(obj) else nullcontext(obj.data) as curve:
        return along(CurveGeometry(curve, with_shapes=False))


def _draw() -> None:
    context = bpy.context
    settings = context.window_manager.supple_comb
    space = cast(SpaceView3D, context.space_data)
    if not (settings.show and space.overlay.show_overlays):
        return
    obj = live_curve(context) or context.active_object
    if not (obj and obj.type in CURVE_TYPES and obj.visible_get(viewport=space)):
        return
    depsgraph = context.evaluated_depsgraph_get()
    key = (obj.session_uid, settings.length)
    drawn = cache.remembered("comb", key, lambda: comb_of(obj, depsgraph, settings.length))
    for lines, colour in zip(drawn, (_TEETH_COLOUR, _TIPS_COLOUR), strict=True):
        overlay.draw_lines(lines, colour)


classes = (SuppleCombSettings, VIEW3D_PT_supple_comb)


def register() -> None:
    WindowManager.supple_comb = PointerProperty(type=SuppleCombSettings)
    _draw_handles.append(SpaceView3D.draw_handler_add(_draw, (), "WINDOW", "POST_VIEW"))


def unregister() -> None:
    SpaceView3D.draw_handler_remove(_draw_handles.pop(), "WINDOW")
    del WindowManager.supple_comb
