"""Bend the ends of refined stretches until they have the headings that the outline asks for.

The points of an end edge are moved by t (1 - t)³ times the change in velocity at the end. That
turns the curve there, and fades out before the next input point.
"""

import numpy as np

from ..base.arrays import Floats, Ints
from ..base.tape import Tape
from ..base.tolerances import TINY
from ..base.vectors import row_dots, row_lengths
from ..options import Options
from ..outline.outline import Outline


def bend_to_headings(
    fine: Tape, outline: Outline, firsts: Ints, lasts: Ints, options: Options
) -> None:
    """Bend the end edges of stretches, in place, until they keep to their headings.

    `firsts` and `lasts` are each stretch's first and last edge in the outline.
    """
    assert outline.given
    given = outline.given
    count = 1 << options.depth
    t = (np.arange(1, count + 1) - (0 if options.passes_through else 0.5)) / count
    points = fine.points[: given.leave.shape[1]].T
    ends = []
    for columns, inward, headings, pins in (
        (fine.starts, 1, given.leave[firsts], firsts),
        (fine.ends, -1, -given.arrive[lasts], outline.batch.after(lasts)),
    ):
        # A bend fades out before the next point. A lone edge that is joined on is one cubic.
        is_lone = (firsts == lasts) & outline.source.is_end(outline.origins[pins].astype(np.int64))
        powers = np.where(is_lone, 2, 3)
        slack = given.slack[pins]
        has_heading = headings[:, : fine.dims].any(axis=1)
        columns, headings, slack = columns[has_heading], headings[has_heading], slack[has_heading]
        # The velocity at the end is that of the parabola through the first three points.
        first, second = (points[columns + k * inward] - points[columns] for k in (1, 2))
        velocity = (t[1] ** 2 * first - t[0] ** 2 * second) / (t[0] * t[1] * (t[1] - t[0]))
        change = _turned(velocity, headings, slack, fine.dims) - velocity
        bends = t * (1 - t) ** powers[has_heading, None]
        ends.append((columns, inward, headings, slack, bends[..., None] * change[:, None]))

    # On a stretch of one edge the two bends overlap, so both are found before either is made.
    for columns, inward, _, _, moves in ends:
        points[columns[:, None] + inward * np.arange(1, count + 1)] += moves
    # Beside an edge that stays as it was, the promise is about the first new edge itself.
    for columns, inward, headings, slack, _ in ends:
        columns, headings, slack = columns[slack > 0], headings[slack > 0], slack[slack > 0]
        chords = points[columns + inward] - points[columns]
        points[columns + inward] += _turned(chords, headings, slack, fine.dims) - chords


def _turned(chords: Floats, headings: Floats, slack: Floats, dims: int) -> Floats:
    """Each of the `chords` turned toward its heading, until the angle is at most its `slack`."""
    headings = headings / row_lengths(headings[:, :dims])[:, None]
    along = row_dots(chords[:, :dims], headings[:, :dims])
    aside = chords - along[:, None] * headings
    width = row_lengths(aside[:, :dims])
    length = np.hypot(along, width)
    too_wide = np.arctan2(width, along) > slack
    narrowing = length * np.sin(slack) / np.maximum(width, 1e-9 * length + TINY)
    turned = (length * np.cos(slack))[:, None] * headings + narrowing[:, None] * aside
    return np.where(too_wide[:, None], turned, chords)
