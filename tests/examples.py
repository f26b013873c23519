"""The examples in the README and the docs."""

import re
import shlex

from tests.data import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def _blocks(page):
    return re.findall(r"^```(\w*)\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)


BLOCKS = [block for page in PAGES for block in _blocks(page)]

_RECIPES = ROOT / "docs" / "recipes.md"
*_recipes, _imports = (code for _, code in _blocks(_RECIPES))
_titles = re.findall(r"^## (.*)", _RECIPES.read_text(encoding="utf-8"), re.M)[:-1]
#: By the name of the preset that does the same.
RECIPES = {title: _imports + code for title, code in zip(_titles, _recipes, strict=True)}

_PYTHON = [code for kind, code in BLOCKS if kind == "python" and code not in (_imports, *_recipes)]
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
