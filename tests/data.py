"""Real data, which is not part of the project. SUPPLE_TEST_DATA names its folder."""

import json
import os
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[1]


def _find(name):
    """Skips only if no folder is named, so that a wrong name fails."""
    folder = os.environ.get("SUPPLE_TEST_DATA")
    if not folder:
        pytest.skip(f"needs {name} in the folder named by SUPPLE_TEST_DATA")
    return ROOT / folder / name


def load_json(name):
    return json.loads(_find(name).read_text(encoding="utf-8"))


def load_lines(name):
    return [np.loadtxt(path, delimiter=",", skiprows=1) for path in sorted(_find(name).iterdir())]
