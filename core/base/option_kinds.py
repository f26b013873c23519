"""The kinds of option. Each describes its values, and checks one."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from numbers import Integral, Real
from typing import Any, Literal, NamedTuple

import numpy as np

from .refusal import Refusal


@dataclass(frozen=True)
class Option(ABC):
    default: Any
    label: str
    help: str

    def field(self) -> Any:
        """A dataclass field with this description. The field's name is the option's."""
        return field(default=self.default, metadata={"option": self})

    @abstractmethod
    def checked(self, name: str, value: Any) -> Any:
        """The value as a plain Python type, or a TypeError or ValueError that names the option."""


def options_of(table: Any) -> dict[str, Option]:
    """The descriptions of a dataclass's fields, by name."""
    return {each.name: each.metadata["option"] for each in fields(table)}


class Flag(Option):
    def checked(self, name: str, value: Any) -> bool:
        if not isinstance(value, bool | np.bool_):
            raise TypeError(f"{name} must be True or False, not {value!r}")
        return bool(value)


@dataclass(frozen=True)
class Choice(Option):
    #: Each value's help. Files store a value's position, so new ones go last.
    values: Mapping[str, str]

    def checked(self, name: str, value: Any) -> str:
        """Capitals are allowed too, since Blender's operators and logs write choices that way."""
        if not isinstance(value, str) or value.lower() not in self.values:
            error = Refusal if isinstance(value, str) else TypeError
            raise error(f"{name} must be {' or '.join(map(repr, self.values))}, not {value!r}")
        return str(value).lower()


class Switch(NamedTuple):
    """How a panel shows an option that may be None: as a `control`, and a field for the number.

    The number counts while the control has the value `on`.
    """

    name: str
    control: Option
    on: bool | str
    #: What the field starts at.
    start: float


@dataclass(frozen=True)
class Number(Option):
    """A finite number from 0 to `most`. With a `switch` it may be None."""

    unit: Literal["count", "factor", "angle", "length"] = "factor"
    most: float = math.inf
    #: Where a slider stops.
    usually_most: float | None = None
    switch: Switch | None = None
    may_be_zero: bool = True

    def checked(self, name: str, value: Any) -> float | None:
        if value is None and self.switch:
            return None
        whole = self.unit == "count"
        kind: type = Integral if whole else Real
        if not issubclass(type(value), kind) or isinstance(value, bool):
            raise TypeError(self._refusal(name, value))
        # A narrow NumPy scalar would overflow in 2**depth, or round the clamp.
        number = int(value) if whole else float(value)
        # Blender keeps 180° in single precision, where it is a little more than π.
        if not (
            0 <= number <= self.most + 1e-6 and number < math.inf and (number or self.may_be_zero)
        ):
            raise Refusal(self._refusal(name, value))
        return number

    def _refusal(self, name: str, value: object) -> str:
        allowed = {
            "count": f"a whole number from 0 to {self.most}",
            "factor": "a finite number, 0 or more",
            "length": f"a finite length, {'0 or more' if self.may_be_zero else 'more than 0'}",
            "angle": f"an angle in radians from 0 to {'pi' if self.most > 3 else 'pi/2'}",
        }[self.unit]
        return f"{name} must be {'None or ' if self.switch else ''}{allowed}, not {value!r}"
