"""The editor of a cam's segments: a table, and a plot of the motion that follows it."""

from __future__ import annotations

from typing import Any

import FreeCADGui
from PySide import QtCore, QtGui

from linkcad_workbench.process import Refusal, ask

_NUMBERS = {"angle": (0, 360), "lift": (-10_000, 10_000), "blend": (0, 180)}
_REST_COLUMN = 4
# The keys that are typed as text, with or without a unit, and may stay empty. Their columns come after the others.
_OPTIONAL = {
    "skew": "Skew",
    "start_speed": "Start speed",
    "end_speed": "End speed",
    "start_acceleration": "Start accel.",
    "end_acceleration": "End accel.",
}
_NEARLY_A_TURN = 0.25  # degrees by which the angles may miss 360, as in a spec
_CURVES = (("Lift, {}", "#1f63a8"), ("Speed, {}/rad", "#d1541c"), ("Acceleration, {}/rad²", "#24855a"))


class _Plot(QtGui.QWidget):  # type: ignore[misc]
    """A plot of lift, speed and acceleration against the cam angle, one under the other."""

    def __init__(self, unit: str) -> None:
        super().__init__()
        self.rows: list[list[float]] = []
        self._unit = unit
        self.setMinimumSize(520, 300)

    def paintEvent(self, event: Any) -> None:
        painter, band = QtGui.QPainter(self), (self.height() - 22) / len(_CURVES)
        painter.setRenderHint(QtGui.QPainter.Antialiasing)
        painter.fillRect(self.rect(), QtGui.QColor("white"))
        per_degree = (self.width() - 50) / max([360, *(row[0] for row in self.rows)])
        for angle in range(0, 361, 60):
            x = 14 + angle * per_degree
            painter.setPen(QtGui.QColor("#c8ced5"))
            painter.drawLine(QtCore.QLineF(x, 0, x, len(_CURVES) * band))
            painter.setPen(QtGui.QColor("#58626d"))
            painter.drawText(QtCore.QPointF(x - 6, self.height() - 5), f"{angle}°")
        for n, (caption, colour) in enumerate(_CURVES if self.rows else (), 1):
            low, high = (end(row[n] for row in self.rows) for end in (min, max))
            per_unit = (band - 28) / (high - low or 1)
            points = [
                QtCore.QPointF(14 + row[0] * per_degree, n * band - 4 - (row[n] - low) * per_unit) for row in self.rows
            ]
            painter.setPen(QtGui.QPen(QtGui.QColor(colour), 2))
            painter.drawPolyline(QtGui.QPolygonF(points))
            words = f"{caption.format(self._unit)}: {round(low, 6) + 0:.4g} to {round(high, 6) + 0:.4g}"
            painter.drawText(QtCore.QPointF(18, (n - 1) * band + 16), words)
        painter.end()


class SegmentEditor(QtGui.QDialog):  # type: ignore[misc]
    """A dialog for a cam's segments, which can be accepted only when the cam closes.

    `unit` is the unit of the lifts, `name` is the cam's in a machine, and `speed` is the spec's, if it has one.
    """

    def __init__(self, segments: list[dict[str, Any]], unit: str, name: str = "", speed: object = None) -> None:
        super().__init__(FreeCADGui.getMainWindow())
        self.setWindowTitle(f"Segments of {name or 'the cam'}")
        self._unit, self._speed, self._laws = unit, speed, ask("programme", segments=[])["laws"]
        self.table, self.plot, self.sums = QtGui.QTableWidget(0, 5 + len(_OPTIONAL)), _Plot(unit), QtGui.QLabel()
        headings = ["Law", "Angle, deg", f"Lift, {unit}", "Blend, deg", "Rest of turn", *_OPTIONAL.values()]
        self.table.setHorizontalHeaderLabels(headings)
        self.table.setColumnWidth(0, 190)
        self.table.setMinimumSize(1130, 190)
        self.buttons = QtGui.QDialogButtonBox(QtGui.QDialogButtonBox.Ok | QtGui.QDialogButtonBox.Cancel)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        for text, action in (("Add row", self.add_row), ("Remove row", self.remove_row)):
            self.buttons.addButton(text, QtGui.QDialogButtonBox.ActionRole).clicked.connect(action)
        layout = QtGui.QVBoxLayout(self)
        for widget in (self.table, self.sums, self.plot, self.buttons):
            layout.addWidget(widget)
        for row, segment in enumerate(segments):
            self._insert(row, segment)
        self._refresh()

    def _insert(self, row: int, segment: dict[str, Any]) -> None:
        self.table.insertRow(row)
        law = QtGui.QComboBox()
        law.addItems(self._laws)
        law.setCurrentText(segment["law"])
        law.currentIndexChanged.connect(self._refresh)
        self.table.setCellWidget(row, 0, law)
        for column, (name, limits) in enumerate(_NUMBERS.items(), 1):
            box, value = QtGui.QDoubleSpinBox(), segment.get(name, 0)
            value = 0 if isinstance(value, str) else value
            box.setDecimals(2 if round(value, 2) == value else 8)
            box.setRange(*limits)
            box.setValue(value)
            box.valueChanged.connect(self._refresh)
            self.table.setCellWidget(row, column, box)
        rest = QtGui.QCheckBox()
        rest.setToolTip("The segment takes the angle that the others leave")
        rest.setChecked(isinstance(segment["angle"], str))
        rest.toggled.connect(self._refresh)
        self.table.setCellWidget(row, _REST_COLUMN, rest)
        for column, name in enumerate(_OPTIONAL, _REST_COLUMN + 1):
            field = QtGui.QLineEdit(str(segment.get(name, "")))
            field.editingFinished.connect(self._refresh)
            self.table.setCellWidget(row, column, field)

    def _rest_row(self) -> int | None:
        rows = range(self.table.rowCount())
        return next((row for row in rows if self.table.cellWidget(row, _REST_COLUMN).isChecked()), None)

    def _chosen_row(self) -> int:
        return int(self.table.currentRow() if self.table.currentRow() >= 0 else self.table.rowCount() - 1)

    def add_row(self) -> None:
        """Insert a dwell that takes the rest of the revolution."""
        left = 360 - sum(segment["angle"] for segment in self.segments())
        self._insert(self._chosen_row() + 1, {"law": "dwell", "angle": max(0, left)})
        self._refresh()

    def remove_row(self) -> None:
        self.table.removeRow(self._chosen_row())
        self._refresh()

    def segments(self) -> list[dict[str, Any]]:
        """The segments in the table, each with only the numbers that its law uses."""
        found = []
        for row in range(self.table.rowCount()):
            law, *boxes = (self.table.cellWidget(row, column) for column in range(4))
            numbers = {name: box.value() for name, box in zip(_NUMBERS, boxes) if _uses(law.currentText(), name)}
            fields = {name: self.table.cellWidget(row, n) for n, name in enumerate(_OPTIONAL, _REST_COLUMN + 1)}
            texts = {name: field.text().strip() for name, field in fields.items() if _uses(law.currentText(), name)}
            found.append({"law": law.currentText(), **numbers, **{name: text for name, text in texts.items() if text}})
        return found

    def typed(self) -> list[dict[str, Any]]:
        """The segments for the spec, where one may have the angle "rest"."""
        rest = self._rest_row()
        return [{**each, "angle": "rest"} if row == rest else each for row, each in enumerate(self.segments())]

    def _fill_rest(self, rest: int) -> None:
        left = 360 - sum(each["angle"] for row, each in enumerate(self.segments()) if row != rest)
        box = self.table.cellWidget(rest, 1)
        box.blockSignals(True)
        box.setDecimals(2 if abs(round(left, 2) - left) < 1e-9 else 8)
        box.setValue(left)
        box.blockSignals(False)

    def _refresh(self, *_: object) -> None:
        if (rest := self._rest_row()) is not None:
            self._fill_rest(rest)
        segments = self.segments()
        for row, segment in enumerate(segments):
            for column, name in enumerate(_NUMBERS, 1):
                self.table.cellWidget(row, column).setEnabled(name in segment and (row, name) != (rest, "angle"))
            self.table.cellWidget(row, _REST_COLUMN).setEnabled(rest in (None, row))
            for column, name in enumerate(_OPTIONAL, _REST_COLUMN + 1):
                self.table.cellWidget(row, column).setEnabled(_uses(segment["law"], name))
        angle, lift = (round(sum(each.get(name, 0) for each in segments), 6) + 0 for name in ("angle", "lift"))
        closes = abs(angle - 360) <= _NEARLY_A_TURN and lift == 0
        verdict = "The cam closes." if closes else f"They must be 360° and 0 {self._unit}."
        if rest is not None and not segments[rest]["angle"]:
            closes, verdict = False, "The other segments leave no rest."
        self.sums.setText(f"The angles add up to {angle:g}°, and the lifts to {lift:g} {self._unit}. {verdict}")
        self.buttons.button(QtGui.QDialogButtonBox.Ok).setEnabled(closes)
        try:
            self.plot.rows = ask("programme", segments=segments, unit=self._unit, speed=self._speed)["rows"]
        except Refusal as refusal:
            self.plot.rows = []
            self.sums.setText(str(refusal))
        self.plot.update()


def _uses(law: str, name: str) -> bool:
    can_be_skewed = law not in ("dwell", "constant-velocity", "polynomial")
    uses = {"angle": True, "lift": law != "dwell", "blend": law == "constant-velocity", "skew": can_be_skewed}
    return uses.get(name, law == "polynomial")
