"""Render the pictures of the README and the recipes."""

import argparse
import os
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PIL import Image

from ..tasks.build import ROOT, build


def main() -> None:
    parser = argparse.ArgumentParser(prog="run.py renders", description=__doc__)
    parser.add_argument("names", nargs="*", help="only these pictures")
    parser.add_argument("--folder", type=Path, default=ROOT / "docs" / "images")
    parser.add_argument("--quick", action="store_true", help="tiny, and without sampling")
    args = parser.parse_args()
    args.folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as temporary:
        # Blender reads its profile folder on import.
        os.environ["BLENDER_USER_RESOURCES"] = temporary
        _render_all(args.names, args.folder, Path(temporary), args.quick)


def _render_all(names: list[str], folder: Path, work: Path, quick: bool) -> None:
    import bpy

    from ..blender import install
    from . import drag, scenes, studio
    from .examples import EXAMPLES, FRAMES

    def shot(width: int, height: int) -> Image.Image:
        shrink, samples = (10, 1) if quick else (1, 16)
        studio.render(work / "shot.png", width // shrink, height // shrink, samples)
        return Image.open(work / "shot.png").convert("RGB")

    def still(path: Path, width: int = 900, height: int = 280) -> None:
        shot(width, height).save(path, quality=90, subsampling=0)

    def animation(path: Path) -> None:
        frames = []
        for frame in range(1, FRAMES + 1, 12 if quick else 1):
            bpy.context.scene.frame_set(frame)
            frames.append(shot(520, 250))
        _save_animation(frames, path)

    def dragged(path: Path) -> None:
        _save_animation(drag.frames(2 if quick else 48), path, colours=48)

    pictures: dict[str, tuple[Callable[[], None], Callable[[Path], None]]] = {
        "comparison.jpg": (scenes.comparison, partial(still, width=1800, height=330)),
        "rigged.gif": (scenes.rigged, animation),
        "drag.gif": (lambda: None, dragged),
        "vases.jpg": (scenes.vases, partial(still, width=1000, height=470)),
        "desk.jpg": (scenes.desk, partial(still, height=560)),
        "cloth.jpg": (scenes.cloth, still),
    }
    for preset in EXAMPLES.keys() - {"Rope"}:
        name = f"{preset.lower().replace(' ', '-')}.jpg"
        pictures[name] = (partial(scenes.before_and_after, preset), still)

    install(build(work))
    for name in names or sorted(pictures):
        set_up, save = pictures[name]
        bpy.ops.wm.read_homefile(use_empty=True)
        set_up()
        save(folder / name)
        print(f"Saved {folder / name}", flush=True)


def _save_animation(frames: list[Image.Image], path: Path, colours: int = 255) -> None:
    # One palette for all frames, or the floor would flicker.
    palette = frames[0].quantize(colours)
    frames = [each.quantize(palette=palette, dither=Image.Dither.NONE) for each in frames]
    frames[0].save(path, save_all=True, append_images=frames[1:], duration=60, loop=0)


if __name__ == "__main__":
    main()
