"""What refining a curve and refining hair have in common."""

from abc import ABC, abstractmethod
from collections import Counter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import Bools, group_sums
from ...core.batch import Batch
from ...core.options import Options
from ...core.rule.plan import make_plan
from ...core.rule.refine import Advance, refine
from ...core.sample.trace import Trace
from ..blend.rollback import Changes
from ..report import Note


class Geometry(ABC):
    """One data-block on its way through the core: read, `prepare`, `compute`, then `write`.

    Reading is the constructor's job, and nothing before `write` changes the scene.
    """

    batch: Batch
    #: Per point.
    selected: Bools
    #: Per spline: Bézier splines that stay as they are, and NURBS with weights other than 1.
    curved: Bools
    weighted: Bools

    def __init__(self) -> None:
        self.notes: Counter[Note] = Counter()

    def prepare(self, options: Options, selection_only: bool = False) -> None:
        """Decide what is refined and how large the result is."""
        batch = self.batch
        batch.check_coordinates("spline")
        wanted = self.selected if selection_only else np.ones_like(self.selected)
        self.plan = make_plan(batch, options, wanted & ~batch.per_point(self.curved))
        self.refined = self.plan.outline.refined
        self.size = int(self.plan.offsets[-1])

        asked = np.ones_like(self.refined)
        if selection_only:
            asked = group_sums(batch.edges_between(wanted), batch.offsets) > 0
        if options.depth > 0:
            self._note(Note.BEZIER, asked & self.curved)
            self._note(Note.TOO_SHORT, asked & ~self.curved & ~self.refined)
            self._note(Note.WEIGHTS, self.refined & self.weighted)

    def compute(self, advance: Advance | None = None) -> None:
        self._trace = Trace(self.plan) if self._has_point_values() else None
        self._carry_over(refine(self.plan, self._trace, advance, np.float32))

    @property
    def trace(self) -> Trace:
        """Tracing is half as much work again, so a bare curve is only traced if a hook asks."""
        if self._trace is None:
            self._trace = Trace(self.plan)
            refine(self.plan, self._trace)
        return self._trace

    def match(self, index: int, exact: bool) -> int | None:
        """The new index of an old point. With `exact`, None unless that very point survives."""
        matches, same = self.trace.matches(np.array([index]))
        return int(matches[0]) if same[0] or not exact else None

    @abstractmethod
    def write(self, obj: Any, changes: Changes) -> None:
        """Write the result to the data of `obj`: the data that was read, or a copy of it."""

    @abstractmethod
    def restore(self, obj: Any, backup: Any) -> None:
        """Take back what `write` did, given a copy of the data from before."""

    @abstractmethod
    def move_path(self, path: str, exact: bool) -> str | None:
        """What a data path becomes: itself if it names no point, None if the point is gone."""

    @abstractmethod
    def _has_point_values(self) -> bool:
        """Whether `_carry_over` needs the trace."""

    @abstractmethod
    def _carry_over(self, points: NDArray) -> None:
        """Keep the new points, and work out all that goes with them."""

    def _note(self, note: Note, splines: Bools) -> None:
        if splines.any():
            self.notes[note] += int(splines.sum())
