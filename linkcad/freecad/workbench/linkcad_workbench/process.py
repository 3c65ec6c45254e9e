"""Running linkcad as a separate process, since CadQuery does not import inside FreeCAD's Python."""

from __future__ import annotations

import json
import os
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

# FreeCAD's packages set these for their own Python and libraries.
_PRIVATE = ("PYTHONHOME", "PYTHONPATH", "PYTHONEXECUTABLE", "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH", "QT_PLUGIN_PATH")


class Refusal(Exception):
    """linkcad gave no result. The message says why."""


@contextmanager
def answer(action: str, **request: object) -> Iterator[tuple[dict[str, Any], Path]]:
    """The answer, and a folder with its files that lasts as long as the block."""
    python = json.loads(Path(__file__).with_name("settings.json").read_text("utf-8"))["python"]
    with tempfile.TemporaryDirectory(prefix="linkcad-") as folder:
        try:
            done = subprocess.run(
                [python, "-P", "-m", "linkcad.freecad.bridge", folder],
                input=json.dumps({"action": action, **request}).encode(),
                capture_output=True,
                env={name: value for name, value in os.environ.items() if name not in _PRIVATE},
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
                timeout=900,
            )
        except (OSError, subprocess.TimeoutExpired) as error:
            raise Refusal(f"linkcad cannot be run ({error}). Run 'linkcad freecad install' again.") from None
        if done.returncode:
            raise Refusal("linkcad stopped: " + done.stderr.decode(errors="replace").strip().rpartition("\n")[2])
        result = json.loads(Path(folder, "answer.json").read_text("utf-8"))
        if "refusal" in result:
            raise Refusal(result["refusal"])
        yield result, Path(folder)


def ask(action: str, **request: object) -> dict[str, Any]:
    with answer(action, **request) as (result, _):
        return result
