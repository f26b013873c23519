"""The examples in the README and the docs."""

import re
import shlex

from tests.data import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCKS = [
    block
    for page in PAGES
    for block in re.findall(r"^```(\w*)\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)
]

_PYTHON = [code for language, code in BLOCKS if language == "python"]
IN_BLENDER = [code for code in _PYTHON if "bpy" in code or "bl_ext" in code]
IN_PLAIN_PYTHON = [code for code in _PYTHON if code not in IN_BLENDER]

COMMANDS = [
    shlex.split(line) for language, code in BLOCKS if language == "sh" for line in code.splitlines()
]

#: Makes the in.blend that the examples speak of, in the current folder.
MAKE_INPUT = """
import os, bpy
bpy.ops.wm.read_homefile(use_empty=True)
bpy.ops.curve.primitive_nurbs_path_add()
bpy.context.object.name = "Cable"
bpy.ops.wm.save_as_mainfile(filepath=os.path.abspath("in.blend"))
"""


def commands_of(program):
    return [words[1:] for words in COMMANDS if words[0] == program]
