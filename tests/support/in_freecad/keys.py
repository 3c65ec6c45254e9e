"""Runs inside FreeCAD: keys with units, expressions and advice, as a script sets them."""

import json
import os
import sys
from pathlib import Path

import FreeCAD
from linkcad_workbench import mechanism, properties

seen = {}


def note(stage, **changes):
    for name, value in changes.items():
        setattr(feature, name, value)
    document.recompute()
    keys = json.loads(feature.Record)["shown"]
    holders = [each for each in feature.PropertiesList if each in keys or each.partition("_")[2] in keys]
    seen[stage] = {
        "spec": json.loads(feature.Record)["spec"],
        "status": feature.Status,
        "bound": properties.expressions(feature),
        "panel": {each: str(getattr(feature, each)) for each in holders if "Hidden" not in feature.getEditorMode(each)},
        "numbers": {name: getattr(feature, name, None) for name in ("speed", "inertia", "load_torque", "load")},
    }


def variable(kind, name, value):
    variables.addProperty(f"App::Property{kind}", name)
    setattr(variables, name, value)


document = FreeCAD.newDocument()
feature = mechanism.create(document, "geneva")
variables = document.addObject("App::VarSet" if int(FreeCAD.Version()[0]) else "App::FeaturePython", "VarSet")
note("created")
variable("Length", "Pin", feature.pin_diameter)
feature.setExpression("pin_diameter", "VarSet.Pin")
note("bound", center_distance=200, Given=[*feature.Given, "rollers"])  # Else a pin of any size would be made.
variables.Pin = 17
note("refused")
mechanism.apply_suggestion(feature)
note("advised")
seen["tracebacks muted"] = hasattr(sys, "tracebacklimit")
note("by script", speed=12.5, load_torque=2, max_output_error=1.5)
variable("Frequency", "Rate", 0.35)
feature.setExpression("Loads_speed", "VarSet.Rate")
feature.setExpression("load_torque", "30 N * 100 mm")
feature.setExpression("Loads_inertia", "2 kg * 100 mm * 100 mm")
feature.setExpression("Unset_cut_tolerance", "10 um")
note("converted")
note("turned", Angle=30)
feature.setExpression("Loads_speed", "VarSet.Pin")
note("wrong unit")
feature.setExpression("speed", None)
note("typed", Loads_speed="", Loads_bearing_life="9000")
note("nonsense", Loads_bearing_life="3 kg")
note("nothing to keep", Loads_bearing_life="9000", Given=[*feature.Given, "kerf"])

document = FreeCAD.newDocument()
feature = mechanism.create(document, os.environ["CAM"])
note("cam", Loads_load="2 kgf", max_return_pressure_angle=40)
note("longer rise", segment=feature.segment.replace("120.0", "130", 1))
feature = mechanism.create(document, "cam-spare")
own = json.loads(feature.part)
own["cam"]["hole"][0]["count"], own["cam"]["mark"][0]["text"] = 2, "№7"
note("own part", part=json.dumps(own), attachment=feature.attachment.replace("pusher", "finger"))
seen["own part"]["shapes"] = {
    each.Label: [round(2 * edge.Curve.Radius, 3) for edge in each.Shape.Edges if hasattr(edge.Curve, "Radius")]
    for each in document.Objects
    if hasattr(each, "Shape")
}
feature = mechanism.create(document, "cam-table")
note("mirrored", table_mirror=True, radius_vectors=json.dumps(json.loads(feature.radius_vectors)[:10]))

document = FreeCAD.openDocument(os.environ["STORED"])
feature = document.Mechanism
feature.addProperty("App::PropertyFloat", "Mine")
feature.Mine = 11
feature.setExpression("speed", "Mine * 2")
box = document.addObject("Part::Box", "Box")
box.setExpression("Length", "Mechanism.speed")
note("stored", load_torque=0.05)
document.save()
FreeCAD.closeDocument(document.Name)
document = FreeCAD.openDocument(os.environ["STORED"])
feature = document.Mechanism
note("reopened", Mine=12)
seen["box"] = document.Box.Length.Value
Path(os.environ["RESULT"]).write_text(json.dumps(seen))
