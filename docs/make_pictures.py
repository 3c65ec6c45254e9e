"""Remake the pictures of assemblies in docs/pictures. Usage: xvfb-run python docs/make_pictures.py [TEMPLATE ...]"""

import sys
import tempfile
from pathlib import Path

from render_step import render

import linkcad
from linkcad.starters import template_paths

HIDDEN = ("front_frame",)

if __name__ == "__main__":
    for name in sys.argv[1:] or template_paths():
        with tempfile.TemporaryDirectory() as folder:
            linkcad.build(template_paths()[name], folder, only="step")
            render(Path(folder, "assembly.step"), Path(__file__).parent / "pictures" / f"{name}.png", HIDDEN)
