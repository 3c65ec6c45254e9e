"""The workbench and its three commands."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from linkcad_workbench import mechanism
from linkcad_workbench.process import Refusal, ask

ICON = str(Path(__file__).with_name("icon.svg"))


def _create(source: str) -> None:
    document = FreeCAD.ActiveDocument or FreeCAD.newDocument()
    document.openTransaction("New mechanism")
    QtGui.QApplication.setOverrideCursor(QtCore.Qt.WaitCursor)
    try:
        feature = mechanism.create(document, source)
    finally:
        QtGui.QApplication.restoreOverrideCursor()
        document.commitTransaction()
    FreeCADGui.Selection.clearSelection()
    FreeCADGui.Selection.addSelection(feature)
    FreeCADGui.SendMsgToActiveView("ViewFit")


def _from_template() -> None:
    name, chosen = QtGui.QInputDialog.getItem(
        FreeCADGui.getMainWindow(), "linkcad", "Template", ask("templates")["templates"], 0, False
    )
    if chosen:
        _create(name)


def _from_file() -> None:
    path, _ = QtGui.QFileDialog.getOpenFileName(
        FreeCADGui.getMainWindow(), "Design file", "", "linkcad (*.toml manifest.json)"
    )
    if path:
        _create(path)


def _selected() -> Any:
    """The mechanism that is selected, or the only one there is."""
    everything = FreeCAD.ActiveDocument.Objects if FreeCAD.ActiveDocument else []
    found = {
        each.Name: each
        for each in map(mechanism.mechanism_of, FreeCADGui.Selection.getSelection() or everything)
        if each
    }
    return next(iter(found.values())) if len(found) == 1 else None


def _export() -> None:
    feature = _selected()
    if directory := QtGui.QFileDialog.getExistingDirectory(FreeCADGui.getMainWindow(), "Folder for the drawings"):
        written = mechanism.export_drawings(feature, directory)
        FreeCAD.Console.PrintMessage(f"linkcad wrote {len(written)} files to {directory}.\n")


class Command:
    def __init__(self, text: str, action: Callable[[], None], needs_mechanism: bool = False) -> None:
        self._text, self._action, self._needs_mechanism = text, action, needs_mechanism

    def GetResources(self) -> dict[str, str]:
        return {"MenuText": self._text, "ToolTip": self._text}

    def IsActive(self) -> bool:
        return not self._needs_mechanism or _selected() is not None

    def Activated(self) -> None:
        try:
            self._action()
        except Refusal as refusal:
            box = QtGui.QMessageBox(
                QtGui.QMessageBox.Warning, "linkcad", str(refusal), parent=FreeCADGui.getMainWindow()
            )
            box.setTextFormat(QtCore.Qt.PlainText)
            box.exec_()


COMMANDS = {
    "Linkcad_FromTemplate": Command("New from template", _from_template),
    "Linkcad_FromFile": Command("New from design file", _from_file),
    "Linkcad_ExportDrawings": Command("Export drawings", _export, needs_mechanism=True),
}


class LinkcadWorkbench(FreeCADGui.Workbench):  # type: ignore[misc]
    MenuText, ToolTip, Icon = "linkcad", "Mechanisms from a few design numbers", ICON

    def Initialize(self) -> None:
        for name, command in COMMANDS.items():
            FreeCADGui.addCommand(name, command)
        self.appendToolbar("linkcad", list(COMMANDS))
        self.appendMenu("linkcad", list(COMMANDS))

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"


def register() -> None:
    FreeCADGui.addWorkbench(LinkcadWorkbench())
