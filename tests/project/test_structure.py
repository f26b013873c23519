"""Imports run one way, and files stay small."""

import ast
import re
import sys
from graphlib import TopologicalSorter

import pytest

from tests.data import ROOT

#: Each line imports only from its own part, and from the lines below it.
LAYERS = [
    ["addon"],
    ["addon.api", "addon.cli", "addon.ui", "addon.events"],
    ["addon.rigs"],
    ["addon.job"],
    ["addon.live", "addon.nodes"],
    ["addon.handles"],
    ["addon.geometry"],
    ["addon.blend"],
    ["addon.properties", "addon.report"],
    ["addon.outputs"],
    ["addon.options"],
    ["core"],
    ["core.api", "core.internal"],
    ["core.tools", "core.network"],
    ["core.plan"],
    ["core.sampling", "core.bank"],
    ["core.refining", "core.cleaning"],
    ["core.outline"],
    ["core.options"],
    ["core.rules"],
    ["core.base"],
]
LEVELS = {part: level for level, parts in enumerate(LAYERS) for part in parts}
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for folder in ("addon", "core")
    for path in sorted((ROOT / folder).rglob("*.py"))
}


def imports(module):
    path = MODULES[module]
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            package = path.relative_to(ROOT).parts[: -node.level] if node.level else ()
            base = ".".join([*package, *filter(None, [node.module])])
            names = (f"{base}.{alias.name}" for alias in node.names)
            yield from (name if name in MODULES else base for name in names)


def part_of(module):
    return ".".join(module.split(".")[:2])


@pytest.mark.parametrize("module", MODULES)
def test_imports_run_one_way(module):
    own = part_of(module)
    others = {part_of(name) for name in imports(module) if name in MODULES} - {own}
    assert [part for part in others if LEVELS[part] <= LEVELS[own]] == []


def test_the_add_on_sees_the_core_only_through_one_module():
    names = {name for module in MODULES if module.startswith("addon") for name in imports(module)}
    assert {name for name in names if name.startswith("core")} == {"core.internal"}


def test_no_import_leads_back():
    graph = {module: set(imports(module)) for module in MODULES}
    assert set(TopologicalSorter(graph).static_order()) >= set(MODULES)


def test_the_core_needs_numpy_alone():
    names = {name for module in MODULES if module.startswith("core") for name in imports(module)}
    assert {name.split(".")[0] for name in names} - sys.stdlib_module_names == {"core", "numpy"}


def test_no_two_modules_of_the_core_have_one_name():
    names = [path.name for path in (ROOT / "core").rglob("[!_]*.py")]
    assert len(names) == len(set(names))


def test_the_tests_mirror_the_folders():
    for top in ("addon", "core"):
        folders = {path.parent.name for path in (ROOT / "tests" / top).glob("*/test_*.py")}
        assert folders <= {path.name for path in (ROOT / top).iterdir()}


def test_the_wheel_has_every_folder_of_the_core():
    listed = (ROOT / "pyproject.toml").read_text(encoding="utf-8")
    folders = [path.parent.name for path in (ROOT / "core").glob("*/__init__.py")]
    assert [name for name in folders if f'"supple_curves.{name}"' not in listed] == []


def test_no_code_compares_the_names_of_rules_or_outputs():
    names = "stable|paper|arcs|fair|replace|duplicate|live|modifier|handles"
    comparison = re.compile(rf'(rule|output)\S* (==|!=|in|not in) \(?"({names})"', re.IGNORECASE)
    texts = {module: path.read_text(encoding="utf-8") for module, path in MODULES.items()}
    assert [module for module, text in texts.items() if comparison.search(text)] == []


def test_files_are_few_and_short():
    assert max(len(list((ROOT / top).glob("*.py"))) for top in ("addon", "core")) <= 8
    sources = [*MODULES.values(), *(ROOT / "scripts").rglob("*.py")]
    assert [path for path in sources if path.read_bytes().count(b"\n") > 350] == []
