"""Finding the outside programs that some tests drive."""

import os
import shutil

import pytest


def program(*names):
    """A test skips where the program is not installed, but never in CI."""
    found = next(filter(None, map(shutil.which, names)), None)
    if found is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{names[0]} is not installed")
    return found
