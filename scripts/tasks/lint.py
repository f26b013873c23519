"""Run ruff on all code, and mypy on the source."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from .build import ROOT


def main() -> int:
    def run(*command: str, cwd: Path = ROOT) -> int:
        return subprocess.call([sys.executable, "-m", *command], cwd=cwd)

    failures = run("ruff", "check") + run("ruff", "format", "--check")
    # mypy takes the root package's name from its folder, so it checks a copy with the right one.
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        for name in ("supple_curves/core", "supple_curves/addon", "core", "scripts"):
            shutil.copytree(ROOT / Path(name).name, folder / name)
        shutil.copy(ROOT / "__init__.py", folder / "supple_curves")
        config = str(ROOT / "pyproject.toml")
        failures += run(
            "mypy", "--config-file", config, "-p", "supple_curves", "-p", "scripts", cwd=folder
        )
    return min(failures, 1)


if __name__ == "__main__":
    sys.exit(main())
