"""A part is one geometry of an object, as it was read, with what is to become of it."""

from abc import ABC, abstractmethod
from collections import Counter

from bpy.types import Object

from ...core.internal import (
    KINDS,
    Advance,
    Bools,
    Plan,
    Result,
    is_smooth_already,
    measure_movement,
)
from ..geometry.base import Geometry, NewGeometry
from ..options import ObjectOptions
from ..report import Note, Report


class Part(ABC):
    """An object has one, or for Grease Pencil one per drawing."""

    def __init__(self, geometry: Geometry, size: int, changed: Bools) -> None:
        self.geometry = geometry
        #: The number of new points: exact by depth, and otherwise an estimate.
        self.size = size
        #: Per spline: whether it changes.
        self.changed = changed

    def notes(self, options: ObjectOptions) -> Counter[Note]:
        """What the user should know about how the splines are taken."""
        return Counter()

    def asks_for_work(self) -> bool:
        """Whether two neighbouring points are selected."""
        return bool(self.geometry.batch.edges_between(self.geometry.chosen).any())

    def is_smooth_already(self) -> bool:
        """Whether the result would only be the same shape with more points."""
        return False

    @abstractmethod
    def compute(self, advance: Advance, report: Report) -> NewGeometry:
        """All that is to be written. The report gets what the user may not have meant."""

    @abstractmethod
    def preview(self) -> Result:
        """The new points, as they will look."""


Parts = dict[Object, list[Part]]


class PlannedPart(Part):
    def __init__(self, geometry: Geometry, plan: Plan) -> None:
        super().__init__(geometry, plan.size, plan.refined)
        self._plan = plan

    def notes(self, options: ObjectOptions) -> Counter[Note]:
        return self.geometry.notes(options, self._plan)

    def asks_for_work(self) -> bool:
        """A lone corner that gets rounded does so too."""
        return (
            bool(self._plan.options.corner_radius and self.changed.any()) or super().asks_for_work()
        )

    def is_smooth_already(self) -> bool:
        """A NURBS becomes a poly curve, which is a change even if it looks the same."""
        return not (self.geometry.is_nurbs & self.changed).any() and is_smooth_already(self._plan)

    def compute(self, advance: Advance, report: Report) -> NewGeometry:
        new: NewGeometry = self.geometry.compute(self._plan, advance)
        _report_cleaning(self._plan, new.result, report)
        report.notes += self.geometry.faults(self._plan, new.result)
        return new

    def preview(self) -> Result:
        return self._plan.result


def _report_cleaning(plan: Plan, result: Result, report: Report) -> None:
    if not plan.findings:
        return
    movement = measure_movement(plan, result)
    options = plan.options
    report.moved = max(report.moved or 0.0, float(movement.distance.max()))
    report.notes[Note.SPIKES] += plan.findings.spikes
    if movement.is_none.all():
        report.notes[Note.UNCHANGED] += int(plan.refined.sum())
    if options.noise == "detect":
        report.noise.update(KINDS[kind] for kind in plan.findings.noise.kind[plan.refined])
        # Whoever gives a length has asked for a move of that size.
        if not (options.denoise or options.tolerance or options.spacing or options.corner_radius):
            is_noisy = plan.findings.noise.height > 0
            report.notes[Note.FAR_AS_NOISE] += int((movement.is_far & is_noisy).sum())
            report.notes[Note.FAR_AS_BEND] += int((movement.is_far & ~is_noisy).sum())
