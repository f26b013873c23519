import bpy
import pytest

from scripts.blender import add_hair
from tests.addon.scenes import LINE, run


@pytest.fixture(scope="session")
def file_with_group(supple, tmp_path_factory):
    bpy.ops.wm.read_homefile(use_empty=True)
    tree = run(add_hair([LINE]), output="MODIFIER").modifiers[0].node_group
    path = str(tmp_path_factory.mktemp("group") / "group.blend")
    bpy.data.libraries.write(path, {tree})
    return path


@pytest.fixture(autouse=True)
def _group(file_with_group, _empty_file, request):
    """Building the group takes seconds, so most tests append one."""
    if not request.node.get_closest_marker("builds_group"):
        with bpy.data.libraries.load(file_with_group) as (_, wanted):
            wanted.node_groups = ["Supple Curves"]


@pytest.fixture
def set_inputs(module):
    def call(obj, **inputs):
        for label, value in inputs.items():
            module("nodes.modifier").set_input(obj.modifiers[-1], label, value)
        return obj

    return call
