"""The options of a subdivision, their defaults and their checks."""

import math
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Literal, get_args

import numpy as np

Rule = Literal["stable", "paper"]
Ends = Literal["keep", "trim"]

MAX_DEPTH = 12


@dataclass(frozen=True)
class Options:
    """How to subdivide. `subdivide` describes each field."""

    depth: int = 4
    rho: float = 2.0
    rule: Rule = "stable"
    ends: Ends = "keep"
    corner_angle: float | None = None
    interpolate: bool = False

    def __post_init__(self) -> None:
        _check_number("depth", self.depth, Integral, MAX_DEPTH, "a whole number from 0 to 12")
        _check_number("rho", self.rho, Real, math.inf, "a finite number, 0 or more")
        check_choice("rule", self.rule, get_args(Rule))
        check_choice("ends", self.ends, get_args(Ends))
        if self.corner_angle is not None:
            # Blender keeps 180° in single precision, where it is a little more than π.
            limit = math.pi + 1e-6
            allowed = "None or an angle in radians from 0 to pi"
            _check_number("corner_angle", self.corner_angle, Real, limit, allowed)
        if not isinstance(self.interpolate, bool | np.bool_):
            raise TypeError(f"interpolate must be True or False, not {self.interpolate!r}")
        # A narrow NumPy scalar would overflow in 2**depth, or round the clamp.
        object.__setattr__(self, "depth", int(self.depth))
        object.__setattr__(self, "rho", float(self.rho))

    @property
    def trims(self) -> bool:
        """Whether open curves shrink. A curve through every point has to keep its ends."""
        return self.ends == "trim" and self.depth > 0 and not self.interpolate

    @property
    def merges(self) -> bool:
        """Whether doubled points count as one. Only the published scheme takes them as given."""
        return self.rule == "stable" or self.interpolate or self.corner_angle is not None


def check_choice(name: str, value: object, choices: tuple[str, ...]) -> None:
    if not isinstance(value, str) or value not in choices:
        error = ValueError if isinstance(value, str) else TypeError
        raise error(f"{name} must be {' or '.join(map(repr, choices))}, not {value!r}")


def _check_number(name: str, value: float, kind: type, most: float, allowed: str) -> None:
    message = f"{name} must be {allowed}, not {value!r}"
    if not isinstance(value, kind) or isinstance(value, bool):
        raise TypeError(message)
    if not (0 <= value <= most and value < math.inf):
        raise ValueError(message)
