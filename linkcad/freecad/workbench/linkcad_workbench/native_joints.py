"""The joints and the simulation of a native assembly, as objects of FreeCAD's Assembly workbench."""

from __future__ import annotations

import builtins
import importlib
import re
from collections.abc import Mapping
from typing import Any

import FreeCAD

from linkcad_workbench import contents
from linkcad_workbench.native_objects import Inventory, assign, discard

Json = dict[str, Any]
_Y, _Z = FreeCAD.Vector(0, 1, 0), FreeCAD.Vector(0, 0, 1)
_RELIEVED = "A pivot. Its loop holds the parts in their plane, and a revolute joint here would be redundant"
_ABOUT = {"Ball": _RELIEVED, "Cylindrical": _RELIEVED}
_BY_FORMULA = "Moved by a formula in the simulation, but not by dragging the input"


def _simulating() -> Any:
    """FreeCAD's module for simulations. Without a window, that of 1.1 uses the name QtCore but does not import it."""
    from PySide import QtCore

    if FreeCAD.GuiUp or hasattr(builtins, "QtCore"):
        return importlib.import_module("CommandCreateSimulation")
    vars(builtins)["QtCore"] = QtCore
    try:
        return importlib.import_module("CommandCreateSimulation")
    finally:
        del vars(builtins)["QtCore"]


def _group(assembly: Any, kind: str, name: str) -> Any:
    return next((each for each in assembly.Group if each.TypeId == kind), None) or assembly.newObject(kind, name)


def joint_group(assembly: Any) -> Any:
    return _group(assembly, "Assembly::JointGroup", "Joints")


def ground(assembly: Any, component: Any) -> None:
    """Add the joint that grounds a component."""
    import JointObject

    joint = joint_group(assembly).newObject("App::FeaturePython", "GroundedJoint")
    JointObject.GroundedJoint(joint, component)
    if FreeCAD.GuiUp:
        JointObject.ViewProviderGroundedJoint(joint.ViewObject)


def origin_of(linkage: Json, body: str) -> Any:
    """The placement of a component in the coordinates of its body."""
    return FreeCAD.Placement(FreeCAD.Vector(*linkage["origins"].get(body, (0, 0)), 0), FreeCAD.Rotation())


def _connector(end: Json, kind: str) -> Any:
    """A joint's coordinate system on a body. FreeCAD's sliders run along z, and linkcad's along x."""
    rotation = FreeCAD.Rotation(_Z, end["turn"])
    planar = FreeCAD.Placement(
        FreeCAD.Vector(*end["position"]), rotation * FreeCAD.Rotation(_Y, 90) if kind == "Slider" else rotation
    )
    return contents.system_placement(end["stance"]) * planar if "stance" in end else planar


def update_joints(assembly: Any, linkage: Json, components: Mapping[str, Any]) -> dict[str, Any]:
    """Add, update and remove linkcad's joints, and return them by name."""
    import JointObject

    inventory, joints = Inventory(joint_group(assembly), "joint"), {}
    for name, about in linkage["joints"].items():
        joint, new = inventory.take(name, "App::FeaturePython", f"{name} joint")
        if new:
            JointObject.Joint(joint, JointObject.JointTypes.index(about["type"]))
            if FreeCAD.GuiUp:
                JointObject.ViewProviderJoint(joint.ViewObject)
            joint.Visibility = False
        driven = name in linkage["motions"] and name != linkage["input"]
        assign(joint, Detach1=True, Detach2=True, JointType=about["type"])
        assign(joint, Label2=_BY_FORMULA if driven else _ABOUT.get(about["type"], ""))
        for side, end in enumerate(about["ends"], 1):
            if (getattr(joint, f"Reference{side}") or [None])[0] != components[end["body"]]:
                setattr(joint, f"Reference{side}", (components[end["body"]], ["", ""]))
            connector = origin_of(linkage, end["body"]).inverse() * _connector(end, about["type"])
            assign(joint, **{f"Placement{side}": connector})
        assign(joint, Distance=about["radii"][0], Distance2=about["radii"][1])
        if name == linkage["input"]:
            limit = about["limit"] or 0.0
            assign(joint, EnableAngleMin=bool(limit), EnableAngleMax=bool(limit), AngleMin=-limit, AngleMax=limit)
        joints[name] = joint
    for joint in inventory.unused:
        discard(joint)
    return joints


def simulation_label(linkage: Json) -> str:
    """The label of the simulation, which lasts for several cycles if an input takes those for one turn."""
    return f"{linkage['cycles']} cycles" if linkage.get("cycles", 1) > 1 else "One cycle"


def update_simulation(assembly: Any, linkage: Json, joints: Mapping[str, Any]) -> None:
    """Keep one simulation, with a motion for the input and for each joint that a formula must move."""
    simulating, group = _simulating(), _group(assembly, "Assembly::SimulationGroup", "Simulations")
    label = simulation_label(linkage)
    simulation, new = Inventory(group, "simulation").take("cycle", "App::FeaturePython", label)
    if re.fullmatch(r"One cycle|\d+ cycles", simulation.Label):  # The user's own label stays.
        assign(simulation, Label=label)
    if new:
        simulating.Simulation(simulation)
        if FreeCAD.GuiUp:
            simulating.ViewProviderSimulation(simulation.ViewObject)
    step = linkage["period"] / linkage["frames"]
    assign(simulation, aTimeStart=0.0, bTimeEnd=linkage["period"], cTimeStepOutput=step)
    inventory = Inventory(simulation, "motion")
    for name, formula in linkage["motions"].items():
        kind = "Linear" if linkage["joints"][name]["type"] == "Slider" else "Angular"
        motion, new = inventory.take(name, "App::FeaturePython", f"{name} motion")
        if new:
            simulating.Motion(motion, kind, joints[name], formula)
            if FreeCAD.GuiUp:
                simulating.ViewProviderMotion(motion.ViewObject)
        if (motion.Joint or [None])[0] != joints[name]:
            motion.Joint = joints[name]
        assign(motion, MotionType=kind, Formula=formula)
    for motion in inventory.unused:
        discard(motion)
