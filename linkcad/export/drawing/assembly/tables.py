"""The tables and notes of an assembly drawing: parts list, technical data, end play, assembly order, timing and lubrication."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import takewhile

from linkcad.analysis.accuracy.output_error import LIMIT_KEY
from linkcad.bills.records import OutputErrorLine, Solution
from linkcad.export.drawing.annotate import text_blocks
from linkcad.export.drawing.annotate.long_tables import long_table, with_legend
from linkcad.export.drawing.assembly.naming import naming_of
from linkcad.export.drawing.sheet.marks import Panel
from linkcad.export.drawing.sheet.wording import Wording
from linkcad.messages.text import Figure, capitalised
from linkcad.model.assembly import Assembly
from linkcad.solver.arrays import round_up

_LEAST_REPEAT = 4  # the fewest repeated assembly steps that are folded into one row


@dataclass(frozen=True)
class AssemblyTables:
    """The builder of an assembly drawing's tables and technical data, in the drawing's language."""

    assembly: Assembly
    solution: Solution
    say: Wording
    rooms: Sequence[complex] = (556 + 350j,)  # the width and height that a table may have on each size of sheet, mm

    def name(self, part: str) -> str:
        """A part's name as the parts list gives it."""
        found = self.assembly.parts[part]
        return self.say.made(found) if found.has_drawing else naming_of(found, self.say).name

    def called(self, part: str) -> str:
        """A part's name followed by its item number.

        Identical parts share an item, but each keeps the name of its role.
        """
        name = self.say.made(self.assembly.parts[part]) if self.assembly.other_names(part) else self.name(part)
        return f"{name} ({self.assembly.items[part]})"

    def quantity(self, original: str) -> int:
        """The number of instances of a part, including identical parts under other names."""
        return sum(self.assembly.originals[each.part.name] == original for each in self.assembly.instances)

    def parts_list(self, sub_assemblies: Sequence[tuple[str, str, str, str]] = ()) -> list[Panel]:
        """The parts list, which ends with the given rows for sub-assemblies."""
        rows = []
        for name in self.assembly.listed:
            part = self.assembly.parts[name]
            what = naming_of(part, self.say).designation if part.bought else self.say.material(part.material)
            what = self.say("Blank: {}", what) if part.supplied else what
            called = f"{self.name(name)} {part.number}".strip()
            rows.append((str(self.assembly.items[name]), called, str(self.quantity(name)), what))
        headings = [self.say("Item"), self.say("Part"), self.say("Qty"), self.say("Material or designation")]
        return long_table(headings, [*rows, *sub_assemblies], self.say("Parts list"), self.rooms)

    def technical_data(self) -> list[str]:
        """A sentence for each technical datum that is not zero, for each output error, and for the user's limit of that."""
        lines = []
        for name, phrase in self.solution.technical_data.items():
            parameter = self.solution.parameters[name]
            if isinstance(value := parameter.value, int | float) and value > 1e-4:
                figure = value if parameter.source == "input" else float(f"{value:.3g}")
                if parameter.unit == "deg" and parameter.source != "input" and value >= 100:
                    figure = round(value, 1)  # The end of a turn is to be read as exactly as its start.
                lines.append(self.say(phrase, self.say.number(figure, 4)))
            elif isinstance(value, str) and value != "none":
                lines.append(self.say(phrase, value))
        lines += map(self._error_line, self.solution.output_errors)
        if (limit := self.solution.parameters.get(LIMIT_KEY)) and limit.source == "input":
            allowed = Figure(self.say.number(float(limit.value), 5), limit.unit)
            lines.append(self.say("Error of the output that is allowed: {}.", self.say(allowed)))
        return lines

    def _error_line(self, error: OutputErrorLine) -> str:
        say, usual = self.say, self._rounded_up(error.usual)
        if error.worst is None:
            return say("{}: within {} in 95 % of machines.", say(error.label), usual)
        return say(
            "{}: within {} in 95 % of machines, {} at worst.", say(error.label), usual, self._rounded_up(error.worst)
        )

    def _rounded_up(self, name: str) -> str:
        """A parameter with its unit, rounded up to three significant digits, or an angle to ESKD to a minute or a second."""
        parameter = self.solution.parameters[name]
        if parameter.unit == "deg" and self.say.eskd:
            degrees = float(parameter.value)
            return self.say.angle(round_up(degrees, 1 / 60 if degrees > 0.25 else 1 / 3600), 6)
        step = 10.0 ** (math.floor(math.log10(max(float(parameter.value), 1e-3))) - 2)
        return self.say(Figure(self.say.number(round_up(float(parameter.value), step), 5), parameter.unit))

    def end_plays(self) -> dict[str, str]:
        """The end-play note of each made shaft or pin, by part name.

        Its limits are the tightest among the dimension chains that run through the part and must keep a clearance.
        """
        plays: dict[str, tuple[float, float]] = {}
        for fit in (fit for fit in self.solution.fits if fit.needed):
            for part in fit.end_play_of:
                before = plays.get(part, (math.inf, math.inf))
                plays[part] = min(before[0], fit.least), min(before[1], fit.greatest)
        return {
            part: self.say(
                "End play at item {}: {} to {}", self.assembly.items[part], *(self.say.number(each, 2) for each in play)
            )
            for part, play in plays.items()
            if not self.assembly.parts[part].bought
        }

    def order_of_assembly(self) -> list[Panel]:
        say, rows = self.say, []
        for step in self.solution.assembly_steps:
            remarks = [say("with its parts on")] * step.assembled + [say("on the bench")] * step.on_bench
            if not step.quantity:  # An operation adds no part.
                rows.append((step.part and self.called(step.part), "", "", "", say(step.instruction)))
                continue
            way = {"front": say("the front"), "back": say("the back"), "side": say("the side")}[step.side]
            remark = ". ".join(filter(None, (", ".join(remarks), step.instruction and say(step.instruction))))
            rows.append((self.called(step.part), str(step.quantity), self.called(step.onto), way, remark))
        headings = [say("Step"), say("Part"), say("Qty"), say("To"), say("From"), say("Remark")]
        return (
            long_table(headings, list(self._numbered(rows)), say("Order of assembly"), self.rooms, 115) if rows else []
        )

    def _numbered(self, steps: Sequence[tuple[str, ...]]) -> Iterator[tuple[str, ...]]:
        """Number the steps as in assembly_order.csv, folding steps that repeat earlier ones into one row."""
        at = 0
        while at < len(steps):
            start, length, times = _longest_repeat(steps, at)
            if length * times < _LEAST_REPEAT:
                yield str(at + 1), *steps[at]
                at += 1
                continue
            same = self.say("As steps {}–{}", start + 1, start + length)
            yield f"{at + 1}–{at + length * times}", same, str(times) if self.say.eskd else f"{times}×", "", "", ""
            at += length * times

    def lubrication(self) -> list[Panel]:
        rows = []
        for point in self.solution.lubrication:
            item = [self.say("item {}", self.assembly.items[point.hole_in])] if point.hole_in else []
            how = self.say(point.way.template, *item) if point.way else ""
            rows.append((", ".join(map(self.called, point.parts)), self.say(point.lubricant.template), how))
        headings = [self.say("Where"), self.say("Lubricant"), self.say("How")]
        return long_table(headings, list(dict.fromkeys(rows)), self.say("Lubrication"), self.rooms, 60) if rows else []

    def results(self) -> list[Panel]:
        """The tables of results that a fitter or an operator needs."""
        say, panels = self.say, []
        for table in (table for table in self.solution.tables if table.on_sheet and table.rows):
            headings = [capitalised(say(table.label_of(name))) for name in table.headings]
            rows = [[cell if isinstance(cell, str) else say.number(cell, 2) for cell in row] for row in table.rows]
            *first, last = long_table(headings, rows, say(table.title), self.rooms)
            panels += [*first, with_legend(last, [say(sentence) for sentence in table.legend])]
        return panels

    def timing(self, keys: Sequence[tuple[str, float]]) -> Iterator[Panel]:
        """The table of key directions, from pairs of a part's name and an angle in degrees."""
        if keys:
            rows = [(self.called(name), self.say.angle(turn)) for name, turn in keys]
            headings = self.say("Part") if self.assembly.bores else self.say("Shaft"), self.say("Keys point at")
            yield text_blocks.table([headings, *rows], self.say("Timing"))


def _longest_repeat(steps: Sequence[tuple[str, ...]], at: int) -> tuple[int, int, int]:
    """The longest repetition of earlier steps that begins at step `at`: the start and length of the earlier run, and
    how many times in a row it recurs.
    """
    best = 0, 0, 0
    for start in range(at):
        alike = sum(1 for _ in takewhile(lambda pair: pair[0] == pair[1], zip(steps[start:], steps[at:], strict=False)))
        length = min(alike, at - start)
        if length > 1 and alike // length * length > best[1] * best[2]:
            best = start, length, alike // length
    return best
