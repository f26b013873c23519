"""Write the node groups that the extension ships, from their builders in scripts/nodes/.

Run it after changing a builder, once with each Blender in `WRITERS` of addon/nodes/shipped.py.
"""

import os
import tempfile
from pathlib import Path
from typing import Any

from .build import ROOT, build


def main() -> None:
    with tempfile.TemporaryDirectory() as temporary:
        # Blender reads its profile folder on import.
        os.environ["BLENDER_USER_RESOURCES"] = temporary

        import bpy

        from ..blender import addon_module, install
        from ..nodes.builder import Library
        from ..nodes.hanging import build_cable_group
        from ..nodes.smoothing import build_smoothing_group

        install(build(Path(temporary)))
        shipped = addon_module("nodes.shipped")
        if (writer := bpy.app.version[:2]) not in shipped.WRITERS:
            raise SystemExit(f"The files are written by the Blenders {shipped.WRITERS}")
        builders = {shipped.SMOOTHING: build_smoothing_group, shipped.CABLE: build_cable_group}
        for group, build_group in builders.items():
            bpy.ops.wm.read_homefile(use_empty=True)
            tree = build_group(Library())
            path = ROOT / "addon" / "nodes" / "files" / group.file(writer).name
            libraries: Any = bpy.data.libraries
            libraries.write(str(path), {tree}, fake_user=True, compress=True)
            print(f"Saved {path}")


if __name__ == "__main__":
    main()
