"""Real data, which is not part of the project. Tests that need it skip where it is absent."""

import json
import os
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[1]
FOLDER = Path(os.environ.get("SUPPLE_TEST_DATA", ROOT.parent / "shared" / "data"))


def _find(name):
    if not (FOLDER / name).exists():
        pytest.skip(f"needs {name} in the folder named by SUPPLE_TEST_DATA")
    return FOLDER / name


def load_json(name):
    return json.loads(_find(name).read_text(encoding="utf-8"))


def load_lines(name):
    return [np.loadtxt(path, delimiter=",", skiprows=1) for path in sorted(_find(name).iterdir())]
