"""Run one of the project's tasks, after installing what it needs into .venvs/."""

from __future__ import annotations

import argparse
import os
import subprocess
import sys
from pathlib import Path

if __name__ == "__main__":
    sys.path[0] = str(Path(__file__).resolve().parents[1])

from scripts.tasks.build import ROOT  # noqa: E402
from scripts.tasks.environments import BLENDERS, TOOLS, environment, with_blender  # noqa: E402
from scripts.tasks.executable import find_blender  # noqa: E402

TASKS = {
    "demo": "make a .blend of examples, or refine your own, in a throwaway Blender profile",
    "test": "run all tests but the slow ones, or else give the further arguments to pytest",
    "lint": "run ruff and mypy",
    "build": "build the extension's zip",
    "package": "build the zip and the wheel",
    "groups": "write the node groups that the extension ships",
    "compare": "measure accuracy and stability beside other methods",
    "cleanup": "measure Clean Up on outlines with a known truth, beside other methods",
    "rooms": "measure how cables are laid in random rooms",
    "benchmark": "measure speed and memory beside other methods",
    "figures": "draw the plots of the docs",
    "renders": "render the pictures of the README and the recipes",
}
# Each worker holds a Blender of its own.
PARALLEL = ["-n", "auto", "--maxprocesses", "4", "--dist", "worksteal"]
LINTERS = ["ruff==0.17.8", "mypy==2.5.0", "fake-bpy-module==20261026"]


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="tasks:\n" + "\n".join(f"  {name:11}{text}" for name, text in TASKS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--blender", choices=[*sorted(BLENDERS), "none"], help="the wheel to use")
    parser.add_argument("task", choices=TASKS, metavar="task")
    parser.add_argument("arguments", nargs=argparse.REMAINDER, help="see TASK --help")
    args = parser.parse_args()

    if args.task == "test":
        arguments = [*PARALLEL, *(args.arguments or ["-m", "not slow"])]
        # The workers already use all cores, and NumPy's threads would only wait for each other.
        variables = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}
        command: list[Path | str] = [with_blender(args.blender), "-m", "pytest", *arguments]
        return subprocess.call(command, cwd=ROOT, env=variables)
    python = _python_for(args.task, args.blender)
    variables = {**os.environ, "PYTHONPATH": str(ROOT), "PYTHONSAFEPATH": "1"}
    return subprocess.call([python, "-m", module_of(args.task), *args.arguments], env=variables)


def module_of(task: str) -> str:
    (path,) = ROOT.glob(f"scripts/*/{task}.py")
    return f"scripts.{path.parent.name}.{task}"


def _python_for(task: str, release: str | None) -> Path:
    if task == "build":
        return Path(sys.executable)
    if task == "package":
        return with_blender("none")
    if task == "lint":
        return environment("lint", [*LINTERS, *TOOLS])
    return with_blender(release or ("none" if task == "demo" and find_blender() else None))


if __name__ == "__main__":
    sys.exit(main())
