"""Imports run one way, and the paths that comments and docs name exist."""

import ast
import re
import sys
from graphlib import TopologicalSorter

import pytest

from tests.data import ROOT

#: Each line imports only from its own part, and from the lines below it.
LAYERS = [
    ["addon"],
    ["addon.cable", "addon.camera", "addon.api", "addon.cli"],
    ["addon.disabled", "addon.comb", "addon.preferences", "addon.events"],
    ["addon.subdivide"],
    ["addon.outputs"],
    ["addon.ui", "addon.nodes"],
    ["addon.geometry"],
    ["addon.blend"],
    ["addon.properties", "addon.report"],
    ["addon.wording"],
    ["addon.options"],
    ["core"],
    ["core.api", "core.internal"],
    ["core.pipeline", "core.cable"],
    ["core.network", "core.handles", "core.checks", "core.camera"],
    ["core.plan"],
    ["core.sampling", "core.bank", "core.cleaning"],
    ["core.result"],
    ["core.refining"],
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


def is_optional(module):
    return module.split(".")[1:2] in (["cable"], ["camera"])


def test_the_plain_job_sees_the_core_only_through_one_module():
    plain = [module for module in MODULES if module.startswith("addon") and not is_optional(module)]
    names = {name for module in plain for name in imports(module)}
    assert {name for name in names if name.startswith("core")} == {"core.internal"}


def test_only_the_list_of_what_is_registered_imports_cables_and_cameras():
    users = {
        module
        for module in MODULES
        for name in filter(is_optional, imports(module))
        if module.split(".")[1:2] != name.split(".")[1:2]
    }
    assert users == {"addon"}


def test_no_import_leads_back():
    graph = {module: set(imports(module)) for module in MODULES}
    assert set(TopologicalSorter(graph).static_order()) >= set(MODULES)


def test_the_core_needs_numpy_alone():
    names = {name for module in MODULES if module.startswith("core") for name in imports(module)}
    assert {name.split(".")[0] for name in names} - sys.stdlib_module_names == {"core", "numpy"}


def test_the_wheel_has_every_folder_of_the_core():
    listed = (ROOT / "pyproject.toml").read_text(encoding="utf-8")
    folders = [path.parent.name for path in (ROOT / "core").glob("*/__init__.py")]
    assert [name for name in folders if f'"supple_curves.{name}"' not in listed] == []


#: A file's name, or a path that starts with one of the project's folders.
PATH = re.compile(r"(?<![\w/.{*-])((?:addon|core|docs|scripts|tests)/[\w/.-]*\w/?|[\w/]+\.py\b)")
#: The docs tell the reader to write these.
EXAMPLES = {"smooth.py"}


@pytest.mark.parametrize("folder", ["addon", "core", "docs", "scripts", "README.md"])
def test_every_path_in_a_comment_or_doc_exists(folder):
    tops = ("addon", "core", "docs", "scripts", "tests")
    known = [
        f"/{path.relative_to(ROOT).as_posix()}" for top in tops for path in (ROOT / top).rglob("*")
    ]
    missing = [
        (path.name, found)
        for path in [ROOT / folder, *(ROOT / folder).rglob("*")]
        if path.suffix in (".py", ".md")
        for found in PATH.findall(prose_of(path))
        if found not in EXAMPLES
        and not any(each.endswith(f"/{found.rstrip('/')}") for each in known)
    ]
    assert missing == []


def prose_of(path):
    text = path.read_text(encoding="utf-8")
    return text if path.suffix == ".md" else "\n".join(re.findall(r'""".*?"""|#[^\n]*', text, re.S))
