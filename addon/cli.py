"""The command line: `blender -c supple_curves in.blend -o out.blend`."""

import argparse
import math
import sys
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NoReturn

import bpy
from bpy.types import ID, Object

from ..core.internal import Choice, Flag, Number, Option, Refusal, options_of
from .geometry.reading import CURVE_TYPES
from .options import ObjectOptions
from .outputs.live.storage import link_of
from .outputs.output import Output
from .outputs.table import OUTPUT, OUTPUTS
from .report import Note, NothingToRefine, Report
from .subdivide.preset_arguments import preset_arguments
from .subdivide.run import subdivide_objects
from .wording import read_by

COMMAND = "supple_curves"

_OPTIONS = {"output": OUTPUT, **options_of(ObjectOptions)}
_handles: list[object] = []


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise Refusal(f"{message} (see --help)")


def main(argv: Sequence[str]) -> int:
    """Run the command, and return its exit code."""
    try:
        with read_by("command"):
            # An option that is not given stays None, so that a preset can set it.
            not_given = argparse.Namespace(**dict.fromkeys(_OPTIONS))
            _run(_parser().parse_args(argv, not_given))
    except SystemExit:  # From --help.
        pass
    except (Refusal, OSError) as error:
        print(f"{COMMAND}: error: {' '.join(str(error).split())}", file=sys.stderr, flush=True)
        return 1
    sys.stdout.flush()
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog=f"blender -c {COMMAND}",
        description="Refine the curves and hair of a .blend file into smooth curves.",
        allow_abbrev=False,
    )
    parser.add_argument("file", type=Path, help="the .blend file to read")
    target = parser.add_mutually_exclusive_group(required=True)
    target.add_argument("-o", "--out", type=Path, metavar="FILE", help="the .blend file to write")
    target.add_argument("--in-place", action="store_true", help="overwrite the file that is read")

    parser.add_argument(
        "--object",
        action="append",
        metavar="NAME",
        help="refine only this, which may be a mesh or Grease Pencil; repeatable",
    )
    parser.add_argument(
        "--preset",
        metavar="NAME",
        help='start from this preset of the sidebar; "Default" gives what a first click gives',
    )
    for name, option in _OPTIONS.items():
        parser.add_argument(f"--{name.replace('_', '-')}", default=option.default, **_flag(option))
    return parser


def _flag(option: Option) -> dict[str, Any]:
    text = option.help[0].lower() + option.help[1:]
    if isinstance(option, Flag):
        return {"action": argparse.BooleanOptionalAction, "help": text}
    if option.default is not None:
        text += " (default: %(default)s)"
    if isinstance(option, Choice):
        return {"choices": list(option.values), "type": str.lower, "help": text}
    assert isinstance(option, Number)
    if option.unit == "angle":
        return {"type": angle, "metavar": "ANGLE", "help": f"{text}: radians, or as in 60deg"}
    return {"type": int if option.unit == "count" else float, "help": text}


def angle(text: str) -> float:
    return math.radians(float(text.removesuffix("deg"))) if text.endswith("deg") else float(text)


def _run(args: argparse.Namespace) -> None:
    source = args.file.absolute()
    target = (args.out or args.file).absolute()
    _check_paths(source, target, args.in_place)
    given = {name: value for name in _OPTIONS if (value := getattr(args, name)) is not None}
    # This finds bad arguments before a large file is read.
    _, output = _settings(args.preset, [], given)

    _call(bpy.ops.wm.open_mainfile, source, "open")
    if bpy.context.mode != "OBJECT":
        bpy.ops.object.mode_set(mode="OBJECT")
    left: Counter[Note] = Counter()
    objects = _named(args.object) if args.object else _all_curves(output, left)
    if not objects:
        raise NothingToRefine(". ".join([f"no curves in {source}", *Report(notes=left).remarks()]))
    report = subdivide_objects(objects, *_settings(args.preset, objects, given))
    report.notes += left
    _call(bpy.ops.wm.save_as_mainfile, target, "save")
    print(report.summary(), *report.remarks(), f"Saved {target}", sep="\n")


def _check_paths(source: Path, target: Path, in_place: bool) -> None:
    if not source.is_file():
        raise Refusal(f"no such file: {source}")
    if not target.parent.is_dir():
        raise Refusal(f"cannot save {target}: no such folder")
    if target.is_dir():
        raise Refusal(f"cannot save {target}: it is a folder")
    if in_place:
        return
    if target.exists() and target.samefile(source):
        raise Refusal(f"{target} is the input. Use --in-place to overwrite it")
    if target.suffix and not target.suffix.lower().startswith(".blend"):
        raise Refusal(f"cannot save {target}: this command only writes .blend files")


def _settings(
    preset: str | None, objects: list[Object], given: dict[str, Any]
) -> tuple[ObjectOptions, type[Output]]:
    arguments = given if preset is None else preset_arguments(preset, objects, given)
    return ObjectOptions.among(arguments), OUTPUTS[arguments.get("output", OUTPUT.default)]


def _named(names: list[str]) -> list[Object]:
    for name in names:
        if name not in bpy.data.objects:
            raise Refusal(f"no object named '{name}'")
    return [bpy.data.objects[name] for name in names]


def _all_curves(output: type[Output], left: Counter[Note]) -> list[Object]:
    """The curves of all scenes, except those that are probably not meant or cannot be changed."""
    placed = dict.fromkeys(obj for each in bpy.data.scenes for obj in each.objects)
    sources = {link.source for obj in placed if (link := link_of(obj.data))}
    profiles = _bevels_and_tapers()
    objects = []
    for obj in (obj for obj in placed if obj.type in CURVE_TYPES):
        if link_of(obj.data) or obj in sources:
            left[Note.ALREADY_LIVE] += 1
        elif obj.data in profiles:
            left[Note.PROFILE] += 1
        elif not output.can_write_to(obj):
            left[Note.LINKED] += 1
        else:
            objects.append(obj)
    return objects


def _bevels_and_tapers() -> set[ID]:
    """The curve data that gives another curve or a text its cross-section or its taper."""
    bevels = [curve.bevel_object for curve in bpy.data.curves if curve.bevel_mode == "OBJECT"]
    tapers = [curve.taper_object for curve in bpy.data.curves]
    return {obj.data for obj in (*bevels, *tapers) if obj}


def _call(operator: Callable[..., object], path: Path, verb: str) -> None:
    try:
        operator(filepath=str(path))
    except RuntimeError as error:
        raise OSError(f"cannot {verb} {path}: {str(error).removeprefix('Error: ')}") from None


def register() -> None:
    _handles.append(bpy.utils.register_cli_command(COMMAND, main))


def unregister() -> None:
    bpy.utils.unregister_cli_command(_handles.pop())
