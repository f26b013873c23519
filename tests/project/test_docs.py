"""The docs' links, and the tasks that they tell the reader to run."""

import os
import re
import shutil
import subprocess
import sys
from importlib.util import find_spec

import numpy as np
import pytest
from PIL import Image

from scripts import shapes
from scripts.measuring.datasets import read_line
from scripts.run import module_of
from scripts.showcase.demo_picture import cells
from tests import examples
from tests.data import ROOT

# `test` is what is running now, and .ci/run runs `lint`.
TASKS = [words[1:] for words in examples.commands_of("python") if not {"test", "lint"} & {*words}]
#: Per task: arguments that keep it small and out of the checkout, and what it must print.
CHECKS = {
    "demo": ([], r"Saved .*smooth\.blend.*before-after\.png"),
    "compare": (["--quick"], r"\| ours, stable \| 0\.\d+ / .* \| 1\.00 \| 0 \|.*peers\.png"),
    "cleanup": (["--logos", "5"], r"traced, Clean Up \| 0\.1.*flattened, Decimate.*pixel edges"),
    "rooms": (["--rooms", "3"], r"Least gap.*knots"),
    "benchmark": (["--scale", "0.01", "--repeats", "1"], r"Geometry Nodes.*Live refresh"),
    "figures": (["--folder", "images"], r"parabola\.png.*peers\.png"),
    "renders": (["--folder", "images", "--quick"], r"comparison\.jpg.*rigged\.gif"),
    "package": (["--folder", "dist"], r"supple_curves-.*\.zip.*supple_curves-.*\.whl"),
    "build": (["--folder", "dist"], r"supple_curves-.*\.zip"),
}


def test_every_example_is_of_a_kind_that_some_test_runs():
    assert {language for language, _ in examples.BLOCKS} == {"python", "sh"}
    assert {words[0] for words in examples.COMMANDS} == {"python", "blender"}


@pytest.mark.parametrize("page", examples.PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_pictures_are_all_shown_and_small():
    pictures = list((ROOT / "docs" / "images").iterdir())
    text = "".join(page.read_text(encoding="utf-8") for page in examples.PAGES)
    assert [path.name for path in pictures if f"images/{path.name})" not in text] == []
    assert sum(path.stat().st_size for path in pictures) < 5e6


@pytest.mark.slow
@pytest.mark.parametrize("words", TASKS, ids=" ".join)
def test_task(words, tmp_path):
    task, *arguments = words
    if task not in ("build", "package") and not find_spec("bpy"):
        pytest.skip("needs the bpy wheel")
    if "in.blend" in arguments:
        subprocess.run([sys.executable, "-c", examples.MAKE_INPUT], cwd=tmp_path, check=True)
    for name, stride in {"centre-lines": 1, "circuits": 9}.items():
        (tmp_path / name).mkdir()
        np.savetxt(tmp_path / name / "road.csv", shapes.circuit(0)[::stride], delimiter=",")
    extra, expected = CHECKS[task]

    # As run.py does it, but in this environment and with its wheel.
    path = [folder for folder in os.get_exec_path() if not shutil.which("blender", path=folder)]
    variables = os.environ | {"PYTHONPATH": str(ROOT), "BLENDER": "", "PATH": os.pathsep.join(path)}
    command = [sys.executable, "-m", module_of(task), *arguments, *extra]
    done = subprocess.run(command, cwd=tmp_path, env=variables, capture_output=True)

    assert done.returncode == 0, done.stderr.decode(errors="replace")
    printed = done.stdout.decode(errors="replace")
    assert re.search(expected, printed, re.S)
    if "in.blend" in arguments:
        assert re.search(r"Refined \d.*smooth\.blend", printed, re.S)
    elif task == "demo":
        assert_the_demo_shows_every_result(printed, tmp_path / "out" / "before-after.png")


def assert_the_demo_shows_every_result(printed, picture):
    *summaries, _, _ = printed.splitlines()
    assert summaries[0] == "Pairs: 8 to 128 points"
    assert all(re.fullmatch(r"\w+: \d+ .*points.*", line) for line in summaries)
    assert len(summaries) == 1 + len(examples.RECIPES)
    pixels = np.asarray(Image.open(picture).convert("RGB")).astype(int)
    is_orange = pixels[..., 0] - pixels[..., 2] > 120
    for left, top, width, height in 100 * np.array(cells(2, len(examples.RECIPES))[0][1:]):
        share = is_orange[int(top) : int(top + height), int(left) : int(left + width)].mean()
        assert 0.005 < share < 0.4


@pytest.mark.parametrize("header", ["", "x_m,y_m\r\n", "\ufeff", '"x","y"\n', "# x,y\n"])
def test_csv_files_with_and_without_a_header(header, tmp_path):
    (tmp_path / "a.csv").write_bytes(f"{header}0,0\n1,0\n1,0\n1,1.5\n0,0\n\n".encode())
    assert read_line(tmp_path / "a.csv").tolist() == [[0, 0], [1, 0], [1, 1.5]]
