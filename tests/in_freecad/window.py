"""Runs inside FreeCAD's window: the workbench's own commands, with their dialogs answered."""

import json
import os
import traceback
from pathlib import Path

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui


def answer_dialog():
    dialog = QtGui.QApplication.activeModalWidget()
    if not isinstance(dialog, QtGui.QInputDialog):
        return QtCore.QTimer.singleShot(200, answer_dialog)
    dialog.setTextValue(os.environ["TEMPLATE"])
    return dialog.accept()


def run():
    try:
        FreeCADGui.getMainWindow().setFixedSize(1500, 950)
        FreeCADGui.activateWorkbench("LinkcadWorkbench")
        for dock in FreeCADGui.getMainWindow().findChildren(QtGui.QDockWidget):
            dock.setVisible(dock.objectName() in ("Combo View", "Model"))
            dock.setMinimumWidth(430)
        answer_dialog()
        FreeCADGui.runCommand("Linkcad_FromTemplate")
        document, view = FreeCAD.ActiveDocument, FreeCADGui.ActiveDocument.ActiveView
        document.Mechanism.Angle = 40
        document.recompute()
        view.setAnimationEnabled(False)
        view.viewIsometric()
        view.fitAll()
        for _ in range(30):
            FreeCADGui.updateGui()
            QtCore.QThread.msleep(30)
        QtGui.QApplication.primaryScreen().grabWindow(0).save("screenshot.png")
        shown = [
            each.Label for each in document.Objects if each.TypeId == "Part::Feature" and each.ViewObject.isVisible()
        ]
        result = {
            "shown": shown,
            "status": document.Mechanism.Status,
            "export": FreeCADGui.Command.get("Linkcad_ExportDrawings").isActive(),
        }
    except Exception:
        result = {"error": traceback.format_exc()}
    Path(os.environ["RESULT"]).write_text(json.dumps(result))
    os._exit(0)


QtCore.QTimer.singleShot(500, run)
