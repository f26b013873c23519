"""The options that only Blender has."""

from dataclasses import dataclass
from typing import Literal

from ..core.face import Choice, Options

Curved = Literal["leave", "shape", "points"]
SplineType = Literal["poly", "bezier"]

OUTPUT = Choice(
    default="replace",
    label="Output",
    help="Where the smooth curve goes",
    values={
        "replace": "Refine the curve itself",
        "duplicate": "Refine a copy, and leave the original as it is",
        "live": "Make a copy that follows the original as you edit it",
        "modifier": "Add a Geometry Nodes modifier, which also works without this extension",
    },
)


@dataclass(frozen=True)
class ObjectOptions(Options):
    curved: Curved = Choice(
        default="leave",
        label="Curved",
        help="How to take curved Bézier splines, and NURBS with weights",
        values={
            "leave": "Leave Béziers as they are, and take NURBS by their control points",
            "shape": "Follow the shape that Blender draws, and keep its corners",
            "points": "Smooth the knots afresh, and ignore handles and weights",
        },
    ).field()
    spline_type: SplineType = Choice(
        default="poly",
        label="Type",
        help="The type of the new splines",
        values={
            "poly": "Many points, joined by straight edges",
            "bezier": "Few points with handles, to go on editing",
        },
    ).field()

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.fits and self.spacing:
            raise ValueError(
                "spacing cannot be combined with spline_type='bezier': use a tolerance"
            )

    @property
    def fits(self) -> bool:
        return self.spline_type == "bezier"
