"""What curves, hair, strokes and mesh edges have in common."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any, Generic, Literal, TypeVar

import numpy as np
from bpy.types import ID, Object
from mathutils import Matrix
from numpy.typing import NDArray

from ...core.internal import (
    Advance,
    Batch,
    BezierConversion,
    Beziers,
    Bools,
    Extras,
    Floats,
    Ints,
    Nurbs,
    Plan,
    Refusal,
    Request,
    Result,
    TooManyOverlaps,
    Trace,
    adds_crossings,
    count_collapsed,
    upright_loops,
    would_move_far,
)
from ..blend.animation import animated_paths
from ..blend.dependents import Dependents
from ..blend.rollback import Changes
from ..blend.transforms import world_matrix
from ..options import Curved, ObjectOptions
from ..report import Note

#: Which points are refined.
Scope = Literal["all", "selected"]


New = TypeVar("New", bound="NewGeometry", covariant=True)


class Geometry(ABC, Generic[New]):
    """One data-block as it was read. `request` and `compute` lead to its `NewGeometry`."""

    #: Whether open curves may be trimmed.
    trims = True
    #: Whether it can lean, whether it is a 2D curve, and whether that has a fill.
    banks, is_2d, is_filled = True, False, False
    #: Of a drawing that is not the current one.
    frame: int | None = None
    #: The edges that Blender draws for each segment of a Bézier.
    resolution = 12

    def __init__(self, batch: Batch, scope: Scope = "all", selected: Bools | None = None) -> None:
        self.batch = batch
        #: Whether only the `chosen` points are refined.
        self.partial = scope == "selected"
        self.chosen = selected if self.partial else np.ones(len(batch.points), dtype=bool)
        #: Per point. The left and right handles are meaningless but on a Bézier.
        self.radius: NDArray | None = None
        self.tilt: NDArray | None = None
        self.handles: Floats | None = None
        #: Per point: whether something hangs on it, and whether it is animated.
        self.anchored: Bools | None = None
        self.animated: Bools | None = None
        #: Per spline: Béziers, those that are not just polylines, NURBS, and those with weights.
        none = np.zeros(len(batch.sizes), dtype=bool)
        self.is_bezier = self.curved = self.is_nurbs = self.weighted = none
        #: Per spline: Béziers with a handle that Blender does not place by itself.
        self.has_own_handles = none

    def matrix(self, obj: Object) -> Matrix:
        """Where its points are in the world, as part of this object."""
        return world_matrix(obj)

    def find_anchors(self, data: ID, dependents: Dependents) -> None:
        """Flag the points that a hook, a child, a key or a driver needs."""
        animated = self._points_named(animated_paths(data))
        read = self._points_named(target.data_path for target in dependents.targets)
        anchored = animated | read | self._points_held(dependents)
        if anchored.any():
            self.anchored, self.animated = anchored, animated

    def _points_named(self, paths: Iterable[str]) -> Bools:
        indices = [index for index in map(self._point_in, paths) if index is not None]
        return np.isin(np.arange(len(self.batch.points)), indices)

    def _point_in(self, path: str) -> int | None:
        """The index of the point that a data path names, if it names one."""
        return None

    def _points_held(self, dependents: Dependents) -> Bools:
        """Those that hooks and children need."""
        return np.zeros(len(self.batch.points), dtype=bool)

    def join_loose_ends(self, curved: Curved) -> None:  # noqa: B027
        """Make one spline of those that meet end to end, if this kind of data allows it."""

    def request(
        self,
        options: ObjectOptions,
        matrix: Floats,
        to_shaping: Floats | None,
        corners: Floats | None,
    ) -> Request:
        """What the core needs to plan it."""
        if self.partial or not self.trims:
            options = replace(options, ends="keep")
        if self.is_2d:
            options = replace(options, heights=False)
        extras = replace(self._extras(options), radius=self.radius, tilt=self.tilt)
        extras = replace(extras, anchored=self.anchored, animated=self.animated)
        bank = options.bank if self.banks and not self.is_2d else None
        extras = replace(
            extras, corners=corners, bank=bank, to_shared=matrix, to_shaping=to_shaping
        )
        return Request(self.batch, options, replace(extras, resolution=self.resolution))

    def notes(self, options: ObjectOptions, plan: Plan) -> Counter[Note]:
        """What the user should know about how the splines are taken."""
        if not options.changes_points:
            return Counter()
        asked = self._asked()
        leaves = options.curved == "leave"
        left = self.curved & asked & leaves
        unweighed = plan.refined & self.weighted & leaves
        by_points = self.is_nurbs & ~self.weighted & ~self._followed_nurbs(options)
        same = options.curved == "shape" and not (
            options.makes_bezier or options.denoise or options.clean
        )
        splines = {
            Note.SAME_SHAPE: plan.refined & (self.curved | self.weighted) & same,
            Note.BEZIER: left,
            Note.TOO_SHORT: asked & ~left & ~plan.refined,
            Note.WEIGHTS: unweighed,
            Note.SET_CURVED: left | unweighed,
            Note.CONTROL_POINTS: plan.refined & by_points,
        }
        notes = Counter({note: int(flags.sum()) for note, flags in splines.items()})
        # A 2D curve is level anyway.
        unheeded = options.bank if self.is_2d else options.bank is not None and not self.banks
        notes[Note.NOT_BANKED] = int(bool(unheeded))
        return notes

    def faults(self, plan: Plan, result: Result) -> Counter[Note]:
        """What the user may not have meant to happen."""
        faults = Counter({Note.COLLAPSED: count_collapsed(plan, result)})
        if plan.options.heights:
            loops = upright_loops(plan.outline)
            # Where a recording turns back, the noise in its heights looks like a loop.
            if plan.findings:
                loops &= ~plan.findings.is_recording
            faults[Note.LOOPS] = int(loops.sum())
        if self.is_filled and not plan.options.apart:
            with suppress(TooManyOverlaps):  # Its fill was in disorder before.
                faults[Note.CROSSED] = int(adds_crossings(plan, result))
        return faults

    def compute(self, plan: Plan, advance: Advance | None = None, sizes: Ints | None = None) -> New:
        """With `sizes`, each spline gets that many points, whatever the options would give."""
        return self.carry_over(plan.compute(self._has_values(), advance, np.float32, sizes))

    def shapes(self) -> Extras:
        """What makes the line that Blender draws differ from the polygon."""
        on_bezier = self.batch.per_point(self.is_bezier)
        beziers = None if self.handles is None else Beziers(on_bezier, *self.handles)
        return Extras(
            beziers=beziers, nurbs=self._nurbs(self.is_nurbs) if self.is_nurbs.any() else None
        )

    def conversion(self, options: ObjectOptions) -> BezierConversion:
        """Make Béziers of the splines whose chosen points are to get handles."""
        shapes = self._extras(options) if options.curved == "shape" else Extras()
        if shapes.beziers:
            asked = self.batch.per_point(self._asked() & self.curved)
            shapes = replace(shapes, beziers=replace(shapes.beziers, followed=asked))
        if shapes.nurbs:
            orders = shapes.nurbs.orders * self._asked()
            shapes = replace(shapes, nurbs=replace(shapes.nurbs, orders=orders))
        converted = self.batch.any(self.chosen) & ~self.is_bezier
        return BezierConversion(self.batch, options, converted, shapes, self._asked())

    def losing_their_shape(self, options: ObjectOptions) -> Bools:
        """The splines that were shaped by hand, and that the rule's handles would move far."""
        by_points = options.curved != "shape"
        # The points of a NURBS with weights lie far from its curve.
        losing: Bools = self.weighted & self._asked() & by_points
        if (at_risk := self.has_own_handles & self.curved & by_points).any():
            followed = self.batch.per_point(at_risk) & self.batch.edges_between(self.chosen)
            shapes = Extras(beziers=Beziers(followed, *self.handles))
            losing |= would_move_far(self.batch, options, shapes)
        return losing

    def _asked(self) -> Bools:
        """The splines that the user wants refined."""
        batch = self.batch
        return batch.any(batch.edges_between(self.chosen)) | (
            (batch.sizes > 0) & (not self.partial)
        )

    def _extras(self, options: ObjectOptions) -> Extras:
        """A curved spline turns into poly as a whole, so what is not smoothed follows its shape."""
        batch, chosen, curved = self.batch, self.chosen, options.curved
        if curved == "leave":
            return Extras(chosen & ~batch.per_point(self.curved))
        # In text, the H is as much a finished shape as the O beside it.
        shaped = self.is_bezier if curved == "shape" and self.curved.any() else self.curved
        followed = batch.per_point(shaped)
        if curved == "points":
            followed &= ~batch.edges_between(chosen)
        beziers = nurbs = None
        if followed.any():
            _check(self.handles)
            left, right = self.handles
            beziers = Beziers(followed, left, right, self.has_own_handles & self.curved)
        shaped_nurbs = self._followed_nurbs(options)
        if shaped_nurbs.any():
            nurbs = self._nurbs(shaped_nurbs)
            _check(nurbs.weights)
        whole = batch.per_point(self._asked() & (shaped | shaped_nurbs))
        return Extras(chosen | whole, beziers=beziers, nurbs=nurbs)

    def _followed_nurbs(self, options: ObjectOptions) -> Bools:
        """The NURBS that keep their shape. Clean Up would make a polygon of their points."""
        followed: Bools = self.is_nurbs if options.clean else self.weighted
        return followed & (options.curved == "shape")

    def _nurbs(self, followed: Bools) -> Nurbs:
        raise NotImplementedError

    def _has_values(self) -> bool:
        """Whether the points have more than a position, so that `carry_over` needs the trace."""
        return False

    @abstractmethod
    def carry_over(self, result: Result) -> New:
        """Work out all that goes with the new points."""


class NewGeometry(ABC):
    """All that is to be written to one data-block. Nothing before `write` changes the scene."""

    def __init__(self, result: Result) -> None:
        self.result = result
        #: Per spline: whether it changes.
        self.refined = result.refined
        #: Where each spline starts, followed by the total.
        self.offsets = result.offsets
        self.size = int(result.offsets[-1])

    @cached_property
    def trace(self) -> Trace:
        return self.result.trace or self.result.find_trace()

    def matches(self, indices: Ints) -> tuple[Ints, Bools]:
        """For these old points: the nearest new ones, and whether those are the very same."""
        return self.trace.matches(indices)

    def match(self, index: int, exact: bool) -> int | None:
        """The new index of an old point. With `exact`, None unless that very point survives."""
        matches, same = self.matches(np.array([index]))
        return int(matches[0]) if same[0] or not exact else None

    @abstractmethod
    def write(self, obj: Object, changes: Changes) -> None:
        """Write to the data of `obj`: the data that was read, or a copy of it."""

    def restore(self, obj: Object, backup: Any) -> None:
        """Take back what `write` did, given a copy of the data from before."""
        raise NotImplementedError

    def move_path(self, path: str, exact: bool) -> str | None:
        """What a data path becomes: itself if it names no point, None if the point is gone."""
        return path


def _check(values: Floats) -> None:
    if not np.isfinite(values).all():
        raise Refusal("handles and weights must be finite, but one is NaN or infinite")
