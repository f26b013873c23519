import re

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


@pytest.mark.parametrize("flags", [[], ["--factory-startup"]], ids=str)
@pytest.mark.parametrize("fails", [False, True])
def test_the_manuals_script(blender, before, tmp_path, flags, fails):
    (script,) = (code for code in examples.IN_BLENDER if "save_as_mainfile" in code)
    (words,) = (each for each in examples.commands_of("blender") if "smooth.py" in each)
    (tmp_path / "smooth.py").write_text(script.replace("Cable", "Nobody") if fails else script)
    (tmp_path / "in.blend").write_bytes(before)

    done = blender(*flags, *words, cwd=tmp_path)

    assert done.returncode == fails, done.stderr
    assert (tmp_path / "out.blend").exists() != fails


def test_the_cure_for_a_disabled_extension_works(blender, before, tmp_path):
    (tmp_path / "in.blend").write_bytes(before)
    (script,) = (code for code in examples.IN_BLENDER if 'output="live"' in code)
    words = ["--factory-startup", "--background", "in.blend", "--python-exit-code", 1]
    refused = blender(*words, "--python-expr", script, cwd=tmp_path)
    assert refused.returncode == 1
    cure = re.search(r"--addons \S+", refused.stderr)[0].split()
    assert blender(*cure, *words, "--python-expr", script, cwd=tmp_path).returncode == 0
