"""Build the extension's zip. Needs neither Blender nor any package."""

import argparse
import re
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CONTENTS = (
    "blender_manifest.toml",
    "LICENSE",
    "__init__.py",
    "core/**/*.py",
    "addon/**/*.py",
    "addon/nodes/files/*.blend",
)


def build(folder: Path) -> Path:
    manifest = (ROOT / "blender_manifest.toml").read_text(encoding="utf-8")
    (version,) = re.findall(r'^version = "(.+)"$', manifest, re.MULTILINE)
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"supple_curves-{version}.zip"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for pattern in CONTENTS:
            for file in sorted(ROOT.glob(pattern)):
                archive.write(file, file.relative_to(ROOT))
    return path


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="run.py build", description=__doc__)
    parser.add_argument("--folder", type=Path, default=ROOT / "dist", help="(default: dist)")
    print(build(parser.parse_args().folder))
