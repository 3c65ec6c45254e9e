"""Measurements on a cam's cut file, made apart from linkcad."""

import numpy as np
import shapely
from scipy.optimize import brentq

import linkcad
from tests.support.designs import rigid_checks
from tests.support.reading import columns, contours

DEGREES = np.arange(0, 360, 3)


def cycloidal_lift(degrees):
    t = np.clip(degrees / 120, 0, 1) - np.clip((degrees - 180) / 120, 0, 1)
    return t - np.sin(2 * np.pi * t) / (2 * np.pi)


def roll(wall, radius, centre_at, low, high):
    """The position along the follower's path at which a roller just touches the wall, at each cam angle."""
    shapely.prepare(wall)

    def gap(position, turn):
        centre = centre_at(position) * turn
        return wall.distance(shapely.Point(centre.real, centre.imag)) - radius

    return np.array([brentq(gap, low, high, args=(turn,), xtol=1e-7) for turn in np.exp(1j * np.radians(DEGREES))])


def build_cam(spec, tmp_path):
    result = linkcad.build(spec, tmp_path / "out", only="cut,tables")
    return result.design, contours(tmp_path / "out/cut/cam.dxf", sag=1e-3)[0], columns(tmp_path / "out/motion.csv")


def distances(wall, points):
    return shapely.distance(wall.exterior, shapely.points(points.real, points.imag))


def cam_table(folder, heading, rows, line="{:g},{:.2f}", **keys):
    """The keys of a cam whose table is written to a file."""
    (folder / "t.csv").write_text(heading + "\n" + "".join(line.format(*row) + "\n" for row in rows), "utf-8")
    return {"kind": "cam", "scope": "parts", "radius_vectors": str(folder / "t.csv"), **keys}


def solve_cam(source, **overrides):
    return linkcad.solve(linkcad.load(source, {"scope": "parts", **overrides}))


def warned(design):
    return {check.name: check.message for check in rigid_checks(design) if check.status == "warning"}


def notes(source):
    """The text of all the notes of a design or a spec."""
    found = source.notes() if callable(source.notes) else source.notes
    return " ".join(getattr(note, "message", note) for note in found)
