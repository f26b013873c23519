"""The zip, the wheel and the git URL."""

import os
import re
import shutil
import subprocess
import sys
import zipfile

import pytest
import tomllib

from scripts.tasks.package import build_wheel
from tests import examples
from tests.data import ROOT


def pip(*arguments, cwd):
    command = [sys.executable, "-m", "pip", *map(str, arguments), "--no-build-isolation"]
    subprocess.run(command, cwd=cwd, check=True, capture_output=True)


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    return build_wheel(tmp_path_factory.mktemp("dist"))


def test_the_zip_holds_only_what_runs(zip_file):
    with zipfile.ZipFile(zip_file) as archive:
        others = {n for n in archive.namelist() if not re.fullmatch(r"(core|addon)/[\w/]+\.py", n)}
    groups = {name for name in others if re.fullmatch(r"addon/nodes/files/[^/]+\.blend", name)}
    assert len(groups) == 4
    assert others - groups == {"LICENSE", "__init__.py", "blender_manifest.toml"}


def test_the_wheel_is_typed_needs_only_numpy_and_has_the_zips_version(wheel, zip_file):
    with zipfile.ZipFile(wheel) as archive:
        names = archive.namelist()
        metadata = archive.read(next(n for n in names if n.endswith("METADATA"))).decode()
    assert "supple_curves/py.typed" in names
    assert {name.split("/")[0] for name in names} == {"supple_curves", f"{zip_file.stem}.dist-info"}
    assert re.findall(r"Requires-Dist: (\w+)", metadata) == ["numpy"]


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_examples_run_on_the_installed_package(source, wheel, tmp_path):
    if source == "git" and not (shutil.which("git") and (ROOT / ".git").exists()):
        pytest.skip("needs git and a clone")
    package = wheel if source == "wheel" else f"git+{ROOT.as_uri()}"
    pip("install", "--no-deps", "--target", tmp_path / "site", package, cwd=tmp_path)
    check = "import sys; assert not {'bpy', 'scipy'} & set(sys.modules)"
    done = subprocess.run(
        [sys.executable, "-c", "\n".join([*examples.IN_PLAIN_PYTHON, check])],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(tmp_path / "site")},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr


def test_the_manifest_has_a_licence_for_the_blend_files():
    manifest = tomllib.loads((ROOT / "blender_manifest.toml").read_text(encoding="utf-8"))
    assert "SPDX:CC0-1.0" in manifest["license"]


def test_the_zip_holds_no_node_builder(zip_file):
    with zipfile.ZipFile(zip_file) as archive:
        sources = (archive.read(name) for name in archive.namelist() if name.endswith(".py"))
        assert not any(b"node_groups.new(" in text for text in sources)
