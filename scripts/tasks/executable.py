"""Find the Blender executable."""

from __future__ import annotations

import os
import shutil


def find_blender() -> str | None:
    """The one named by the environment variable BLENDER, or else the one on PATH."""
    named = os.environ.get("BLENDER")
    found = shutil.which(named or "blender")
    if named and not found:
        raise SystemExit(f"BLENDER is set to {named}, which is not a program")
    return found and os.path.abspath(found)  # noqa: PTH100 (resolving would break snap's links)
