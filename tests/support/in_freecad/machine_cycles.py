"""Runs inside FreeCAD: pose and simulate a machine whose inputs repeat only after several cycles."""

import json
import os
from pathlib import Path

import FreeCAD
from linkcad_workbench import contents, mechanism, native
from native_probes import MARK, simulated

document = FreeCAD.newDocument()
feature = mechanism.create(document, json.loads(os.environ["SPEC"]))
seen = {"posed": []}
for angle in (-300, 60, 360, 200):
    feature.Angle = angle
    document.recompute()
    parts = (part for body in contents.body_objects(feature).values() for part in body)
    seen["posed"].append([angle, {part.LinkcadName: list(part.getGlobalPlacement().multVec(MARK)) for part in parts}])
if not native.why_impossible():
    assembly = native.make(feature)
    simulation = native.simulation_of(assembly)
    seen |= {"solved": assembly.solve(), "label": simulation.Label, "seconds": simulation.bTimeEnd.Value}
    seen["frames"] = simulated(assembly, 23)
Path(os.environ["RESULT"]).write_text(json.dumps(seen))
