"""Remake the pictures of assemblies in docs/pictures. Usage: xvfb-run python docs/make_pictures.py [TEMPLATE ...]"""

import sys
import tempfile
from pathlib import Path

from render_step import render

import linkcad
from linkcad.starters import template_paths

HIDDEN = ("front_frame", "cover", "output_shaft")
FROM_BEHIND = {
    "geneva-internal": ("base", "cross_housing", "driver_housing", "bearing", "screw", "washer"),
    "geneva-balanced": ("balancer_frame", "screw", "washer"),
}

if __name__ == "__main__":
    for name in sys.argv[1:] or template_paths():
        with tempfile.TemporaryDirectory() as folder:
            linkcad.build(template_paths()[name], folder, only="step")
            if name.startswith("machine"):
                picture = Path(__file__).parent / "pictures" / f"{name}.png"
                render(Path(folder, "assembly.step"), picture, (), (0.5, -1, 0.55), up=(0, 0, 1))
                continue
            hidden, view = (FROM_BEHIND[name], (0.3, 0.5, -1)) if name in FROM_BEHIND else (HIDDEN, (-0.45, 0.55, 1))
            view = (0.6, 0.35, 1) if name == "conveyor-indexer" else view  # Its cams lie behind the drive.
            render(Path(folder, "assembly.step"), Path(__file__).parent / "pictures" / f"{name}.png", hidden, view)
            if name == "conveyor":
                render(
                    Path(folder, "assembly.step"),
                    Path(__file__).parent / "pictures/conveyor-behind.png",
                    (),
                    (-0.45, 0.4, -1),
                )
