"""Make the ends of stretches keep to the headings that the outline gives them."""

import numpy as np

from ..arrays import Floats, Ints, row_dots, row_lengths
from ..options import Options
from ..prepare.outline import Outline
from ..tape import Tape


def steer(fine: Tape, outline: Outline, firsts: Ints, lasts: Ints, options: Options) -> None:
    """Bend the end edges of stretches, in place, until they keep to their headings.

    `firsts` and `lasts` are each stretch's first and last edge in the outline.
    """
    assert outline.guides
    guides, count = outline.guides, 1 << options.depth
    t = (np.arange(1, count + 1) - (0 if options.through else 0.5)) / count
    points = fine.points[: guides.leave.shape[1]].T
    ends = []
    for tips, inward, headings, pins in (
        (fine.starts, 1, guides.leave[firsts], firsts),
        (fine.ends, -1, -guides.arrive[lasts], outline.batch.after(lasts)),
    ):
        # A bend fades out before the next point. A lone edge that is joined on is one cubic.
        is_lone = (firsts == lasts) & outline.source.is_end(outline.origins[pins].astype(np.int64))
        powers, slack = np.where(is_lone, 2, 3), guides.slack[pins]
        steered = headings[:, : fine.dims].any(axis=1)
        tips, headings, slack = tips[steered], headings[steered], slack[steered]
        # The velocity at the tip is that of the parabola through the first three points.
        first, second = (points[tips + k * inward] - points[tips] for k in (1, 2))
        velocity = (t[1] ** 2 * first - t[0] ** 2 * second) / (t[0] * t[1] * (t[1] - t[0]))
        change = _turned(velocity, headings, slack, fine.dims) - velocity
        bends = t * (1 - t) ** powers[steered, None]
        ends.append((tips, inward, headings, slack, bends[..., None] * change[:, None]))

    # On a stretch of one edge the two bends overlap, so both are found before either is made.
    for tips, inward, _, _, moves in ends:
        points[tips[:, None] + inward * np.arange(1, count + 1)] += moves
    # Beside an edge that stays as it was, the promise is about the first new edge itself.
    for tips, inward, headings, slack, _ in ends:
        tips, headings, slack = tips[slack > 0], headings[slack > 0], slack[slack > 0]
        chords = points[tips + inward] - points[tips]
        points[tips + inward] += _turned(chords, headings, slack, fine.dims) - chords


def _turned(chords: Floats, headings: Floats, slack: Floats, dims: int) -> Floats:
    """Each chord turned towards its heading, until the angle between them is at most `slack`."""
    headings = headings / row_lengths(headings[:, :dims])[:, None]
    along = row_dots(chords[:, :dims], headings[:, :dims])
    aside = chords - along[:, None] * headings
    width = row_lengths(aside[:, :dims])
    length, too_wide = np.hypot(along, width), np.arctan2(width, along) > slack
    narrowing = length * np.sin(slack) / np.maximum(width, 1e-9 * length + 1e-100)
    turned = (length * np.cos(slack))[:, None] * headings + narrowing[:, None] * aside
    return np.where(too_wide[:, None], turned, chords)
