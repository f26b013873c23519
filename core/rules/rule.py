"""What a rule is given, and what it says about itself."""

from collections.abc import Callable
from dataclasses import dataclass

from ..base.arrays import Floats
from ..base.tape import Tape
from .line import Line

#: Per edge, (rows, columns) each: the vector from its start to its first handle, and from its
#: second handle to its end.
Handles = tuple[Floats, Floats]


@dataclass(frozen=True)
class Settings:
    """The options that a rule itself looks at."""

    depth: int
    rho: float
    #: Whether the result must contain every input point.
    interpolate: bool
    exact: bool
    #: Whether the tape's last row is the distance along the input.
    carries_distance: bool = False


@dataclass(frozen=True)
class Rule:
    #: Its tooltip.
    help: str
    #: Refines the stretches of a tape, whose ends are pinned. The second argument has the headings
    #: of their starts and then of their ends, (rows, 2 × stretches), with zeros for none. A rule
    #: need not heed them, since its end edges are bent to them afterwards.
    refine: Callable[[Tape, Floats | None, Settings], Tape]
    #: Which of `RULE_OPTIONS` it uses.
    takes: frozenset[str]
    #: How many input points away a point still has an effect on the curve.
    reach: int
    #: Only for a rule that passes through every point: one cubic per edge, for Supple handles.
    handles: Callable[[Line, Settings], Handles] | None = None
    #: Whether those cubics are its very curve, so that a Bézier needs no fitting.
    is_cubic: bool = False
    #: Whether it also gets the headings beside fillets and curved input, or only those at joins.
    takes_all_headings: bool = True
    #: Whether it takes doubled points as they come, as long as no other option needs them merged.
    keeps_doubled: bool = False

    @property
    def has_handles(self) -> bool:
        return self.handles is not None


#: The options that only some rules use.
RULE_OPTIONS = frozenset({"rho", "ends", "interpolate", "exact"})
