"""What programs rely on in the released core. Add to this file; never change what it holds."""

import json
from pathlib import Path

import pytest
from numpy.testing import assert_allclose

from core import subdivide, subdivide_many
from tests.released.signatures import OPTIONS, assert_accepts

RESULTS = json.loads(Path(__file__).with_name("results.json").read_text(encoding="utf-8"))


def test_signatures():
    assert_accepts(subdivide, "points", cyclic=False, **OPTIONS)
    assert_accepts(subdivide_many, "curves", cyclic=False, **OPTIONS)


@pytest.mark.parametrize("case", RESULTS["cases"], ids=lambda case: str(case["call"]))
def test_results(case):
    """`sample` is every seventh point of the result."""
    arguments = dict(case["call"])
    points = RESULTS["inputs"][arguments.pop("input")]
    for result in (subdivide(points, **arguments), *subdivide_many([points] * 2, **arguments)):
        assert len(result) == case["size"]
        assert_allclose(result[::7], case["sample"], rtol=0, atol=1e-8)
