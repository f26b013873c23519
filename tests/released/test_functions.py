"""What programs rely on in the released core. Add to this file; never change what it holds."""

import json
from inspect import signature
from pathlib import Path

import pytest
from numpy.testing import assert_allclose

from core import subdivide, subdivide_many, to_bezier
from tests.released.signatures import (
    OPTIONS,
    OPTIONS_1_1,
    OPTIONS_1_2,
    OPTIONS_1_3,
    OPTIONS_1_4,
    assert_accepts,
)

RESULTS = json.loads(Path(__file__).with_name("results.json").read_text(encoding="utf-8"))
#: Recorded from version 1.1.0. Noise on closed curves, and spacing at folds, were since corrected.
RESULTS_1_1 = json.loads(Path(__file__).with_name("results-1.1.json").read_text(encoding="utf-8"))
RESULTS_1_2 = json.loads(Path(__file__).with_name("results-1.2.json").read_text(encoding="utf-8"))
RESULTS_1_3 = json.loads(Path(__file__).with_name("results-1.3.json").read_text(encoding="utf-8"))
RESULTS_1_4 = json.loads(Path(__file__).with_name("results-1.4.json").read_text(encoding="utf-8"))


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


def test_signatures_of_1_1():
    assert_accepts(subdivide, "points", **OPTIONS_1_1)
    assert_accepts(subdivide_many, "curves", junctions=False, **OPTIONS_1_1)


@pytest.mark.parametrize("case", RESULTS_1_1["cases"], ids=lambda case: str(case["call"]))
def test_results_of_1_1(case):
    if case["call"]["input"] == "house" and "corner_radius" in case["call"]:
        pytest.skip("corrected: spare points made two of these fillets too small")
    assert_as_recorded(case, RESULTS_1_1["inputs"])


def assert_as_recorded(case, inputs):
    """Each of `samples` is every seventh point of a curve."""
    arguments = dict(case["call"])
    results = subdivide_many(inputs[arguments.pop("input")], **arguments)
    assert [len(result) for result in results] == case["sizes"]
    for result, sample in zip(results, case["samples"], strict=True):
        assert_allclose(result[::7], sample, rtol=0, atol=1e-7)


def test_signatures_of_1_2():
    assert_accepts(subdivide, "points", **OPTIONS_1_2)
    assert_accepts(subdivide_many, "curves", **OPTIONS_1_2)


@pytest.mark.parametrize("case", RESULTS_1_2["cases"], ids=lambda case: str(case["call"]))
def test_results_of_1_2(case):
    assert_as_recorded(case, RESULTS_1_2["inputs"])


def test_signatures_of_1_3():
    assert_accepts(subdivide, "points", **OPTIONS_1_3)
    assert_accepts(subdivide_many, "curves", **OPTIONS_1_3)
    parameters = signature(to_bezier).parameters
    assert list(parameters)[:2] == ["points", "rho"]
    expected = {"rho": 2.0, "cyclic": False} | OPTIONS | OPTIONS_1_1 | OPTIONS_1_2 | OPTIONS_1_3
    del expected["ends"], expected["spacing"]
    assert expected.items() <= {name: each.default for name, each in parameters.items()}.items()


@pytest.mark.parametrize("case", RESULTS_1_3["cases"], ids=lambda case: str(case["call"]))
def test_results_of_1_3(case):
    assert_as_recorded(case, RESULTS_1_3["inputs"])


@pytest.mark.parametrize("case", RESULTS_1_3["beziers"], ids=lambda case: str(case["call"]))
def test_beziers_of_1_3(case):
    arguments = dict(case["call"])
    (points,) = RESULTS_1_3["inputs"][arguments.pop("input")]
    assert_allclose(to_bezier(points, **arguments), case["cubics"], rtol=0, atol=1e-7)


def test_signatures_of_1_4():
    assert_accepts(subdivide, "points", **OPTIONS_1_4)
    assert_accepts(subdivide_many, "curves", **OPTIONS_1_4)
    assert signature(to_bezier).parameters["noise"].default == "detect"


@pytest.mark.parametrize("case", RESULTS_1_4["cases"], ids=lambda case: str(case["call"]))
def test_results_of_1_4(case):
    assert_as_recorded(case, RESULTS_1_4["inputs"])
