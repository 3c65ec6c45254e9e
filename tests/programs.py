"""The outside programs that some tests drive."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest


def program(*names):
    """A test skips where the program is not installed, but never in CI."""
    found = next(filter(None, map(shutil.which, names)), None)
    if found is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{names[0]} is not installed")
    return found


class FreeCad:
    """FreeCAD with a home folder of its own."""

    def __init__(self, home):
        self.home, self.console = home, program("freecadcmd", "FreeCADCmd")
        private = {name: value for name, value in os.environ.items() if not name.startswith(("XDG_", "FREECAD_"))}
        self.environment = private | {"HOME": str(home), "RESULT": str(home / "result.json"), "LANG": "C.UTF-8"}

    def _call(self, *command, **variables):
        environment = self.environment | {name: str(value) for name, value in variables.items()}
        return subprocess.run(
            command,
            env=environment,
            cwd=self.home,
            capture_output=True,
            text=True,
            timeout=400,
            stdin=subprocess.DEVNULL,
        )

    def install_workbench(self):
        assert self._call(sys.executable, "-m", "linkcad", "freecad", "install").returncode == 0

    def run(self, script, *, window=False, **variables):
        command = [self.console]
        if window:
            # The start page would open a browser.
            self._call(
                self.console,
                "-c",
                'FreeCAD.ParamGet("User parameter:BaseApp/Preferences/General")'
                '.SetString("AutoloadModule", "PartWorkbench"); FreeCAD.saveParameter()',
            )
            command = [program("xvfb-run"), "-a", "-s", "-screen 0 1500x950x24", program("freecad", "FreeCAD")]
        result = self.home / "result.json"
        result.unlink(missing_ok=True)
        done = self._call(*command, str(Path(__file__).parent / "in_freecad" / script), **variables)
        assert result.exists(), done.stdout[-2000:] + done.stderr[-2000:]
        return json.loads(result.read_text())
