"""The outputs, each described once. Checks, greyed rows and messages all come from here."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..core.internal import RULES, Choice, options_of
from .options import ObjectOptions
from .wording import one_of, option_name, value_name

_REFINED = "Refined {splines} in {objects}, from {before:,} to {after}"


@dataclass(frozen=True, eq=False)
class Output:
    name: str
    help: str
    #: What the status bar says afterwards.
    summary: str = _REFINED

    #: The rules that it takes. The sidebar changes to the first if `prefers_own_rule`.
    rules: tuple[str, ...] = tuple(RULES)
    prefers_own_rule: bool = False
    #: The options that it takes, and the values of others that are true of it anyway.
    takes: tuple[str, ...] = tuple(name for name in options_of(ObjectOptions) if name != "tube")
    implied: Mapping[str, object] = field(default_factory=dict)
    #: How a sentence about an option that it lacks begins.
    lacks: str = "only the modifier has a"

    #: The types of object that it takes, unless it takes all.
    only_types: tuple[str, ...] = ()
    #: Whether it writes to the object's own data, or to the object. Those must then be local.
    edits_data: bool = False
    edits_object: bool = False
    #: Whether it takes the smooth half of a live pair.
    takes_live_curves: bool = False

    #: Whether Geometry Nodes compute the result, so that the core plans nothing.
    uses_nodes: bool = False
    #: Whether the points stay as they are, and only get handles.
    keeps_points: bool = False
    #: Whether each object gets a result of its own that follows it. That sees only its source, and
    #: all of it, and leaves shape keys to the source.
    follows_source: bool = False
    #: Whether the result keeps its options, and shows them in a panel of its own.
    has_own_panel: bool = False
    #: Whether the extension's handlers keep the result up to date.
    needs_handlers: bool = False

    def check(self, options: ObjectOptions) -> None:
        """Raise a ValueError that names what this output cannot do."""
        if options.rule not in self.rules:
            cure = f"Set {option_name('rule')} to {one_of(list(map(value_name, self.rules)))}"
            raise ValueError(f"{self.lacks} {value_name(options.rule)} rule. {cure}")
        lacking = [
            option_name(name)
            for name, option in options_of(options).items()
            if name not in self.takes
            and getattr(options, name) not in (option.default, self.implied.get(name))
        ]
        if lacking:
            cure = "Turn that off, or choose another output"
            raise ValueError(f"{self.lacks} {one_of(lacking)}. {cure}")


REPLACE = Output("replace", "Refine the curve itself", edits_data=True)
DUPLICATE = Output(
    "duplicate", "Refine a copy, and leave the original as it is", takes_live_curves=True
)
LIVE = Output(
    "live",
    "Make a copy that follows the original as you edit it",
    only_types=("CURVE",),
    follows_source=True,
    has_own_panel=True,
    needs_handlers=True,
)
MODIFIER = Output(
    "modifier",
    "Add a Geometry Nodes modifier, which also works without this extension",
    summary="Added the modifier to {objects}",
    rules=("stable", "arcs", "fair"),
    takes=("rule", "depth", "rho", "corner_angle", "corner_radius", "spacing", "tube"),
    implied={"curved": "points"},
    lacks="the modifier has no",
    edits_object=True,
    uses_nodes=True,
)
HANDLES = Output(
    "handles",
    "Make the curve a Bézier that stays smooth as you edit it",
    summary="Gave Supple handles to {splines}. Press Tab to edit",
    rules=("fair", "arcs"),
    prefers_own_rule=True,
    takes=("rule", "rho", "corner_angle", "curved", "heights", "max_distance"),
    implied={"interpolate": True, "spline_type": "bezier", "bank": 0.0},
    lacks="handles have no",
    only_types=("CURVE", "MESH"),
    edits_data=True,
    keeps_points=True,
    has_own_panel=True,
    needs_handlers=True,
)

#: Scripts may use an output's position, so a new one goes last.
OUTPUTS = {each.name: each for each in (REPLACE, DUPLICATE, LIVE, MODIFIER, HANDLES)}
OUTPUT = Choice(
    default=REPLACE.name,
    label="Output",
    help="Where the smooth curve goes",
    values={name: each.help for name, each in OUTPUTS.items()},
)
