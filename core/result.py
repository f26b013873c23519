"""The new points of some curves, with all that a writer needs to know about them."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from .base.arrays import Bools, Floats, Ints
from .base.batch import Batch
from .base.bezier import flatten_bezier
from .refining.trace import Trace

#: The straight edges that stand for one segment of a Bézier result.
SEGMENT_EDGES = 24
#: Blender's twist methods.
Twist = Literal["z_up", "minimum"]


@dataclass(frozen=True)
class Result:
    points: NDArray
    #: Where each curve starts, followed by the total.
    offsets: Ints
    #: Per curve: whether it has changed.
    refined: Bools
    trace: Trace | None
    #: For a Bézier: the left and right handles, and per point whether they are aligned.
    handles: Floats | None = None
    aligned: Bools | None = None
    #: After Clean Up: per left and right handle, whether its segment is a straight.
    straight: Bools | None = None
    #: With a bank: what is added to each point's tilt, and the twist method that this needs.
    lean: NDArray | None = None
    twist: Twist = "z_up"
    #: Only without a `trace`: computes one. That is half as much work again, so it waits for need.
    find_trace: Callable[[], Trace | None] | None = None
    #: Gives the input's radii as the new points are to follow them.
    steadied: Callable[[NDArray], NDArray] = np.asarray

    def polylines(self, source: Batch) -> Batch:
        """The positions, with straight edges in place of a Bézier's segments."""
        points = self.points[:, : source.dims].astype(np.float64, copy=False)
        line = replace(source, points=points, offsets=self.offsets)
        if self.handles is None:
            return line
        return flatten_bezier(line, self.handles[..., : source.dims], SEGMENT_EDGES)
