"""The options that only Blender has."""

import math
from dataclasses import dataclass
from typing import Literal

from ..core.face import Choice, Flag, Number, Options, Switch, options_of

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
#: The start of a sentence about what one of them lacks.
LACKS = {"modifier": "the modifier has no", "handles": "handles have no"}
_BANK = Flag(False, "Bank", "Keep the curve level, as a road or a camera is, and lean into bends")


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
    bank: float | None = Number(
        default=None,
        label="Bank",
        help="Stay level, and lean by this much into the tightest bend",
        unit="angle",
        most=math.pi / 2,
        switch=Switch("use_bank", _BANK, True, math.radians(15)),
    ).field()
    world: bool = Flag(
        default=False,
        label="World Space",
        help="Shapes, lengths and up are those that you see, whatever the object's transform",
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
        if self.rule not in RULES[output]:
            rules = _one_of([rule.title() for rule in RULES[output]])
            raise ValueError(f"{LACKS[output]} {self.rule.title()} rule. Set Rule to {rules}")
        lacking = [
            option.label
            for name, option in options_of(self).items()
            if name not in TAKES[output]
            and getattr(self, name) not in (option.default, _IMPLIED.get(output, {}).get(name))
        ]
        if lacking:
            cure = "Turn that off, or choose another output"
            raise ValueError(f"{LACKS[output]} {_one_of(lacking)}. {cure}")

    @property
    def needs_up(self) -> bool:
        """Whether the result depends on which way is up."""
        return self.heights or self.bank is not None

    @property
    def fits(self) -> bool:
        return self.spline_type == "bezier"


def _one_of(words: list[str]) -> str:
    return " or ".join(filter(None, [", ".join(words[:-1]), words[-1]]))
