"""The options that only Blender has."""

from dataclasses import dataclass
from typing import Literal

from ..core.face import Choice, Options, options_of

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
        "handles": "Make the curve a Bézier that stays smooth as you edit it",
    },
)
#: The rules and the options of the outputs that do not take them all.
RULES = {"modifier": ("stable", "arcs", "fair"), "handles": ("fair", "arcs")}
TAKES = {
    "modifier": ("rule", "depth", "rho", "corner_angle", "corner_radius", "spacing"),
    "handles": ("rule", "rho", "corner_angle"),
}
# What is true of handles anyway may be asked for.
_IMPLIED = {"handles": {"interpolate": True, "curved": "points", "spline_type": "bezier"}}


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

    def check_output(self, output: str) -> None:
        """Raise a ValueError that names what the output cannot do."""
        if output not in TAKES:
            return
        subject = {"modifier": "the modifier has", "handles": "handles have"}[output]
        if self.rule not in RULES[output]:
            rules = " or ".join(map(repr, RULES[output]))
            raise ValueError(f"{subject} no rule '{self.rule}'. Use {rules}")
        lacking = [
            name
            for name, option in options_of(self).items()
            if name not in TAKES[output]
            and getattr(self, name) not in (option.default, _IMPLIED.get(output, {}).get(name))
        ]
        if lacking:
            names = " or ".join(filter(None, [", ".join(lacking[:-1]), lacking[-1]]))
            raise ValueError(f"{subject} no {names}. Turn that off, or choose another output")

    @property
    def fits(self) -> bool:
        return self.spline_type == "bezier"
