"""The groups in the extension's .blend files, beside the builders that wrote them."""

import bpy
import pytest

from tests.addon.scenes import reopen


def plain(value):
    return tuple(value) if hasattr(value, "__len__") else getattr(value, "name", value)


def contents(tree):
    """Every node with its operation and values, every link, and the same of each subgroup."""
    nodes = {
        node.name: (
            node.bl_idname,
            [getattr(node, name, None) for name in ("operation", "data_type", "domain")],
            [plain(getattr(each, "default_value", None)) for each in node.inputs if each.enabled],
            contents(node.node_tree) if node.type == "GROUP" else None,
        )
        for node in tree.nodes
    }
    links = {
        (link.from_node.name, link.from_socket.name, link.to_node.name, link.to_socket.identifier)
        for link in tree.links
    }
    inputs = [(item.name, item.description) for item in tree.interface.items_tree]
    return nodes, links, inputs


@pytest.mark.parametrize("name", ["SMOOTHING", "CABLE"])
def test_the_file_holds_what_the_builder_makes(module, build, name):
    """If this fails, run `scripts/run.py groups`."""
    shipped = module("nodes.shipped")
    if bpy.app.version[:2] not in shipped.WRITERS:
        pytest.skip("Another Blender changes the nodes as it reads them")
    with module("blend.rollback").all_or_nothing() as changes:
        appended = contents(getattr(shipped, name).ensure(changes))
    bpy.ops.wm.read_homefile(use_empty=True)
    assert appended == contents(build(name))


def test_nothing_refers_to_the_extensions_folder(module, tmp_path):
    with module("blend.rollback").all_or_nothing() as changes:
        for group in module("nodes.shipped").GROUPS:
            group.ensure(changes).use_fake_user = True
    reopen(tmp_path)
    assert not bpy.data.libraries
    assert {"Supple Curves", "Supple Cable"} <= set(bpy.data.node_groups.keys())
    assert not any(tree.library for tree in bpy.data.node_groups)
