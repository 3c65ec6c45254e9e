"""Data that the workbench displays without calling linkcad again: structure, poses, drawing sheets and a cam's motion diagram."""

import math
from collections.abc import Collection
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from linkcad import api
from linkcad.building.manifest import digest
from linkcad.building.workers import JobRunner
from linkcad.design import Design
from linkcad.errors import LinkcadError
from linkcad.freecad.stances import body_members, stance_records
from linkcad.geometry.components.chain import corners
from linkcad.messages.text import NamePath
from linkcad.model.assembly import Assembly, Flexible, is_fixed
from linkcad.model.bodies import by_body, is_fastener
from linkcad.progress import report
from linkcad.solver.arrays import Floats

Json = dict[str, Any]
_POSES = 721


def structure(design: Design, angle: float) -> Json:
    """The role, label and body of each instance in the order of a tree, the named places at an angle, and the way up.

    For a machine, each body also has a stance and a mechanism. Its poses and all that it carries are in that stance.
    """
    assembly, members = design.layout, body_members(design)
    bodies, shown = assembly.bodies_at(angle), _main_places(assembly)
    return {
        "instances": {
            i.name: {
                "role": i.role, "label": i.label, "body": body.name, "family": body.family, "fastener": is_fastener(i.part),
            }
            for body in by_body(assembly)
            for i in body.instances
        },
        "places": [asdict(each.moved(bodies[each.body])) | {"shown": each.name in shown} for each in assembly.places],
        "up": assembly.up,
        "stances": stance_records(assembly),
        "mechanisms": {body: member.owner for body, member in members.items()},
    }  # fmt: skip


def _main_places(assembly: Assembly) -> list[str]:
    """The names of the input that the motor drives, and of every output."""
    own = {each.name: each.name.own if isinstance(each.name, NamePath) else each.name for each in assembly.places}
    return [name for name in own if own[name] == "input"][:1] + [name for name in own if own[name] == "output"]


def roles(spec: Json, at: float | None) -> Json:
    """The name, role and position of each instance, by which the workbench recognises the parts of an old document.

    A spec that is refused has none.
    """
    try:
        design = api.solve(spec, force=True)
        instances = design.layout.at(design.pose(at))
    except LinkcadError:
        instances = ()
    return {
        "instances": [
            {"name": i.name, "role": i.role, "position": [i.place.at.real, i.place.at.imag, i.place.z]}
            for i in instances
        ]
    }


def motion(design: Design) -> Json:
    """A table of each body's x and y in mm and rotation in degrees, at even steps of the input angle.

    For an input that turns fully, the steps run from −360° to 360°, as FreeCAD's angles do.
    """
    assembly = design.layout
    rocks = np.ptp(assembly.input_range) < math.tau - 1e-9
    angles = np.linspace(*(assembly.input_range if rocks else (-math.tau, math.tau)), _POSES)
    poses = {body: pose for body, pose in assembly.poses(angles).items() if not is_fixed(body)}
    bands = {each.name for each in assembly.flexible}
    return {
        "range": np.degrees(angles[[0, -1]]).tolist(),
        "rocks": bool(rocks),
        "bodies": {
            body: np.round([origin.real, origin.imag, np.degrees(np.unwrap(turn))], 6).T.tolist()
            for body, (origin, turn) in poses.items()
        },
        "places": {
            i.name: [i.place.body, i.place.at.real, i.place.at.imag, i.place.z, math.degrees(i.place.turn), i.place.flipped]
            for i in assembly.instances
            if not is_fixed(i.place.body)
        },
        "systems": [asdict(place) for place in assembly.places if not is_fixed(place.body)],
        "stances": stance_records(assembly),
        "bands": {i.name: i.part.name for i in assembly.instances if i.part.name in bands},
        "paths": {each.name: _band(each, assembly, angles) for each in assembly.flexible},
    }  # fmt: skip


def _band(band: Flexible, assembly: Assembly, angles: Floats) -> Json:
    """A chain's side plates: their axial extents, their width, and the corners of their centre line at each step."""
    plates = [slab for slab in assembly.parts[band.name].slabs if not slab.outline.is_circle]
    bends = (corners(rollers) for rollers in band.path(angles))
    return {
        "width": band.width,
        "heights": [[slab.bottom, slab.top] for slab in plates],
        "corners": [np.round([each.real, each.imag], 3).T.tolist() for each in bends],
    }


def sheets(design: Design, known: Collection[str], folder: Path, hands: JobRunner) -> list[Json]:
    """The name, hash (`look`) and size of each drawing sheet.

    An SVG file is written for each hash that is not `known`.
    """
    from linkcad.building.sheets import rendered_sheets
    from linkcad.export.drawing.backends.to_svg import to_svg

    hands.next_build()
    found = []
    for name, sheet in rendered_sheets(design, hands, report, files=False):
        look = digest(to_svg(sheet.page))[:24]
        if look not in known:
            (folder / f"{look}.svg").write_bytes(to_svg(sheet.page, outlined=True))
        found.append({"name": name, "look": look, "size": sheet.page.size})
    return found
