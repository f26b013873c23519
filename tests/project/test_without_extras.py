"""The plain job needs neither cables nor cameras."""

import re
import shutil
import subprocess
import sys

import pytest

from tests.data import ROOT


@pytest.mark.slow
def test_it_passes_its_tests_with_their_folders_deleted(tmp_path):
    pytest.importorskip("bpy")
    unwanted = shutil.ignore_patterns(".*", "__pycache__", "cable", "camera", "out", "dist")
    copy = shutil.copytree(ROOT, tmp_path / "copy", ignore=unwanted)
    listing = copy / "addon" / "__init__.py"
    listing.write_text(re.sub(r".*(CABLE|CAMERA)_MODULES.*\n", "", listing.read_text()))
    tests = ["tests/addon/subdivide", "tests/addon/test_scripts.py", "tests/addon/outputs/handles"]
    command = [sys.executable, "-m", "pytest", "-q", "-m", "not slow", *tests]
    done = subprocess.run(command, cwd=copy, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout[-3000:]
