"""The options, each described once. Checks, flags and Blender's properties all come from here."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypeVar

import numpy as np

from . import tuning
from .arrays import Bools, Ints
from .kinds import Choice, Flag, Number, Switch, options_of

Rule = Literal["stable", "paper", "arcs", "fair"]
Ends = Literal["keep", "trim"]

MAX_DEPTH, MAX_POINTS = 12, 50_000_000

AnyOptions = TypeVar("AnyOptions", bound="Options")

_CORNERS = Flag(False, "Keep Corners", "Leave sharp turns sharp and in place")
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
        help="Number of steps. Each doubles the points",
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
    rule: Rule = Choice(
        default="stable",
        label="Rule",
        help="How the curve is found from the points",
        values={
            "stable": "For hair and free shapes. Flows softly past the points",
            "paper": "For comparing with the published scheme. Can jump at parallel edges",
            "arcs": (
                "For pipes, roads and outlines. Passes through every point, "
                "keeps circles round and straights straight"
            ),
            "fair": (
                "For cables and camera paths. Passes through every point, "
                "and bends evenly like a springy wire"
            ),
        },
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
        help="First remove wiggles shorter than this length",
        unit="length",
    ).field()
    junctions: bool = Flag(
        default=False,
        label="Keep Junctions",
        help="Curves still meet at shared points, run on from end to end, and keep shared borders",
    ).field()
    tolerance: float | None = Number(
        default=None,
        label="Tolerance",
        help="Instead of a depth: few points, within this distance of the smooth curve",
        unit="length",
        switch=Switch("amount", _AMOUNT, "tolerance", 0.01),
        may_be_zero=False,
    ).field()
    spacing: float | None = Number(
        default=None,
        label="Spacing",
        help="Instead of a depth: even edges of about this length",
        unit="length",
        switch=Switch("amount", _AMOUNT, "spacing", 0.1),
        may_be_zero=False,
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

    def __post_init__(self) -> None:
        for name, option in options_of(self).items():
            object.__setattr__(self, name, option.checked(name, getattr(self, name)))
        if self.tolerance and self.spacing:
            raise ValueError("tolerance and spacing cannot be combined: give one of them")
        if self.samples and self.trims:
            raise ValueError("ends='trim' only works by depth, and not for a Bézier")

    @classmethod
    def among(cls: type[AnyOptions], arguments: Mapping[str, Any]) -> AnyOptions:
        """The options among a function's or the command line's arguments."""
        return cls(**{name: arguments[name] for name in options_of(cls) if name in arguments})

    def at_depth(self, depth: int) -> "Options":
        """The same smooth curve, by depth."""
        return Options.among(
            vars(self) | {"depth": depth, "tolerance": None, "spacing": None, "ends": "keep"}
        )

    def estimate_size(self, sizes: Ints, cyclic: Bools) -> int:
        """By depth, if whole curves are refined and have no corners or doubled points."""
        scale = 1 << self.depth
        if self.trims:
            open_sizes = np.maximum(6 + scale * (sizes - 6), 0)
        else:
            open_sizes = (sizes - 1) * scale + (1 if self.through else 2)
        refined = np.where(cyclic, sizes * scale, open_sizes)
        return int(np.where(sizes >= 2 + cyclic, refined, sizes).sum())

    def check_size(self, points: int) -> None:
        if points > MAX_POINTS:
            length = "spacing" if self.spacing else "tolerance"
            cure = f"Raise the {length}" if self.samples else "Lower the depth"
            raise ValueError(
                f"too many points: the result would have {points:,}, and the limit is "
                f"{MAX_POINTS:,}. {cure}"
            )

    @property
    def fits(self) -> bool:
        """Whether the result is a Bézier, which only Blender can ask for."""
        return False

    @property
    def samples(self) -> bool:
        """Whether something other than the depth decides the points."""
        return bool(self.tolerance or self.spacing or self.fits)

    @property
    def by_tangents(self) -> bool:
        """Whether the rule finds a tangent at each point, instead of taking steps."""
        return self.rule in ("arcs", "fair")

    @property
    def reach(self) -> int:
        """How far, in input points, the influence of a pinned end reaches."""
        return (tuning.ROUNDS + 3 if self.rule == "fair" else 4) + self.heights

    @property
    def through(self) -> bool:
        """Whether the result contains every input point."""
        return self.interpolate or self.by_tangents or not (self.depth or self.samples)

    @property
    def acts(self) -> bool:
        """Whether anything changes at all."""
        return bool(self.depth or self.denoise or self.samples)

    @property
    def trims(self) -> bool:
        """Whether open curves shrink. Not if they must pass through or meet at their ends."""
        return self.ends == "trim" and not (self.through or self.junctions)

    @property
    def merges(self) -> bool:
        """Whether doubled points count as one. Only the published scheme takes them as given."""
        extended = self.through or self.denoise or self.junctions or self.heights
        return self.rule != "paper" or bool(extended) or self.corner_angle is not None
