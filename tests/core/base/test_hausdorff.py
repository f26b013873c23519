"""The greatest distance between polylines is the one that trying all pairs gives."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from core.base.arrays import offsets_of
from core.base.batch import Batch
from core.base.hausdorff import farthest_distances
from scripts import shapes
from scripts.measuring.measures import distances


@pytest.mark.parametrize("seed", range(20))
def test_it_is_exact(seed):
    rng = np.random.default_rng(seed)
    cyclic, dims = rng.random(5) < 0.5, 2 + seed % 2
    points, lines = (
        [shapes.wander(rng.integers(999), size, dims) for size in rng.choice([2, 3, 8, 9, 200], 5)]
        for _ in range(2)
    )
    batches = (
        Batch(np.vstack(each), offsets_of(list(map(len, each))), cyclic, dims)
        for each in (points, lines)
    )
    expected = [
        distances(own, line if closed else np.vstack([line, line[::-1]])).max()
        for own, line, closed in zip(points, lines, cyclic, strict=True)
    ]
    assert_allclose(farthest_distances(*batches), expected)
