"""A rule's cubics as the handles of a Bézier whose knots are the input points.

The `Refiner` runs a rule to get new points. This runs it on the same kind of stretches, but stops
at the handles. Supple handles use that, and so do joins, to find the tangent at a point.
"""

from dataclasses import replace

import numpy as np

from ..base.arrays import Bools, Floats, ranges
from ..base.batch import Batch
from ..base.bezier import mirror_outer_handles
from ..options import Options
from ..outline.prepare import outline_of_knots
from ..outline.stretches import Stretches
from ..rules.line import Line


def rule_handle_vectors(
    knots: Batch, options: Options, pinned: Bools | None = None, headings: Floats | None = None
) -> tuple[Floats, Bools]:
    """The handle vectors that the rule gives, (2, n, d), and which knots are corners.

    The first vectors lead from the left handles to the knots, and the second from there to the
    right handles. A `pinned` knot is reached and left along its `headings`, in the same form.
    """
    handles_of = options.rule_facts.handles
    assert handles_of
    outline, corners = outline_of_knots(knots, options, pinned, headings)
    vectors = np.zeros((2, *knots.points.shape))
    stretches = Stretches.refined(outline, outline.pinned, outline.batch.firsts)
    if len(stretches):
        wider, lead, _ = stretches.widened(options.reach)
        tape = wider.tape()
        line = Line(replace(tape, points=np.ascontiguousarray(tape.points)), wider.headings())
        leave, arrive = handles_of(line, options.rule_settings())
        columns = ranges(tape.starts + lead, stretches.edges)
        edges = outline.origins.astype(np.int64)[wider.points[columns]]
        vectors[1, edges], vectors[0, edges] = leave.T[columns], arrive.T[columns]
        vectors[0] = knots.preceding(vectors[0])
    mirror_outer_handles(knots, *vectors)
    return vectors, corners


def levelled_handles(knots: Batch, vectors: Floats, corners: Bools) -> Floats:
    """The handle `vectors`, flattened until each segment stays between the heights of its knots.

    A cubic stays within its control points. At a smooth knot, both handles keep one direction.
    """
    edges = knots.edges_between()
    rises = knots.edges[:, 2]
    rises = np.array([knots.preceding(rises), rises])
    own = vectors[..., 2]
    shares = np.divide(rises, own, out=np.ones_like(own), where=own != 0).clip(0, 1)
    shares[~np.array([knots.preceding(edges), edges])] = 1.0
    flattened = vectors.copy()
    flattened[..., 2] *= np.where(corners, shares, shares.min(axis=0))
    return flattened
