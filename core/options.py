"""The options, each described once. Checks, flags and Blender's properties all come from here."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypeVar

import numpy as np

from .base.arrays import Bools, Ints
from .base.option_kinds import Choice, Flag, Number, Switch, options_of
from .base.refusal import Refusal
from .rules.rule import Rule, Settings
from .rules.table import RULES, RuleName

Ends = Literal["keep", "trim"]
NoiseName = Literal["detect", "none", "pixels", "recording", "hand"]
SplineType = Literal["poly", "bezier"]

MAX_DEPTH = 12
MAX_POINTS = 50_000_000

#: The options under which open curves keep their ends, whatever `ends` says.
KEEPS_ENDS = (
    "interpolate",
    "junctions",
    "tolerance",
    "spacing",
    "spline_type",
    "clean",
    "max_distance",
)

AnyOptions = TypeVar("AnyOptions", bound="Options")

_CORNERS = Flag(False, "Keep Corners", "Leave sharp turns sharp and in place")
_LIMITED = Flag(False, "Max Distance", "Limit how far the curve swings away from your edges")
_AMOUNT = Choice(
    default="depth",
    label="Points By",
    help="What decides how many points the result has",
    values={
        "depth": "Every edge gets the same number",
        "tolerance": "As few as keep the line close to the smooth curve",
        "spacing": "As many as make edges of one length",
    },
)


@dataclass(frozen=True)
class Options:
    """How to subdivide. Files store these names: never change one."""

    depth: int = Number(
        default=4,
        label="Depth",
        help="How many times the points are doubled. At 4, every edge becomes 16",
        unit="count",
        most=MAX_DEPTH,
        usually_most=8,
    ).field()
    rho: float = Number(
        default=2.0,
        label="Flexibility",
        help=(
            "How far the curve adapts to uneven spacing. "
            "0 treats the points as evenly spaced; 1 to 4 looks best"
        ),
        usually_most=8.0,
    ).field()
    rule: RuleName = Choice(
        default="stable",
        label="Rule",
        help="The kind of curve that is drawn from your points",
        values={name: rule.help for name, rule in RULES.items()},
    ).field()
    ends: Ends = Choice(
        default="keep",
        label="Ends",
        help="What happens to the ends of open curves",
        values={
            "keep": "The end points stay exactly in place",
            "trim": "Open curves shrink at both ends, as published",
        },
    ).field()
    corner_angle: float | None = Number(
        default=None,
        label="Corner Angle",
        help="A point where the curve turns by more than this is a corner",
        unit="angle",
        most=math.pi,
        switch=Switch("use_corners", _CORNERS, True, math.radians(60)),
    ).field()
    corner_radius: float = Number(
        default=0.0,
        label="Corner Radius",
        help="Round each corner with an arc of this radius, or less where the edges are short",
        unit="length",
    ).field()
    interpolate: bool = Flag(
        default=False,
        label="Through Points",
        help="Pass exactly through every point, instead of close by",
    ).field()
    denoise: float = Number(
        default=0.0,
        label="Denoise",
        help="Before smoothing, remove wiggles that are shorter than this length",
        unit="length",
    ).field()
    junctions: bool = Flag(
        default=False,
        label="Keep Junctions",
        help="Curves that share a point or a border still share it afterwards",
    ).field()
    tolerance: float | None = Number(
        default=None,
        label="Tolerance",
        help="Use as few points as keep the line within this distance of the smooth curve",
        unit="length",
        switch=Switch("amount", _AMOUNT, "tolerance", 0.01),
        may_be_zero=False,
    ).field()
    spacing: float | None = Number(
        default=None,
        label="Spacing",
        help="Space the new points evenly, about this far apart",
        unit="length",
        switch=Switch("amount", _AMOUNT, "spacing", 0.1),
        may_be_zero=False,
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
    heights: bool = Flag(
        default=False,
        label="Keep Heights",
        help="Shape the curve as seen from above. Level stays level, and ramps do not overshoot",
    ).field()
    apart: bool = Flag(
        default=False,
        label="Keep Apart",
        help="Lines that do not cross, as seen from above, do not cross afterwards",
    ).field()
    exact: bool = Flag(
        default=False,
        label="Exact Shapes",
        help="Points that lie on an ellipse, a parabola or an arc give exactly that shape",
    ).field()
    clean: bool = Flag(
        default=False,
        label="Clean Up",
        help="Find the noise, corners and straights of a dense line, and keep few points",
    ).field()
    noise: NoiseName = Choice(
        default="detect",
        label="Noise",
        help="Where the line came from, and so what Clean Up takes for noise",
        values={
            "detect": "Decide for each curve. In doubt, its shape is kept",
            "none": "Every point is exact",
            "pixels": "The line was traced from a picture, and has stairs",
            "recording": "The points were measured, with jitter, spikes and stops",
            "hand": "The line was drawn by hand. Steady it, and its radius",
        },
    ).field()
    max_distance: float | None = Number(
        default=None,
        label="Max Distance",
        help="The curve stays within this distance of your edges, and passes each point this close",
        unit="length",
        switch=Switch("use_max_distance", _LIMITED, True, 0.1),
        may_be_zero=False,
    ).field()

    def __post_init__(self) -> None:
        for name, option in options_of(self).items():
            object.__setattr__(self, name, option.checked(name, getattr(self, name)))
        if self.exact and "exact" not in self.rule_facts.takes:
            raise Refusal(f"exact needs rule='arcs', not {self.rule!r}")
        if self.noise != "detect" and not self.clean:
            raise Refusal(f"noise={self.noise!r} needs clean=True")
        if self.tolerance and self.spacing:
            raise Refusal("tolerance and spacing cannot be combined: give one of them")
        if self.ends == "trim" and not self.passes_through and not self.junctions:
            self._check_trimming()
        if self.makes_bezier and self.spacing:
            raise Refusal("spacing cannot be combined with spline_type='bezier': use a tolerance")

    def _check_trimming(self) -> None:
        """Passing through the points and junctions only overrule it. The others are an error."""
        for name in KEEPS_ENDS:
            if getattr(self, name) not in (None, False, "poly"):
                raise Refusal(f"ends='trim' cannot be combined with {name}={getattr(self, name)!r}")

    @classmethod
    def among(cls: type[AnyOptions], arguments: Mapping[str, Any]) -> AnyOptions:
        """The options among a function's or the command line's arguments."""
        return cls(**{name: arguments[name] for name in options_of(cls) if name in arguments})

    def at_depth(self, depth: int) -> "Options":
        """The options that give the same smooth curve as a polyline of this depth."""
        by_depth: dict[str, object] = {
            "tolerance": None,
            "spacing": None,
            "spline_type": "poly",
            "ends": "keep",
        }
        by_depth |= {"clean": False, "noise": "detect", "exact": self.is_exact}
        return Options.among(vars(self) | by_depth | {"depth": depth})

    def estimate_size(self, sizes: Ints, cyclic: Bools) -> int:
        """The number of new points by depth, if no curve has a corner or a doubled point."""
        scale = 1 << self.depth
        if self.trims_ends:
            open_sizes = np.maximum(6 + scale * (sizes - 6), 0)
        else:
            open_sizes = (sizes - 1) * scale + (1 if self.passes_through else 2)
        refined = np.where(cyclic, sizes * scale, open_sizes)
        return int(np.where(sizes >= 2 + cyclic, refined, sizes).sum())

    def check_size(self, points: int) -> None:
        """Raise a Refusal if a result of so many points is too large."""
        if points > MAX_POINTS:
            length = "spacing" if self.spacing else "tolerance"
            cure = f"Raise the {length}" if self.is_sampled else "Lower the depth"
            raise Refusal(
                f"too many points: the result would have {points:,}, and the limit is "
                f"{MAX_POINTS:,}. {cure}"
            )

    def rule_settings(self, carries_distance: bool = False) -> Settings:
        return Settings(self.depth, self.rho, self.passes_through, self.is_exact, carries_distance)

    @property
    def rule_facts(self) -> Rule:
        return RULES[self.rule]

    @property
    def makes_bezier(self) -> bool:
        return self.spline_type == "bezier"

    @property
    def is_exact(self) -> bool:
        return self.exact or (self.clean and "exact" in self.rule_facts.takes)

    @property
    def is_sampled(self) -> bool:
        """Whether something other than the depth decides the points."""
        return bool(self.tolerance or self.spacing or self.makes_bezier or self.clean)

    @property
    def reach(self) -> int:
        """How many input points away a point still has an effect on the curve."""
        return self.rule_facts.reach + self.heights + 2 * self.is_exact

    @property
    def passes_through(self) -> bool:
        """Whether the smooth curve contains every input point."""
        always = "interpolate" not in self.rule_facts.takes
        return self.interpolate or always or not (self.depth or self.is_sampled)

    @property
    def changes_points(self) -> bool:
        return bool(self.depth or self.denoise or self.is_sampled)

    @property
    def trims_ends(self) -> bool:
        """Whether open curves shrink. Not if they must pass through or meet at their ends."""
        return self.ends == "trim" and not (self.passes_through or self.junctions)

    @property
    def merges_doubled(self) -> bool:
        """Whether doubled points count as one. Only the scheme as published takes them as given."""
        is_extended = (
            self.passes_through or self.denoise or self.clean or self.junctions or self.heights
        )
        return (
            not self.rule_facts.keeps_doubled or bool(is_extended) or self.corner_angle is not None
        )
