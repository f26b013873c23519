"""The options that only Blender has."""

import math
from dataclasses import dataclass
from typing import Literal

from ..core.internal import Choice, Flag, Number, Options, Switch

Curved = Literal["leave", "shape", "points"]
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
    bank: float | None = Number(
        default=None,
        label="Bank",
        help="How far the curve leans into its tightest bend. At 0 it stays level",
        unit="angle",
        most=math.pi / 2,
        switch=Switch("use_bank", _BANK, True, math.radians(15)),
    ).field()
    world: bool = Flag(
        default=False,
        label="World Space",
        help="Measure lengths and up in the scene, whatever the object's scale and rotation",
    ).field()
    tube: bool = Flag(
        default=False,
        label="Tube",
        help="Let the modifier make a tube of the curve. It takes over a round bevel",
    ).field()

    @property
    def needs_up(self) -> bool:
        """Whether the result depends on which way is up."""
        return self.heights or self.bank is not None
