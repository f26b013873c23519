"""Spare points lie on a straight and hold nothing else, so a fillet may replace them."""

import numpy as np

from ..base import tuning
from ..base.arrays import Bools
from ..base.tolerances import TINY
from ..base.vectors import angles_between
from .extras import Extras
from .outline import Outline


def spare_points(outline: Outline, corners: Bools, extras: Extras) -> Bools:
    """Per point. Under a tiny corner angle, even some of the `corners` are spare."""
    batch, has_cubic = outline.batch, outline.has_cubic
    # The carried columns count, so a point that leaves the line in a shape key is needed.
    spare: Bools = outline.inner & (angles_between(*outline.directions()) < tuning.IN_LINE)
    spare &= ~(has_cubic | batch.preceding(has_cubic))
    spare &= corners | ~(outline.pinned | outline.required)
    # A point between two input points was put there on purpose, as by Keep Apart.
    sources = outline.origins.astype(np.int64)
    spare &= sources == outline.origins
    if extras.anchored is not None:
        spare &= ~extras.anchored[sources]

    before = batch.preceding(outline.lengths)
    share = before / (before + outline.lengths + TINY)
    for values in (extras.radius, extras.tilt):
        if values is not None:
            own = values[sources]
            even = (1 - share) * batch.preceding(own) + share * batch.following(own)
            spare &= abs(own - even) <= tuning.EVEN_CHANGE * abs(own) + 1e-6
    return spare
