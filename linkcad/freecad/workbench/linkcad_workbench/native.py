"""A mechanism's native assembly: an object of FreeCAD's Assembly workbench, kept up to date with the mechanism.

The mechanism's own parts are hidden while the assembly shows links to them.
"""

from __future__ import annotations

import importlib.util
import json
from typing import Any

import FreeCAD

from linkcad_workbench import native_joints, posing
from linkcad_workbench.native_carrying import carrying_user_parts
from linkcad_workbench.native_components import Poses, components_of, place, placements, update_components
from linkcad_workbench.native_keys import key_of
from linkcad_workbench.native_objects import ASSEMBLY, Inventory, add, assign, roots, tie
from linkcad_workbench.process import Refusal

Json = dict[str, Any]
_FIRST_VERSION = 1, 1  # The Assembly workbench of 1.0 has no simulation, and refers to parts in another way.
_HIDDEN = 4


def why_impossible() -> str:
    """The reason why this FreeCAD cannot hold a native assembly, or nothing if it can."""
    version = tuple(int(each) for each in FreeCAD.Version()[:2])
    if version < _FIRST_VERSION:
        return f"Make assembly needs the Assembly workbench of FreeCAD 1.1 or later, and this is FreeCAD {version[0]}.{version[1]}."
    if importlib.util.find_spec("JointObject") is None:
        return "Make assembly needs the Assembly workbench, which is missing or disabled in this FreeCAD."
    return ""


def assembly_of(feature: Any) -> Any:
    """The mechanism's native assembly, if it has one that this FreeCAD can update."""
    assembly = roots(feature).get(ASSEMBLY)
    return None if assembly is None or why_impossible() else assembly


def simulation_of(assembly: Any) -> Any:
    """The simulation of one cycle, unless the user has deleted it since the last recompute."""
    return next((each for each in assembly.Group if key_of(each) == "simulation/cycle"), None)


def shown_simulation(feature: Any) -> Any:
    """The simulation of the native assembly, if that is shown in place of the mechanism's own parts."""
    assembly, container = assembly_of(feature), feature.getParentGeoFeatureGroup()
    return simulation_of(assembly) if assembly and not (container and container.Visibility) else None


def make(feature: Any) -> Any:
    """Give a mechanism a native assembly, or bring the one that it has up to date, and return the assembly.

    A refusal leaves the document without a new one.
    """
    if reason := why_impossible():
        raise Refusal(reason)
    document, assembly = feature.Document, assembly_of(feature)
    if assembly is None:
        container = feature.getParentGeoFeatureGroup()
        title = container.Label if container else feature.Label
        assembly = add(document, "Assembly::AssemblyObject", ASSEMBLY, f"{title} with joints")
        assembly.Type = "Assembly"
        assembly.addProperty("App::PropertyString", "Linkage", "linkcad", "", _HIDDEN)
        tie(assembly, feature)
    feature.Shown = ""  # Even if only the angle has changed, linkcad must be asked.
    document.recompute()
    if not assembly.Linkage:
        document.removeObject(assembly.Name)
        raise Refusal(
            feature.Status if "Invalid" in feature.State else "This linkcad is too old to make an assembly. Upgrade it."
        )
    if "Invalid" in feature.State:
        raise Refusal(feature.Status)
    for each in roots(feature).values():
        assign(each, Visibility=True)
    _show_original(feature, False)
    document.recompute()
    return assembly


def follow(feature: Any, linkage: Json | None) -> list[Any]:
    """Update the native assembly after the mechanism's parts have changed, and return the new objects."""
    assembly = assembly_of(feature)
    if assembly is None or linkage is None:
        _retire(feature)
        return []
    # A new joint undoes the last solve, and FreeCAD crashes if a component has been removed since then.
    assembly.clearUndo()
    before = {each.Name for each in feature.Document.Objects}
    poses = placements(linkage["poses"])
    with carrying_user_parts(assembly):
        components = update_components(feature, assembly, linkage, poses)
        place(components, linkage, poses)
        joints = native_joints.update_joints(assembly, linkage, components)
        native_joints.update_simulation(assembly, linkage, joints)
        _update_notice(assembly, linkage)
        place(components, linkage, poses)  # FreeCAD may solve while its joints are changed.
    kept = {name: linkage[name] for name in ("start", "carriages", "origins", "stances") if name in linkage}
    assign(assembly, Linkage=json.dumps(kept))
    return [each for each in feature.Document.Objects if each.Name not in before]


def pose(feature: Any) -> None:
    """Move the native assembly, if there is one, to the mechanism's Angle."""
    if assembly := assembly_of(feature):
        motion = posing.motion_of(feature)
        assert motion
        _move(assembly, posing.planar_poses(motion, posing.share_of(motion, feature.Angle.Value)))


def rewind(assembly: Any) -> None:
    """Move the assembly to the first pose of its simulation, from which the solver must start to stay in phase."""
    _move(assembly, placements(json.loads(assembly.Linkage)["start"]))


def _move(assembly: Any, poses: Poses) -> None:
    with carrying_user_parts(assembly):
        place(components_of(assembly.Mechanism), json.loads(assembly.Linkage), poses)


def _update_notice(assembly: Any, linkage: Json) -> None:
    """Keep a text in the assembly that says how to use it, and what dragging does not move."""
    lines = ["linkcad keeps these bodies, joints and motions up to date. Edit them through the Mechanism."]
    if undragged := ", ".join(linkage["undragged"]):
        lines.append(
            f"Dragging the input does not move these joints and parts: {undragged}. "
            "FreeCAD has no joint for a cam, a slot, a chain or a spring. "
            "The simulation moves them by formulas, and the next edit of the Mechanism puts them back in phase."
        )
    if unjointed := ", ".join(linkage["unjointed"]):
        lines.append(f"There are too many of these for FreeCAD's solver, so only Angle moves them: {unjointed}.")
    lines.append("Every part is rigid here, so a chain, a belt or a spring keeps its shape.")
    lines.append(
        f"To play a cycle, double-click {native_joints.simulation_label(linkage)} under Simulations, and press Generate."
    )
    notice, _ = Inventory(assembly, "text").take("notice", "App::TextDocument", "What moves")
    assign(notice, Text="\n\n".join(lines))


def _retire(feature: Any) -> None:
    """Show the mechanism itself in place of components that can no longer follow it."""
    if stale := [each for each in roots(feature).values() if each.Visibility]:
        for each in stale:
            each.Visibility = False
        _show_original(feature, True)
        FreeCAD.Console.PrintWarning(
            f"{feature.Label}: its native assembly cannot follow this edit, and is hidden. "
            "Choose Make assembly in FreeCAD 1.1 or later to restore it.\n"
        )


def _show_original(feature: Any, visible: bool) -> None:
    if container := feature.getParentGeoFeatureGroup():
        container.Visibility = visible


class Rewinder:
    """An observer that rewinds an assembly when the panel of its simulation opens.

    FreeCAD has no signal for that, but the panel then writes its settings. It restores the pose when it closes.
    """

    def slotChangedObject(self, changed: Any, name: str) -> None:
        if name not in ("bTimeEnd", "jFramesPerSecond") or not key_of(changed):
            return
        document = changed.Document
        if not (document.Restoring or document.Transacting or document.Recomputing):
            for assembly in (each for each in changed.InList if key_of(each) == ASSEMBLY and each.Mechanism):
                rewind(assembly)
