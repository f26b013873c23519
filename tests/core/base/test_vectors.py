import numpy as np
import pytest

from core.base.vectors import distances_to_edges


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_an_edge_of_no_length_is_as_far_off_as_its_point(dtype):
    point, end = np.array([[(3, 4)], [(0, 0)]], dtype=dtype)
    assert distances_to_edges(point, end, end) == [5]
