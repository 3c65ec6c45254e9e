"""The document object that holds a mechanism's spec. Saved documents name this module and class, so they must stay."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

import FreeCAD

from linkcad_workbench import contents, properties
from linkcad_workbench.process import Refusal, answer, ask


class Mechanism:
    def execute(self, feature: Any) -> None:
        """After a refusal nothing has changed but the status, and FreeCAD marks the object."""
        try:
            spec = properties.current_spec(feature)
            known = list(contents.known_shapes(feature))
            with answer("update", spec=spec, at=feature.Angle.Value, known=known) as (result, folder):
                _apply(feature, spec, result, folder)
        except Refusal as refusal:
            feature.Status = str(refusal)
            raise


class _Settler:
    """Objects made during a recompute are not part of it, and would stay marked as needing one. This clears the marks."""

    def __init__(self, feature: Any, names: list[str]) -> None:
        self._document, self._names = feature.Document, names
        FreeCAD.addDocumentObserver(self)

    def slotRecomputedDocument(self, document: Any) -> None:
        if document is self._document:
            for each in filter(None, map(document.getObject, self._names)):
                each.purgeTouched()
            self._names = []
            FreeCAD.removeDocumentObserver(self)


def _apply(feature: Any, spec: dict[str, Any], result: dict[str, Any], folder: Path) -> None:
    added = contents.update_parts(feature, result["instances"], folder)
    contents.update_sheet(feature, result["parameters"])
    properties.show(feature, spec, result["keys"])
    if added:
        _Settler(feature, [part.Name for part in added])
    feature.Status = " ".join(result["warnings"]) or "OK"
    for warning in result["warnings"]:
        FreeCAD.Console.PrintWarning(f"{feature.Label}: {warning}\n")


def create(document: Any, source: str) -> Any:
    """From a template's name or a design file's path. After a refusal the document is as it was."""
    spec = ask("read", source=os.fspath(source))["spec"]
    with answer("update", spec=spec, at=None, known=[]) as (result, folder):
        container, feature = (
            document.addObject("App::Part", "Assembly"),
            document.addObject("App::FeaturePython", "Mechanism"),
        )
        container.Label = f"{result['title']} assembly"
        container.addObject(feature)
        feature.addProperty("App::PropertyAngle", "Angle", "Base", "Angle of the input shaft")
        feature.addProperty(
            "App::PropertyString", "Status", "Base", "Warnings, or why the last change was refused", 1 | 8
        )
        feature.addProperty(
            "App::PropertyStringList",
            "Given",
            "Base",
            "The keys that you have set. Remove one to have it chosen for you again",
        )
        feature.addProperty("App::PropertyString", "Record", "Base", "", 4)
        feature.Angle, feature.Proxy = result["at"], Mechanism()
        if FreeCAD.GuiUp:
            feature.ViewObject.Proxy = 0
        _apply(feature, spec, result, folder)
    feature.purgeTouched()
    document.recompute()
    return feature


def export_drawings(feature: Any, directory: str) -> list[str]:
    """The sheets, with the cut files and bills that they refer to. Returns the files that changed."""
    request = {
        "spec": properties.current_spec(feature),
        "directory": os.path.abspath(directory),
        "only": "drawings,cut,tables",
    }
    return list(ask("drawings", **request)["written"])


def mechanism_of(member: Any) -> Any:
    """From the mechanism itself, one of its parts or its container. None for any other object."""
    candidates = (member, getattr(member, "Mechanism", None), *getattr(member, "Group", ()))
    return next((each for each in candidates if isinstance(getattr(each, "Proxy", None), Mechanism)), None)
