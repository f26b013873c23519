"""Build the zip, install it in a throwaway Blender profile, refine a file and draw the result.

Without a file it makes labelled examples, to open and drag.
Uses the Blender named by BLENDER or on PATH, or else the bpy wheel.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from .. import drawing
from ..showcase import demo_picture
from .build import build
from .executable import find_blender


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="run.py demo",
        usage="%(prog)s [FILE.blend] [--folder FOLDER] [options of blender -c supple_curves]",
        description=__doc__,
        allow_abbrev=False,
    )
    parser.add_argument("--folder", type=Path, default=Path("out"), help="(default: out)")
    # Not left to argparse, which would take the 3 of `--depth 3` for the file.
    source = Path(argv[0]).absolute() if argv and not argv[0].startswith("-") else None
    args, options = parser.parse_known_args(argv[1:] if source else argv)
    args.folder.mkdir(parents=True, exist_ok=True)

    with tempfile.TemporaryDirectory() as temporary:
        work = Path(temporary)
        (work / "profile").mkdir()
        script = Path(__file__).with_name("demo_in_blender.py")
        blender = find_blender()
        host = (
            [blender, "-b", "--python-exit-code", "1", "--python"] if blender else [sys.executable]
        )
        arguments = [build(work), source or "", args.folder.absolute() / "smooth.blend", *options]
        variables = {**os.environ, "BLENDER_USER_RESOURCES": str(work / "profile")}
        command = [*host, script, "--", *arguments]
        done = subprocess.run(command, env=variables, capture_output=True, errors="replace")
        if done.returncode:
            # Blender's own messages only matter if something went wrong.
            sys.stderr.write(done.stderr or done.stdout)
            return done.returncode
        text, large, small = json.loads((work / "demo.json").read_text(encoding="utf-8"))

    print(text, end="")
    drawing.save(demo_picture.draw(large, small), args.folder / "before-after.png")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
