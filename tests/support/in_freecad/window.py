"""Runs inside FreeCAD's window: the workbench's own commands, with their dialogs answered."""

import json
import os

import FreeCADGui
from building import shown_at
from driving import idle, screenshot, seen, start, when_open
from linkcad_workbench import contents, mechanism, pages, process, segments
from linkcad_workbench.dialogs import TemplateChooser
from PySide import QtGui
from typing_in_panel import new

requests = []
exchange = process.LINE.exchange
process.LINE.exchange = lambda request: (requests.append(request["action"]), exchange(request))[1]


def turn_and_animate(document, feature):
    def pin():
        return shown_at(contents.members(feature)["pin_roller"])[:2]

    view, asked = FreeCADGui.ActiveDocument.ActiveView, len(requests)
    feature.Angle = 40
    seen["turned at once"] = pin()
    document.recompute()
    view.setAnimationEnabled(False)
    view.viewIsometric()
    view.fitAll()
    screenshot("screenshot")
    FreeCADGui.runCommand("Linkcad_Animate")
    idle(0.5)
    seen["playing"] = pin()
    FreeCADGui.runCommand("Linkcad_Animate")
    idle(0.1)
    seen["stopped"], seen["requests to turn"] = pin(), requests[asked:]
    seen["shown"] = [each.Label for each in document.Objects if each.TypeId == "Part::Feature" and each.Visibility]
    seen["status"], seen["export"] = feature.Status, FreeCADGui.Command.get("Linkcad_ExportDrawings").isActive()


def refuse_and_mend(document, feature):
    def apply(box):
        seen["offer"] = box.text()
        box.button(QtGui.QMessageBox.Apply).click()

    feature.slot_bottom_radius = 3
    document.recompute()
    when_open(QtGui.QMessageBox, apply)
    while feature.Suggestion:
        idle(0.1)
    seen["mended"] = [feature.Status, feature.slot_bottom_radius.Value, feature.State]
    feature.Given = [name for name in feature.Given if name != "slot_bottom_radius"]


def cancel(document, feature):
    def press(dialog):
        seen["progress"] = dialog.labelText()
        dialog.findChild(QtGui.QPushButton).click()

    volume = contents.members(feature)["cross"].Shape.Volume
    feature.slots = 5
    when_open(QtGui.QProgressDialog, press)
    document.recompute()
    seen["cancelled"] = [feature.Status, contents.members(feature)["cross"].Shape.Volume - volume]


def photograph(page):
    """Of the open page, as it is on the screen."""
    page.ViewObject.doubleClicked()
    idle(0.3)
    FreeCADGui.SendMsgToActiveView("ViewFit")
    screenshot(f"{page.LinkcadSheet}_{page.SheetOf.slots}")
    return [page.Template.Width.Value, page.Template.Height.Value]


def sheets(document, feature):
    FreeCADGui.runCommand("Linkcad_ShowSheets")
    screenshot("sheets")
    toolbar = FreeCADGui.getMainWindow().findChild(QtGui.QToolBar, "linkcad")
    seen["toolbar"] = [toolbar.isVisible(), FreeCADGui.activeWorkbench().name()]
    seen["icons"] = {each.text(): not each.icon().pixmap(24).isNull() for each in toolbar.actions()}
    seen["view"] = type(feature.ViewObject.Proxy).__name__
    found = pages.pages_of(feature)
    seen["pages"], seen["page size"] = sorted(found), photograph(found["cross"])
    seen["open pages"] = len(FreeCADGui.getMainWindow().findChild(QtGui.QMdiArea).subWindowList()) - 1
    import TechDrawGui

    TechDrawGui.exportPageAsPdf(found["cross"], os.path.abspath("exported.pdf"))
    mechanism.export_drawings(feature, "own")
    feature.slots = 8
    document.recompute()
    photograph(pages.pages_of(feature)["cross"])
    seen["roles"] = [each.LinkcadRole for each in document.Objects if hasattr(each, "LinkcadRole")]
    seen["marked"] = [
        each.Name
        for each in document.Objects
        if {"Touched", "Invalid"} & set(each.State) and each.TypeId != "App::Part"
    ]
    document.saveAs(os.path.abspath("sheets.FCStd"))


def edit_segments():
    def edit(editor):
        ok = editor.buttons.button(QtGui.QDialogButtonBox.Ok)
        rows = [row for row, segment in enumerate(editor.segments()) if segment.get("lift")]
        editor.table.cellWidget(rows[0], 2).setValue(12)
        seen["open cam"] = [ok.isEnabled(), editor.sums.text()]
        editor.table.cellWidget(rows[1], 2).setValue(-12)
        editor.table.cellWidget(len(editor.segments()) - 1, 4).setChecked(True)
        editor.table.cellWidget(rows[1], 1).setValue(editor.segments()[rows[1]]["angle"] + 10)
        editor.table.cellWidget(rows[1], 5).setText("0,4")
        seen["plot"], seen["segments"] = editor.plot.rows, editor.segments()
        screenshot("segments")
        ok.click()

    document, feature = new("cam")
    seen["angles before"] = [each["angle"] for each in json.loads(feature.segment)]
    when_open(segments.SegmentEditor, edit)
    FreeCADGui.runCommand("Linkcad_EditSegments")
    seen["stroke"] = contents.members(feature)["(parameters)"].stroke
    seen["angles"], seen["undo"] = [each["angle"] for each in json.loads(feature.segment)], document.UndoNames
    seen["skews"] = [each["skew"] for each in json.loads(feature.segment) if "skew" in each]
    document.undo()
    seen["angles undone"] = [each["angle"] for each in json.loads(feature.segment)]


def list_templates():
    def read(dialog):
        items = map(dialog.list.topLevelItem, range(dialog.list.topLevelItemCount()))
        seen["templates"] = {item.text(0): item.text(1) for item in items}
        screenshot("templates")
        dialog.reject()

    when_open(TemplateChooser, read)
    FreeCADGui.runCommand("Linkcad_FromTemplate")


def steps():
    document, feature = new("geneva")
    for stage in (turn_and_animate, refuse_and_mend, sheets, cancel):
        stage(document, feature)
    edit_segments()
    list_templates()


start(steps)
