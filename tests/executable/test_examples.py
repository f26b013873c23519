import pytest

from tests import examples


@pytest.mark.parametrize("words", examples.commands_of("blender"), ids=" ".join)
def test_command(blender, words, tmp_path):
    (script,) = (code for code in examples.IN_BLENDER if "save_as_mainfile" in code)
    (tmp_path / "smooth.py").write_text(script)
    blender("--background", "--python-expr", examples.MAKE_INPUT, cwd=tmp_path)
    before = (tmp_path / "in.blend").read_bytes()

    done = blender(*words, cwd=tmp_path)

    assert done.returncode == 0, done.stderr
    if "--in-place" in words:
        assert (tmp_path / "in.blend").read_bytes() != before
    else:
        assert "usage:" in done.stdout if "--help" in words else (tmp_path / "out.blend").exists()
