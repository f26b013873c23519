"""All that goes into a plan besides the points and the options."""

from dataclasses import dataclass, replace

from numpy.typing import NDArray

from ..base.arrays import Bools, Floats
from ..base.batch import Batch
from ..base.tolerances import SAME_FLOAT32_POINT, SAME_POINT
from ..base.transforms import linearly_transformed
from .curved_input import Beziers, flattening_places, with_input_cubics
from .junctions import Junctions
from .nurbs import Nurbs
from .outline import Outline


@dataclass(frozen=True)
class Extras:
    """What Blender knows about curves besides their points."""

    #: Per point. Only the edges between selected points are refined.
    selected: Bools | None = None
    #: Per point. Sampling keeps enough points to show how they vary.
    radius: NDArray | None = None
    tilt: NDArray | None = None
    #: Per point: whether something hangs on it, so that no thinning may drop it, and whether it is
    #: animated, so that it may not move either.
    anchored: Bools | None = None
    animated: Bools | None = None
    #: Per edge: whether Clean Up found the radius shaky, so that it is followed less closely.
    is_shaky: Bools | None = None
    #: The splines whose own shape is followed instead of a rule.
    beziers: Beziers | None = None
    nurbs: Nurbs | None = None
    #: Found among all the curves that are planned together.
    junctions: Junctions | None = None
    #: The origins of the corners, if they have been decided, perhaps in another pose.
    corners: Floats | None = None
    #: How far the tightest bend leans, in radians.
    bank: float | None = None
    #: The edges that Blender draws for a Bézier's segment. They can decide how it leans.
    resolution: int = 12
    #: 4 × 4: from their own space to the shared one. With it, points count as single precision.
    to_shared: Floats | None = None
    #: 3 × 3: from their own space to the shaping space, if that is another.
    to_shaping: Floats | None = None

    @property
    def precision(self) -> float:
        """How close two points must be to be in one place, relative to the largest coordinate."""
        return SAME_POINT if self.to_shared is None else SAME_FLOAT32_POINT


def into_shaping_space(batch: Batch, extras: Extras) -> tuple[Batch, Extras]:
    """The points and the Bézier handles, transformed by `extras.to_shaping`."""
    linear, beziers = extras.to_shaping, extras.beziers
    if linear is None:
        return batch, extras
    if beziers:
        left, right = (
            linearly_transformed(beziers.left, linear),
            linearly_transformed(beziers.right, linear),
        )
        extras = replace(extras, beziers=replace(beziers, left=left, right=right))
    return replace(batch, points=linearly_transformed(batch.points, linear)), extras


def drawn_outline(batch: Batch, shapes: Extras, curves: Bools) -> Outline:
    """These `curves` with the shapes that Blender draws for them."""
    outline = Outline.of(batch, batch.edges_between() & batch.per_point(curves))
    return with_input_cubics(outline, shapes.beziers, shapes.nurbs)


def drawn_lines(batch: Batch, shapes: Extras, edges: int) -> Batch:
    """All curves as polylines, with so many `edges` for each curved segment."""
    outline = drawn_outline(batch, shapes, batch.diameters > 0)
    return outline.split(flattening_places(outline.has_cubic, edges)).batch
