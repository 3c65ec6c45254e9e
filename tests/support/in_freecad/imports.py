"""Runs inside FreeCAD: import each build, and report what arrived."""

import json
import os
from pathlib import Path

import FreeCAD
import Import
import Part

FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Mod/Draft").SetBool("groupLayers", True)
found = {}
for folder in map(Path, json.loads(os.environ["BUILDS"])):
    document = FreeCAD.newDocument()
    # The short form of this call crashes FreeCAD 0.20 on any assembly when there is no window.
    Import.insert(
        name=str(folder / "assembly.step"),
        docName=document.Name,
        importHidden=False,
        merge=False,
        useLinkGroup=False,
        mode=0,
    )
    solids = [
        [each.Label, each.Shape.Volume, len(each.Shape.Solids)]
        for each in document.Objects
        if each.TypeId == "Part::Feature"
    ]
    titles = [each.Label for each in document.Objects if each.TypeId == "App::Part"]
    FreeCAD.closeDocument(document.Name)
    cuts = {}
    for path in folder.glob("cut/*"):
        document = FreeCAD.newDocument()
        Import.readDXF(str(path), document.Name)
        cuts[path.stem] = []
        for layer in ("CUT", "POCKET"):
            # FreeCAD 0.20 makes one shape of a layer, and 1.1 a group.
            named = (each for each in document.Objects if each.Label.startswith(layer))
            edges = [edge for each in named for member in getattr(each, "Group", [each]) for edge in member.Shape.Edges]
            wires = [Part.Wire(chain) for chain in Part.sortEdges(edges)] if edges else []
            cuts[path.stem] += [[layer, wire.isClosed(), wire.Length] for wire in wires]
        FreeCAD.closeDocument(document.Name)
    found[str(folder)] = {"solids": solids, "titles": titles, "cuts": cuts}
Path(os.environ["RESULT"]).write_text(json.dumps(found))
