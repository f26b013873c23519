import bpy
import pytest

from scripts.blender import lines_of
from tests import examples


@pytest.mark.parametrize("code", examples.IN_BLENDER, ids=range(len(examples.IN_BLENDER)))
def test_example(code, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(examples.MAKE_INPUT)
    exec(code, {"C": bpy.context})
    assert len(lines_of(bpy.context.object)[0]) > 30
