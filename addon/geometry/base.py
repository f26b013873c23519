"""What curves, hair and mesh edges have in common."""

import math
from abc import ABC, abstractmethod
from collections import Counter
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import Bools, Floats, Ints, group_sums
from ...core.batch import Batch
from ...core.prepare.junctions import SAME_SINGLE_POINT, Junctions, find_junctions
from ...core.prepare.nurbs import Nurbs
from ...core.prepare.shapes import Beziers
from ...core.prepare.stage import Extras
from ...core.rule.plan import make_plan
from ...core.rule.refine import Advance
from ...core.sample.result import Result, Watched, compute, expected_size
from ...core.sample.trace import Trace
from ..blend.rollback import Changes
from ..options import Curved, ObjectOptions
from ..report import Note

# How much of a radius, over the largest, and of a tilt, in radians, a tolerance may lose.
RADIUS_ERROR, TILT_ERROR = 0.01, 0.02


class Geometry(ABC):
    """One data-block on its way through the core: read, `prepare`, `compute`, then `write`.

    Reading is the constructor's job, and nothing before `write` changes the scene.
    """

    def __init__(self, batch: Batch) -> None:
        self.batch = batch
        self.notes: Counter[Note] = Counter()
        #: Per point.
        self.selected: Bools = np.ones(len(batch.points), dtype=bool)
        self.radius: NDArray | None = None
        self.tilt: NDArray | None = None
        #: Per Bézier point, and meaningless for others: the left and right handles.
        self.handles: Floats | None = None
        #: Per spline: Béziers, those that are not just polylines, NURBS, and those with weights.
        none = np.zeros(len(batch.sizes), dtype=bool)
        self.is_bezier = self.curved = self.is_nurbs = self.weighted = none

    def prepare(
        self,
        options: ObjectOptions,
        selection_only: bool = False,
        junctions: Junctions | None = None,
    ) -> None:
        """Decide what is refined and how large the result is."""
        batch = self.batch
        chosen = self.selected if selection_only else np.ones_like(self.selected)
        asked = np.ones_like(self.curved)
        if selection_only:
            asked = group_sums(batch.edges_between(chosen), batch.offsets) > 0
        if options.junctions and not junctions:
            junctions = find_junctions(batch, SAME_SINGLE_POINT)

        extras = self._extras(options.curved, chosen, asked)
        self.plan = make_plan(batch, options, replace(extras, junctions=junctions))
        self.refined = self.plan.outline.refined
        #: An estimate until `compute`, unless the result is by depth.
        self.size = expected_size(self.plan)
        self._selection_only = selection_only
        if options.acts:
            self._note_kinds(options.curved, asked)

    def _extras(self, curved: Curved, chosen: Bools, asked: Bools) -> Extras:
        """A curved spline turns into poly as a whole, so what is not smoothed follows its shape."""
        batch = self.batch
        if curved == "shape" and self.curved.any():
            # In text, the H is as much a finished shape as the O beside it.
            self.curved = self.is_bezier
        on_curved = batch.per_point(self.curved)
        if curved == "leave":
            return Extras(chosen & ~on_curved, self.radius)
        followed = on_curved if curved == "shape" else on_curved & ~batch.edges_between(chosen)
        beziers = nurbs = None
        if followed.any():
            self._check(self.handles)
            beziers = Beziers(followed, *self.handles)
        by_weights = self.weighted & (curved == "shape")
        if by_weights.any():
            nurbs = self._nurbs()
            self._check(nurbs.weights)
            nurbs = replace(nurbs, orders=nurbs.orders * by_weights)
        whole = batch.per_point(asked & (self.curved | by_weights))
        return Extras(chosen | whole, self.radius, beziers, nurbs)

    def _note_kinds(self, curved: Curved, asked: Bools) -> None:
        left = self.curved & asked & (curved == "leave")
        unweighed = self.refined & self.weighted & (curved == "leave")
        self._note(Note.BEZIER, left)
        self._note(Note.TOO_SHORT, asked & ~left & ~self.refined)
        self._note(Note.WEIGHTS, unweighed)
        self._note(Note.SET_CURVED, left | unweighed)
        plain = self.refined & self.is_nurbs & ~self.weighted
        self._note(Note.NOT_BY_SHAPE if curved == "shape" else Note.CONTROL_POINTS, plain)

    @staticmethod
    def _check(values: Floats) -> None:
        if not np.isfinite(values).all():
            raise ValueError("handles and weights must be finite, but one is NaN or infinite")

    def compute(self, advance: Advance | None = None, sizes: Ints | None = None) -> None:
        """With `sizes`, each spline gets that many points, whatever the options would give."""
        watched = [Watched(self.tilt, TILT_ERROR, math.tau)] if self.tilt is not None else []
        if self.radius is not None:
            watched.append(Watched(self.radius, RADIUS_ERROR * abs(self.radius).max(initial=0)))
        # Tracing by depth is half as much work again, so a bare curve waits for a hook to ask.
        traced = self._has_point_values() or self.plan.options.samples or sizes is not None
        result = compute(self.plan, traced, advance, np.float32, watched, sizes)
        self._trace = result.trace
        #: Where each spline starts in the result, followed by the total.
        self.offsets = result.offsets
        self.size = int(self.offsets[-1])
        self._carry_over(result)

    @property
    def trace(self) -> Trace:
        self._trace = self._trace or compute(self.plan, traced=True).trace
        assert self._trace
        return self._trace

    def match(self, index: int, exact: bool) -> int | None:
        """The new index of an old point. With `exact`, None unless that very point survives."""
        matches, same = self.trace.matches(np.array([index]))
        return int(matches[0]) if same[0] or not exact else None

    @abstractmethod
    def write(self, obj: Any, changes: Changes) -> None:
        """Write the result to the data of `obj`: the data that was read, or a copy of it."""

    def restore(self, obj: Any, backup: Any) -> None:
        """Take back what `write` did, given a copy of the data from before."""
        raise NotImplementedError

    def move_path(self, path: str, exact: bool) -> str | None:
        """What a data path becomes: itself if it names no point, None if the point is gone."""
        return path

    def _nurbs(self) -> Nurbs:
        raise NotImplementedError

    def _has_point_values(self) -> bool:
        """Whether `_carry_over` needs the trace."""
        return False

    @abstractmethod
    def _carry_over(self, result: Result) -> None:
        """Keep the new points, and work out all that goes with them."""

    def _note(self, note: Note, splines: Bools) -> None:
        if splines.any():
            self.notes[note] += int(splines.sum())
