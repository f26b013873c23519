"""These tests start the Blender executable, with the zip installed in a throwaway profile."""

import os
import subprocess

import pytest

from scripts.tasks.executable import find_blender
from tests.data import ROOT


@pytest.fixture(scope="session")
def blender(zip_file, tmp_path_factory):
    executable = find_blender()
    if not executable:
        pytest.skip("needs the Blender executable, named by BLENDER or on PATH")
    profile = {"BLENDER_USER_RESOURCES": str(tmp_path_factory.mktemp("profile"))}

    def start(*arguments, cwd=ROOT, **variables):
        return subprocess.run(
            [executable, *map(str, arguments)],
            cwd=cwd,
            env=os.environ | profile | variables,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=600,
        )

    installed = start("-c", "extension", "install-file", "-r", "user_default", "-e", zip_file)
    assert installed.returncode == 0, installed.stderr
    return start


@pytest.fixture
def script(blender, tmp_path):
    """Run Python code with `blender --background --python`, and return what it printed."""

    def run(code, *arguments):
        path = tmp_path / "script.py"
        path.write_text(code, encoding="utf-8")
        done = blender("--background", *arguments, "--python-exit-code", 1, "--python", path)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return run
