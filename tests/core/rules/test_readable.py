"""The fast code gives what the default rule on one page gives."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from core import subdivide
from core.rules import readable
from scripts import shapes

LINES = [shapes.WHALE, shapes.HOUSE, shapes.TAPER, shapes.SQUARE]
LINES += [shapes.wander(seed, 4 + seed, 2 + seed % 2) for seed in range(8)]


@pytest.mark.parametrize("cyclic", [False, True])
@pytest.mark.parametrize("rho", [0, 2, 6])
@pytest.mark.parametrize("number", range(len(LINES)))
def test_the_engine_matches_it(number, rho, cyclic):
    points = LINES[number] / np.ptp(LINES[number])
    expected = readable.subdivide(points, 3, rho, cyclic)
    assert_allclose(subdivide(points, 3, rho, cyclic=cyclic), expected, rtol=0, atol=1e-12)
