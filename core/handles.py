"""The handles that Fair or Arcs gives a Bézier whose knots are the input points."""

from dataclasses import replace

import numpy as np

from .arrays import Bools, Floats, ranges, row_lengths
from .batch import Batch
from .options import Options
from .prepare.corners import find_corners
from .prepare.doubled import DOUBLED
from .prepare.outline import Outline
from .prepare.stretches import Stretches
from .rule import arcs, fair
from .rule.line import Line


def rule_reaches(
    knots: Batch, options: Options, pinned: Bools | None = None, headings: Floats | None = None
) -> tuple[Floats, Bools]:
    """How far each knot's left and right handle reach, both forwards; and which knots are corners.

    A `pinned` knot is left and reached along its two `headings`.
    """
    reaches, corners = np.zeros((2, *knots.points.shape)), np.zeros(len(knots.points), dtype=bool)
    outline = Outline.of(knots, knots.edges_between())
    if pinned is not None and headings is not None and pinned.any():
        outline, guides = outline.pin(pinned).with_guides()
        guides.leave[pinned] = headings[1, pinned]
        guides.arrive[:] = knots.following(headings[0] * pinned[:, None])

    # Of two knots in one place the second stands for both, and the edge between gets no handles.
    lengths = row_lengths(knots.edges) * outline.active
    beside = np.maximum(knots.preceding(lengths), knots.following(lengths))
    if (doubled := outline.active & (lengths <= DOUBLED * beside)).any():
        outline = outline.keep(~doubled)
        outline = outline.pin(~outline.inner)
    kept, batch = outline.origins.astype(np.int64), outline.batch
    if options.corner_angle is not None:
        corners[kept] = find_corners(outline, options.corner_angle) & ~outline.pinned
        outline = outline.pin(corners[kept])

    stretches = Stretches.refined(outline, outline.pinned, batch.firsts)
    if len(stretches):
        wider, lead, _ = stretches.widened(options.reach)
        tape = wider.tape()
        line = Line(replace(tape, points=np.ascontiguousarray(tape.points)), wider.headings())
        leave, arrive = (
            fair.handles(line, options.rho) if options.rule == "fair" else arcs.handles(line)
        )
        columns = ranges(tape.starts + lead, stretches.edges)
        edges = kept[wider.points[columns]]
        reaches[1, edges], reaches[0, edges] = leave.T[columns], arrive.T[columns]
        reaches[0] = knots.preceding(reaches[0])

    # The outer handle of an end mirrors the inner one.
    is_open = ~knots.cyclic[knots.sizes > 0]
    firsts, lasts = knots.firsts[is_open], knots.lasts[is_open]
    reaches[0, firsts], reaches[1, lasts] = reaches[1, firsts], reaches[0, lasts]
    return reaches, corners
