import atexit
import os
import shutil
import tempfile

import pytest

from scripts.tasks.build import build

# Set before anything imports bpy, so that the user's own Blender profile is never touched.
os.environ["BLENDER_USER_RESOURCES"] = tempfile.mkdtemp(prefix="supple-profile-")
atexit.register(shutil.rmtree, os.environ["BLENDER_USER_RESOURCES"], ignore_errors=True)


class PlainFolders:
    """The root has an __init__.py for Blender. pytest would import it under the folder's name,
    which fails in a clone called supple-curves."""

    @pytest.hookimpl(tryfirst=True)
    def pytest_collect_directory(self, path, parent):
        return pytest.Dir.from_parent(parent, path=path)


def pytest_configure(config):
    config.pluginmanager.register(PlainFolders())


@pytest.fixture(scope="session")
def zip_file(tmp_path_factory):
    return build(tmp_path_factory.mktemp("zip"))
