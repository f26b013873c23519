"""Write the node groups that the extension ships, from their builders in addon/nodes/.

Run it after changing a builder, once with each Blender in `WRITERS` of addon/nodes/shipped.py.
"""

import importlib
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

        from ..blender import PACKAGE, install

        install(build(Path(temporary)))
        shipped, builder, rollback = (
            importlib.import_module(f"{PACKAGE}.addon.{name}")
            for name in ("nodes.shipped", "nodes.builder", "blend.rollback")
        )
        if (writer := bpy.app.version[:2]) not in shipped.WRITERS:
            raise SystemExit(f"The files are written by the Blenders {shipped.WRITERS}")
        for group in shipped.GROUPS:
            bpy.ops.wm.read_homefile(use_empty=True)
            with rollback.all_or_nothing() as changes:
                tree = group.build(builder.Library(changes))
            path = ROOT / "addon" / "nodes" / "files" / group.file(writer).name
            libraries: Any = bpy.data.libraries
            libraries.write(str(path), {tree}, fake_user=True, compress=True)
            print(f"Saved {path}")


if __name__ == "__main__":
    main()
