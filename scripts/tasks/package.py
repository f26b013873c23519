"""Build the extension's zip and the wheel, for a release."""

import argparse
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from .build import ROOT, build


def build_wheel(folder: Path) -> Path:
    # From a copy, because building leaves files beside the source.
    with tempfile.TemporaryDirectory() as temporary:
        copy = Path(temporary)
        shutil.copytree(ROOT / "core", copy / "core")
        for name in ("pyproject.toml", "README.md", "LICENSE"):
            shutil.copy(ROOT / name, copy)
        options = ["--quiet", "--no-deps", "--no-build-isolation", "--wheel-dir", "dist"]
        subprocess.run([sys.executable, "-m", "pip", "wheel", *options, "."], cwd=copy, check=True)
        (wheel,) = (copy / "dist").glob("*.whl")
        folder.mkdir(parents=True, exist_ok=True)
        return Path(shutil.copy(wheel, folder))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="run.py package", description=__doc__)
    parser.add_argument("--folder", type=Path, default=ROOT / "dist", help="(default: dist)")
    folder = parser.parse_args().folder
    print(build(folder), build_wheel(folder), sep="\n")
