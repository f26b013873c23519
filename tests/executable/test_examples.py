import pytest

from tests import examples


@pytest.fixture(scope="module")
def before(blender, tmp_path_factory):
    folder = tmp_path_factory.mktemp("saved")
    blender("--background", "--python-expr", examples.MAKE_INPUT, cwd=folder)
    return (folder / "in.blend").read_bytes()


@pytest.mark.parametrize("words", examples.commands_of("blender"), ids=" ".join)
def test_command(blender, before, words, tmp_path):
    (script,) = (code for code in examples.IN_BLENDER if "save_as_mainfile" in code)
    (tmp_path / "smooth.py").write_text(script)
    (tmp_path / "in.blend").write_bytes(before)

    done = blender(*words, cwd=tmp_path)

    assert done.returncode == 0, done.stderr
    if "--in-place" in words:
        assert (tmp_path / "in.blend").read_bytes() != before
    else:
        assert "usage:" in done.stdout if "--help" in words else (tmp_path / "out.blend").exists()
