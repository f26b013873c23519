import atexit
import os
import shutil
import tempfile

import pytest

from scripts.build import build

# Set before anything imports bpy, so that the user's own Blender profile is never touched.
os.environ["BLENDER_USER_RESOURCES"] = tempfile.mkdtemp(prefix="supple-profile-")
atexit.register(shutil.rmtree, os.environ["BLENDER_USER_RESOURCES"], ignore_errors=True)


@pytest.fixture(scope="session")
def zip_file(tmp_path_factory):
    return build(tmp_path_factory.mktemp("zip"))
