"""What every output has in common."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Collection, Container, Mapping, Sequence
from typing import ClassVar

from bpy.types import ID, Object

from ...core.internal import RULES, Refusal, options_of
from ..blend.rollback import Changes
from ..options import ObjectOptions
from ..report import Note, Report
from ..wording import one_of, option_name, value_name
from .parts import Parts
from .planning import plan_objects


class Output(ABC):
    """The class describes an output to the panels, and prepares a run. An instance writes.

    All instances are made before any writes, and whatever cannot be done is refused by then.
    """

    name: ClassVar[str]
    help: ClassVar[str]
    #: What the status bar says afterwards.
    headline: ClassVar[str] = "Refined {splines} in {objects}, from {before:,} to {after}"
    #: The rules and the options that it takes, and the values of others that are true of it anyway.
    rules: ClassVar[tuple[str, ...]] = tuple(RULES)
    takes: ClassVar[tuple[str, ...]] = tuple(
        name for name in options_of(ObjectOptions) if name != "tube"
    )
    implied: ClassVar[Mapping[str, object]] = {}
    #: How a sentence about an option that it lacks begins.
    lacks: ClassVar[str] = "only the modifier has a"
    #: Whether the points stay as they are, and only get handles.
    keeps_points: ClassVar[bool] = False
    #: Whether each object gets a result of its own that follows all of it.
    follows_source: ClassVar[bool] = False
    #: Whether the result keeps its options in a panel of its own, and handlers keep it up to date.
    has_own_panel: ClassVar[bool] = False

    def __init__(self, objects: list[Object], options: ObjectOptions) -> None:
        self.objects = objects
        self.options = options
        self.notes: Counter[Note] = Counter()

    @classmethod
    def check(cls, options: ObjectOptions) -> None:
        """Raise a Refusal that names what this output cannot do."""
        if options.rule not in cls.rules:
            cure = f"Set {option_name('rule')} to {one_of(list(map(value_name, cls.rules)))}"
            raise Refusal(f"{cls.lacks} {value_name(options.rule)} rule. {cure}")
        lacking = [
            option_name(name)
            for name, option in options_of(options).items()
            if name not in cls.takes
            and getattr(options, name) not in (option.default, cls.implied.get(name))
        ]
        if lacking:
            cure = "Turn that off, or choose another output"
            raise Refusal(f"{cls.lacks} {one_of(lacking)}. {cure}")

    @classmethod
    def types_among(cls, types: Collection[str]) -> Collection[str]:
        """The types of object that count, given those that the caller has asked for."""
        return types

    @classmethod
    def reason_to_leave(cls, obj: Object) -> Note | None:
        """Why this kind of object cannot have this output, if it cannot."""
        return None

    @classmethod
    def can_write_to(cls, obj: Object) -> bool:
        """Whether all that it would change of this object is local to the file."""
        return True

    @classmethod
    def needs_object_mode(cls, options: ObjectOptions) -> bool:
        return True

    @classmethod
    def read(
        cls, objects: Sequence[Object], options: ObjectOptions, edited: Container[ID]
    ) -> Parts:
        """Of the `edited` data only the selection counts. This changes nothing."""
        return plan_objects(objects, options, edited)

    @classmethod
    @abstractmethod
    def prepare(
        cls, objects: list[Object], options: ObjectOptions, edited: Container[ID], report: Report
    ) -> list["Output"]:
        """Read, compute and check. Returns the instances that will write, if there is any work."""

    @abstractmethod
    def write(self, changes: Changes) -> list[Object]:
        """Return the object that holds the result for each of `objects`."""
