"""What a run changed and what it left, collected so that it is told once."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from enum import Enum
from typing import Literal

import bpy
from bpy.types import Object

from ..core.internal import Refusal
from .wording import worded

#: What an operator returns.
Outcome = set[Literal["RUNNING_MODAL", "CANCELLED", "FINISHED", "PASS_THROUGH", "INTERFACE"]]

_SINGLE_USER = "To suit {its} own scale, use Object > Relations > Make Single User first"
_USE_MODIFIER = "If it has changed, undo, and {output:modifier}"
_FAR = "Moved {} by over 1% of {its} size"
_HANDLES = "For a Bézier that stays smooth as you edit it, {output:handles}"
_FOUND = {
    "none": "no noise",
    "pixels": "the stairs of pixels",
    "recording": "the jitter of a recording",
    "hand": "the tremor of a hand",
}


class Note(Enum):
    """A sentence, and the noun that it counts."""

    NOT_A_CURVE = "Left {} of another type", "object"
    TEXT = "Left {}. Convert text first, with Object > Convert > Curve", "text object"
    NO_STROKES = "Left {} with no strokes on a visible, unlocked layer", "Grease Pencil object"
    LOCKED_MATERIAL = "Left {} whose material is locked or hidden", "stroke"
    EMPTY = "Left {}", "empty curve"
    NO_EDGES = "Left {} with no loose or selected edges", "mesh object"
    LINKED = "Left {} that can only be duplicated", "linked or overridden object"
    ALREADY_LIVE = "Left {} with a live link", "object"
    PROFILE = "Left {} in use as a bevel or taper. To refine one, name it with --object", "curve"
    LIVE_HAIR = "Left {}, as hair cannot be live. {Output:modifier}", "hair object"
    LIVE_MESH = "Left {}, as edges cannot be live. {Output:modifier}", "mesh object"
    LIVE_STROKES = "Left {}, as strokes cannot be live. {Output:modifier}", "drawing"
    NO_HANDLES = "Left {}, as only curve objects and mesh edges take handles", "object"
    BEZIER = "Left {} unchanged", "curved Bézier spline"
    TOO_SHORT = "Left {} with too few points", "spline"
    WEIGHTS = "Ignored the weights of {}", "NURBS spline"
    CONTROL_POINTS = "The curve runs along the control points of {}", "NURBS spline"
    SAME_SHAPE = f"Kept the look of {{}} as a poly curve. {_HANDLES}", "spline"
    COLLAPSED = "A length that is too large took the shape out of {}. Lower {lengths}", "spline"
    CROSSED = "The outline of {} now crosses itself. {Apart:on}", "filled curve"
    LOOPS = "The upright loops of {} have kinks. {Heights:off} for those", "spline"
    SHARED = f"Shaped {{}} for another object with the same data. {_SINGLE_USER}", "object"
    MODIFIERS = f"The look of {{}} may depend on the number of points. {_USE_MODIFIER}", "modifier"
    NOT_BANKED = "Left out Bank on {}, as only 3D curve objects can lean", "object"
    KNOTS = "The modifier takes {} by the knots, and ignores the handles", "Bézier spline"
    PARTLY_POLY = "Turned {} into poly as a whole", "partly selected NURBS or Bézier spline"
    PARTLY_STRAIGHT = "Made the rest of {} straight", "partly selected NURBS spline"
    HAIR_ENDS = "Kept the ends of {}, so that roots stay attached", "hair object"
    ANIMATION = "Left out the animation of {} from the duplicate", "point value"
    UNBOUND = "Bind {} of the duplicate again", "Mesh Deform modifier"
    ARMATURE = "Turn on Apply on Spline in {} of the source", "Armature modifier"
    SOURCE_COPIED = "Gave {} unshared data, so that others keep their bevel or fill", "source"
    SOURCE_SURFACE = "Could not take the bevel or fill off {} with linked data", "source"
    SOURCE_RENDERS = "Could not hide {} from renders", "linked source"
    MOVED_FAR = "Moved {} a long way. To keep the shape, undo, and {curved:shape}", "spline"
    BEVEL_TAKEN = "The modifier's tube took over the bevel and material of {}", "curve"
    JOINED = "Joined {} to others", "spline"
    CLOSED = "Left {} with no ends to hang from", "closed spline"
    UNCHANGED = (
        "Found nothing to remove from {}. For fewer points, give a larger {tolerance}",
        "spline",
    )
    SPIKES = "Dropped {}", "spike"
    FAR_AS_NOISE = _FAR + ". If {its} detail was meant, {noise:none}", "spline"
    FAR_AS_BEND = _FAR + ". To keep a polygon, give a small {corner_angle}", "spline"
    FOLLOWS = "Gave {} a constraint to the original, whose NLA strips cannot be copied", "object"
    KEYED_RADIUS = "The tube of {} keeps its greatest radius, whatever the shape keys do", "curve"
    PATH_USERS = "Moved {} to the smooth curve", "path user"
    SET_CURVED = "{Curved:shape} to follow {}, or {curved:points} to smooth afresh", "spline"


_HARMLESS = {
    Note.BEVEL_TAKEN,
    Note.CONTROL_POINTS,
    Note.JOINED,
    Note.PATH_USERS,
    Note.SAME_SHAPE,
    Note.SPIKES,
    Note.UNCHANGED,
}


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def quoted(names: Iterable[str]) -> str:
    return ", ".join(f"'{name}'" for name in names)


def as_length(length: float, digits: int = 2) -> str:
    """In the scene's units."""
    units = bpy.context.scene.unit_settings
    if units.system == "NONE":
        return f"{length:.{digits}g}"
    metres = float(f"{length * units.scale_length:.{digits}g}")
    return str(bpy.utils.units.to_string(units.system, "LENGTH", metres, precision=3))


def sentence(error: Exception) -> str:
    return str(error)[:1].upper() + str(error)[1:]


@dataclass
class Report:
    #: The objects that hold the refined curves.
    results: list[Object] = field(default_factory=list)
    splines: int = 0
    points_before: int = 0
    points_after: int = 0
    #: The first sentence. It may have the placeholders that `summary` fills in.
    headline: str = ""
    #: The labels of the lengths that were set.
    lengths: str = ""
    #: With Clean Up: the greatest distance between the input and the result, either way.
    moved: float | None = None
    #: The number of splines on which each kind of noise was detected.
    noise: Counter[str] = field(default_factory=Counter)
    notes: Counter[Note] = field(default_factory=Counter)
    #: Sentences that count nothing.
    infos: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def warns(self) -> bool:
        return bool(self.warnings or set(+self.notes) - _HARMLESS)

    def text(self) -> str:
        """All that the user is told."""
        return ". ".join(filter(None, [self.summary(), *self.remarks()]))

    def summary(self) -> str:
        noun = "stroke" if all(obj.type == "GREASEPENCIL" for obj in self.results) else "spline"
        text = self.headline.format(
            splines=count(self.splines, noun),
            objects=count(len(self.results), "object"),
            before=self.points_before,
            after=count(self.points_after, "point"),
        )
        if self.moved is not None:
            text += f"; moved by at most {as_length(self.moved)}"
        found = [
            _FOUND[kind] + (f" on {number:,}" if len(self.noise) > 1 else "")
            for kind, number in self.noise.most_common()
        ]
        return f"{text}. Found {', '.join(found)}" if found else text

    def remarks(self) -> list[str]:
        counted = [self._remark(note) for note in Note if self.notes[note]]
        return [*counted, *self.infos, *self.warnings]

    def _remark(self, note: Note) -> str:
        (text, noun), number = note.value, self.notes[note]
        its = "its" if number == 1 else "their"
        return worded(text, count(number, noun), lengths=self.lengths, its=its)


class NothingToRefine(Refusal):
    """The input is valid, but all of it has to be left as it is."""


@contextmanager
def naming(*objects: Object, verb: str = "refine") -> Iterator[None]:
    """Say in a refusal which objects it is about."""
    try:
        yield
    except Refusal as error:
        others = f" and {count(len(objects) - 1, 'other object')}" if len(objects) > 1 else ""
        raise Refusal(f"Cannot {verb} '{objects[0].name}'{others}: {error}") from None
