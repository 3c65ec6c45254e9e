"""Copying the workbench into FreeCAD's Mod folder."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

from linkcad.errors import OutputError

_SETTINGS = "linkcad_workbench/settings.json"
_MARK = "linkcad-data-folder="


def mod_folder() -> Path:
    """Ask FreeCAD if it is on the path, since the place differs between its versions and packagings."""
    if program := shutil.which("freecadcmd") or shutil.which("FreeCADCmd"):
        try:
            asked = subprocess.run(
                [program, "-c", f"import FreeCAD; print('\\n{_MARK}' + FreeCAD.getUserAppDataDir())"],
                capture_output=True, text=True, timeout=60, stdin=subprocess.DEVNULL,
            ).stdout  # fmt: skip
        except (OSError, subprocess.TimeoutExpired):
            asked = ""
        for line in asked.splitlines():
            if line.startswith(_MARK):
                return Path(line.removeprefix(_MARK), "Mod")
    data = {
        "win32": Path(os.environ.get("APPDATA", Path.home() / "AppData/Roaming")),
        "darwin": Path.home() / "Library/Application Support",
    }.get(sys.platform, Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share"))
    return data / "FreeCAD/Mod"


def install(mod: Path | None) -> Path:
    """The workbench remembers this interpreter, and runs linkcad with it."""
    target = (mod or mod_folder()) / "linkcad"
    if target.exists() and not (target / _SETTINGS).exists() and any(target.glob("*")):
        raise OutputError(f"{target} exists and is not linkcad's workbench. Move it away, or give --directory.")
    try:
        (target / _SETTINGS).parent.mkdir(parents=True, exist_ok=True)
        (target / _SETTINGS).write_text(json.dumps({"python": sys.executable}), "utf-8")
        source = Path(__file__).with_name("workbench")
        shutil.copytree(
            source,
            target,
            dirs_exist_ok=True,
            ignore=shutil.ignore_patterns("__pycache__"),
            copy_function=shutil.copyfile,
        )
    except OSError as error:
        raise OutputError(f"Cannot install into {target}: {error.strerror or error}.") from None
    return target
