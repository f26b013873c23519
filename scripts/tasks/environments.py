"""Virtual environments in .venvs/, made on first use. Needs only the standard library."""

from __future__ import annotations

import os
import subprocess
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from .build import ROOT

#: Each bpy wheel is built for one version of Python.
BLENDERS = {
    "4.5": ("3.11", ["bpy==4.5.18"]),
    "5.3": ("3.13", ["bpy==5.3.1"]),
    "4.2": ("3.11", ["bpy==4.2.23", "numpy==1.24.3"]),
}
TOOLS = [
    "matplotlib",
    "numpy",
    "pytest",
    "pytest-xdist",
    "scipy",
    "setuptools>=77",
    "simple-icons-pack==16.36.0",
    "splines==0.3.3",
    "svgelements==1.9.6",
]

_THIS_PYTHON = "{}.{}".format(*sys.version_info)


def environment(name: str, packages: Sequence[str], version: str = _THIS_PYTHON) -> Path:
    """The Python of an environment that holds `packages`."""
    folder = ROOT / ".venvs" / name
    python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    record, wanted = folder / "installed.txt", "\n".join([version, *packages])
    if not (python.exists() and record.exists() and record.read_text() == wanted):
        base = find_python(version)
        if not base:
            raise SystemExit(
                f"This needs Python {version}, which was not found. Please install it."
            )
        print(f"Installing {', '.join(packages)} in {folder}", flush=True)
        subprocess.run([base, "-m", "venv", "--clear", folder], check=True)
        subprocess.run([python, "-m", "pip", "install", "--quiet", *packages], check=True)
        record.write_text(wanted)
    return python


def with_blender(release: str | None) -> Path:
    """An environment with the tools and this Blender's wheel, one that suits, or "none"."""
    if release == "none":
        return environment("plain", TOOLS)
    if release is None:
        suitable = [name for name, (version, _) in BLENDERS.items() if find_python(version)]
        if not suitable:
            raise SystemExit("Blender's wheels need Python 3.11 or 3.13. Please install either.")
        release = suitable[0]
    version, packages = BLENDERS[release]
    return environment(f"blender-{release}", [*packages, *TOOLS], version)


def find_python(version: str) -> str | None:
    probe = "import sys; print('%d.%d' % sys.version_info[:2], sys.executable, sep='\\n')"
    for command in _candidates(version):
        try:
            found = subprocess.run([*command, "-c", probe], capture_output=True, text=True)
        except OSError:
            continue
        if found.stdout.splitlines()[:1] == [version]:
            return found.stdout.splitlines()[1]
    return None


def _candidates(version: str) -> Iterator[list[str]]:
    yield from ([sys.executable], [f"python{version}"], ["py", f"-{version}"])
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    yield from ([str(path)] for path in pyenv.glob(f"versions/{version}.*/bin/python"))
