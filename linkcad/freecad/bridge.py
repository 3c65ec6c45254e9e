"""The bridge: a separate process that answers the FreeCAD workbench's requests in JSON.

With --serve, each line of standard input is a request. Standard output gets lines of progress, and then one with the
answer and its files. Given a folder instead, the bridge answers one request into that folder.

Installed workbenches outlive upgrades of linkcad, so requests and answers may gain fields but never lose them.
"""

import json
import math
import os
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from linkcad import api
from linkcad.building.manifest import code_digest, digest
from linkcad.building.sources import raw_source
from linkcad.building.workers import JobRunner
from linkcad.errors import LinkcadError, SpecError
from linkcad.export.disk import refusing_full_disk
from linkcad.freecad.identifiers import aliases
from linkcad.freecad.keys import advice_records, described_keys, given_keys
from linkcad.freecad.mechanisms import key_prefixes
from linkcad.kinds.including import with_included_files
from linkcad.memo import Memo, memo_scope
from linkcad.process import tune_process
from linkcad.progress import report, reporting_to
from linkcad.spec.fields import normalise_choice
from linkcad.spec.reading import normalise_keys
from linkcad.starters import template_descriptions, template_paths

Json = dict[str, Any]


def templates(request: Json, folder: Path) -> Json:
    return {"templates": list(template_paths()), "descriptions": template_descriptions()}


def read(request: Json, folder: Path) -> Json:
    """The keys that a template or a design file gives. Those of a template refer to no file of the installation."""
    template = template_paths().get(request["source"])
    source = template or request["source"]
    spec, (typed, home) = api.load(source), raw_source(source)
    return {"spec": given_keys(spec, with_included_files(typed, home) if template else typed, home)}


def update(request: Json, folder: Path, hands: JobRunner | None = None) -> Json:
    """Solve the spec, and return its instances, keys, parameters and warnings, with motion and sheets if requested.

    A STEP file is written to `folder` for each part whose shape is not among the request's `known` ones.
    """
    from linkcad.building.render import step_text
    from linkcad.export.tables import parameter_rows
    from linkcad.freecad import views
    from linkcad.freecad.machine_linkage import design_linkage
    from linkcad.model.colours import colours

    if normalise_choice(str(request["spec"].get("kind"))) == "machine" and not request.get("stances"):
        raise SpecError(
            "This workbench is too old to show a machine of several mechanisms. "
            "Run 'linkcad freecad install' again, and restart FreeCAD."
        )
    report("Solving")
    design = api.solve(request["spec"])
    angle, palette, shapes = design.pose(request["at"]), colours(design.layout), {}
    for name, part in design.layout.shaped(angle).parts.items():
        shapes[name] = digest(repr((code_digest(), part.slabs, part.cuts, part.engravings)).encode())[:24]
        if shapes[name] not in request["known"]:
            report(f"Making {name}")
            text = step_text(part.called(shapes[name]), palette[name])  # The file serves every part of this shape.
            (folder / f"{shapes[name]}.step").write_text(text, "ascii")
    instances = [
        {
            "name": i.name, "shape": shapes[i.part.name], "colour": palette[i.part.name], "flipped": i.place.flipped,
            "position": [i.place.at.real, i.place.at.imag, i.place.z], "turn": math.degrees(i.place.turn),
        }
        for i in design.layout.at(angle)
    ]  # fmt: skip
    typed = normalise_keys(request["spec"])
    return {
        "spec": typed,
        "title": design.spec.title,
        "at": math.degrees(angle),
        "keys": described_keys(design.spec, typed, design.parameters),
        "instances": instances,
        "structure": views.structure(design, angle),
        "parameters": parameter_rows(design.solution),
        "aliases": aliases(design.parameters, key_prefixes(design.spec)),
        "warnings": [check.message for check in design.checks if check.status != "ok"],
        "notes": [note.message for note in design.notes],
        "motion": views.motion(design) if request.get("motion") else None,
        "linkage": design_linkage(design, angle) if request.get("linkage") else None,
        "sheets": None
        if request.get("sheets") is None
        else views.sheets(design, request["sheets"], folder, hands or JobRunner(None)),
    }


def drawings(request: Json, folder: Path) -> Json:
    """Build the requested groups of files into the request's directory."""
    build = api.build(request["spec"], request["directory"], only=request["only"], progress=report)
    return {"written": build.written, "warnings": build.warnings}


def roles(request: Json, folder: Path) -> Json:
    """The role of each instance of the request's spec."""
    from linkcad.freecad import views

    return views.roles(request["spec"], request["at"])


def programme(request: Json, folder: Path) -> Json:
    """The names of the motion laws, and the motion diagram of the request's cam segments."""
    from linkcad.kinds.cam.solver.preview import segment_preview

    return segment_preview(request["segments"], request.get("unit", "mm"), request.get("speed"))


@memo_scope()
def _answer(request: Json, folder: Path, hands: JobRunner | None = None) -> Json:
    """Dispatch a request to its action. A refusal is returned with a whole spec that works, if one was found."""
    actions: dict[str, Callable[[Json, Path], Json]] = {
        "templates": templates,
        "read": read,
        "update": partial(update, hands=hands),
        "drawings": drawings,
        "programme": programme,
        "roles": roles,
    }
    try:
        with refusing_full_disk():
            return actions[request["action"]](request, folder)
    except LinkcadError as error:
        return {"refusal": str(error), **advice_records(error, request.get("spec", {}))}


def serve() -> None:
    """Answer requests from standard input until it is closed, as it is when FreeCAD exits."""
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "w", encoding="ascii")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # The CAD kernel prints to standard output.

    def send(**message: object) -> None:
        print(json.dumps(message), file=answers, flush=True)

    memo, hands = Memo(), JobRunner(None)  # One edit of a design changes few of its parts and sheets.
    for line in sys.stdin.buffer:
        with tempfile.TemporaryDirectory(prefix="linkcad-") as folder, reporting_to(lambda stage: send(progress=stage)):
            with memo_scope(memo):
                answer = _answer(json.loads(line), Path(folder), hands)
            files = {path.name: path.read_text("utf-8") for path in Path(folder).iterdir()}
        send(answer=answer, files=files)


def main(folder: Path) -> None:
    """Answer one request from standard input, into answer.json in `folder`."""
    answer = _answer(json.loads(sys.stdin.buffer.read()), folder)
    (folder / "answer.json").write_text(json.dumps(answer), "utf-8")


if __name__ == "__main__":
    tune_process()
    if sys.argv[1] == "--serve":
        serve()
    else:
        main(Path(sys.argv[1]))
