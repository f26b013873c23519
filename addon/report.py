"""What a run changed and what it left, collected so that it is told once."""

from collections import Counter
from dataclasses import dataclass, field
from enum import Enum
from typing import Literal

from bpy.types import Object

#: What an operator returns.
Outcome = set[Literal["RUNNING_MODAL", "CANCELLED", "FINISHED", "PASS_THROUGH", "INTERFACE"]]


class Note(Enum):
    """A sentence, and the noun that it counts."""

    NOT_A_CURVE = "Left {} of another type", "object"
    STROKES = "Left {}. Set Output to Modifier", "Grease Pencil object"
    EMPTY = "Left {}", "empty curve"
    NO_EDGES = "Left {} with no loose or selected edges", "mesh object"
    LINKED = "Left {} that can only be duplicated", "linked or overridden object"
    ALREADY_LIVE = "Left {} with a live link", "object"
    LIVE_HAIR = "Left {}, as hair cannot be live. Set Output to Modifier", "hair object"
    LIVE_MESH = "Left {}, as edges cannot be live. Set Output to Modifier", "mesh object"
    NO_HANDLES = "Left {}, as only curve objects take handles", "hair or mesh object"
    BEZIER = "Left {} unchanged", "curved Bézier spline"
    TOO_SHORT = "Left {} with too few points", "spline"
    WEIGHTS = "Ignored the weights of {}", "NURBS spline"
    CONTROL_POINTS = "Took the control points of {}", "NURBS spline"
    NOT_BY_SHAPE = "Took {} without weights by control points, not by shape", "NURBS spline"
    KNOTS = "The modifier takes {} by the knots, and ignores the handles", "Bézier spline"
    PARTLY_POLY = "Turned {} into poly as a whole", "partly selected NURBS or Bézier spline"
    HAIR_ENDS = "Kept the ends of {}, so that roots stay attached", "hair object"
    ANIMATION = "Left out the animation of {} from the duplicate", "point value"
    UNBOUND = "Bind {} of the duplicate again", "Mesh Deform modifier"
    ARMATURE = "Turn on Apply on Spline in {} of the source", "Armature modifier"
    SOURCE_COPIED = "Gave {} unshared data, so that others keep their bevel or fill", "source"
    SOURCE_SURFACE = "Could not take the bevel or fill off {} with linked data", "source"
    SOURCE_RENDERS = "Could not hide {} from renders", "linked source"
    PATH_USERS = "Moved {} to the smooth curve", "path user"
    SET_CURVED = "Set Curved to Shape to follow {}, or to Points to smooth afresh", "spline"


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def sentence(error: Exception) -> str:
    return str(error)[:1].upper() + str(error)[1:]


@dataclass
class Report:
    #: The objects that hold the refined curves.
    results: list[Object] = field(default_factory=list)
    splines: int = 0
    points_before: int = 0
    points_after: int = 0
    output: str = "replace"
    notes: Counter[Note] = field(default_factory=Counter)

    @property
    def warns(self) -> bool:
        return bool(set(+self.notes) - {Note.CONTROL_POINTS, Note.PATH_USERS})

    def summary(self) -> str:
        if self.output == "modifier":
            return f"Added the modifier to {count(len(self.results), 'object')}"
        if self.output == "handles":
            return f"Gave Supple handles to {count(self.splines, 'spline')}. Press Tab to edit"
        return (
            f"Refined {count(self.splines, 'spline')} in {count(len(self.results), 'object')}, "
            f"from {self.points_before:,} to {count(self.points_after, 'point')}"
        )

    def remarks(self) -> list[str]:
        return [
            note.value[0].format(count(self.notes[note], note.value[1]))
            for note in Note
            if self.notes[note]
        ]


class NothingToRefine(ValueError):
    """The input is valid, but all of it has to be left as it is."""
