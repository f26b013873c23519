"""A curvature comb: teeth that stand on the outside of each bend, longer where it is tighter."""

from dataclasses import replace

import numpy as np

from ..base.arrays import Bools, Floats, offsets_of, ranges
from ..base.batch import Batch
from ..base.tolerances import TINY
from ..base.vectors import row_dots, row_lengths
from ..outline.curved_input import with_input_cubics
from ..outline.extras import Extras
from ..outline.outline import Outline

MOST_TEETH = 2000
# The teeth on each curved segment.
SEGMENT_TEETH = 24
# The teeth that a curve keeps where others have to be left out.
CURVE_TEETH = 40
# A tooth is this times the curvature times the square of the size, so scaling keeps the picture.
TOOTH = 0.012
# How far apart in a segment's parameter the three points are that give its curvature.
_NEAR = 1e-3


def comb(batch: Batch, shapes: Extras, matrix: Floats, length: float) -> tuple[Floats, Floats]:
    """The teeth, and the line through their tips, each as pairs of points, (n, 2, 3).

    They are moved by the 4 × 4 `matrix`, and `length` scales the teeth.
    """
    if len(batch.points) > MOST_TEETH:
        batch = _thinned(batch)
        shapes = Extras()
    if not np.isfinite(batch.points).all():
        return np.empty((0, 2, 3)), np.empty((0, 2, 3))
    outline = with_input_cubics(
        Outline.of(batch, batch.edges_between()), shapes.beziers, shapes.nurbs
    )
    triples, joined = _triples(outline)
    before, feet, after = (triples[..., :3] @ matrix[:3, :3].T + matrix[:3, 3]).swapaxes(0, 1)
    size = 2 * row_lengths(feet - feet.sum(axis=0) / max(len(feet), 1)).max(initial=0)
    teeth = _curvatures(feet - before, after - feet) * (-TOOTH * size**2)
    # At a cusp the curvature is infinite, so a tooth is at most as long as the curve is large.
    teeth *= length / np.maximum(row_lengths(teeth) / (size + TINY), 1)[:, None]
    tips = feet + teeth
    return np.stack([feet, tips], axis=1), np.stack([tips[:-1], tips[1:]], axis=1)[joined]


def _curvatures(back: Floats, ahead: Floats) -> Floats:
    """The curvature vectors of the circles through pairs of edges."""
    a, b, across = row_dots(back, back), row_dots(ahead, ahead), row_dots(back, ahead)
    inward = (a * (b + across))[:, None] * ahead - (b * (a + across))[:, None] * back
    return inward * (2 / (a * b * (a + b + 2 * across) + TINY**2))[:, None]


def _triples(outline: Outline) -> tuple[Floats, Bools]:
    """The foot of each tooth between two near points, (n, 3, d).

    Also returns whether the next tooth is on the same curve.
    """
    batch = outline.batch
    corners = np.flatnonzero(outline.inner & ~outline.has_cubic)
    edges = np.flatnonzero(outline.has_cubic)
    triples = batch.points[np.column_stack([batch.before(corners), corners, batch.after(corners)])]
    if len(edges):
        # Each segment has teeth at both of its ends, so that a step in curvature shows.
        count = int(np.clip(MOST_TEETH // len(edges), 2, SEGMENT_TEETH))
        t = np.linspace(_NEAR, 1 - _NEAR, count)[:, None] + [-_NEAR, 0, _NEAR]
        points = outline.cubics(edges).at(t.ravel()).reshape(-1, *triples.shape[1:])
        triples = np.concatenate([triples, points])
        corners = np.append(corners, edges.repeat(count))
    return triples, np.diff(batch.curve_of(corners)) == 0


def _thinned(batch: Batch) -> Batch:
    """A sample of the curves and their points, which is enough to draw the comb."""
    curves = np.flatnonzero(batch.sizes)
    wanted = int(np.minimum(batch.sizes, CURVE_TEETH).sum())
    curves = curves[:: -(-wanted // MOST_TEETH)]
    stride = max(round(batch.sizes[curves].sum() / MOST_TEETH), 1)
    sizes = -(-batch.sizes[curves] // stride)
    points = batch.points[batch.offsets[curves].repeat(sizes) + stride * ranges(0 * sizes, sizes)]
    return replace(batch, points=points, offsets=offsets_of(sizes), cyclic=batch.cyclic[curves])
