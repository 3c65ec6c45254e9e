"""The report's HTML tables. Formulas, and names used in the spec and the CSV files, are set as code."""

from collections.abc import Iterable, Sequence
from html import escape

from linkcad.bills.records import DataTable, Solution, Value
from linkcad.checks import Check
from linkcad.export.report.language import Language
from linkcad.export.tables import BOM_UNITS, bom_rows, stock
from linkcad.messages.text import Message, Name, QuantityLabel, Text, in_words
from linkcad.model.assembly import Assembly

_ORDER = {"failed": 0, "warning": 1, "ok": 2}
_NAMES = ("terms", "part", "onto", "sub_assembly", "file")  # the columns that are set as code


def worst_first(checks: Iterable[Check]) -> list[Check]:
    return sorted(checks, key=lambda check: _ORDER[check.status])


def _code(text: Value) -> str:
    return f"<td><code>{escape(str(text))}</code></td>"


def _cell(value: Value, say: Language) -> str:
    if isinstance(value, str):
        return f"<td>{escape(say(value) if isinstance(value, Text) else value)}</td>"
    return f'<td class="number">{say.number(value)}</td>'


def _table(headings: Iterable[str], rows: Iterable[Iterable[str]], classes: Iterable[str] = ()) -> str:
    head, kinds = "".join(f"<th>{escape(heading)}</th>" for heading in headings), iter(classes)
    body = "".join(f'<tr class="{next(kinds, "")}">{"".join(row)}</tr>' for row in rows)
    return f'<div class="wide"><table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>'


def _heading(name: str, unit: str, say: Language) -> str:
    return say(QuantityLabel(in_words(name), unit))


def data_html(table: DataTable, say: Language) -> str:
    def cell(heading: str, value: Value) -> str:
        if heading == "figure":
            return f"<td>{escape(say(table.label_of(str(value))))}</td>"
        if heading == "unit":
            return f"<td>{escape(say.unit(str(value)))}</td>"
        return _code(value) if heading in _NAMES else _cell(value, say)

    headings = (say(table.label_of(heading)) for heading in table.headings)
    legend = "".join(f"<p>{escape(say(sentence))}</p>" for sentence in table.legend)
    return _table(headings, (map(cell, table.headings, row) for row in table.rows)) + legend


def checks_html(checks: Sequence[Check], say: Language) -> str:
    checks = worst_first(checks)
    rows = ((_cell(Name(check.status), say), _code(check.name), _cell(check.message, say)) for check in checks)
    return _table(map(say.name, ("status", "check", "finding")), rows, (check.status for check in checks))


def bom_html(assembly: Assembly, say: Language) -> str:
    parts, rows = assembly.parts, []
    for item, name, quantity, _, _, mass, *_ in bom_rows(assembly)[1:]:
        part = parts[str(name)]
        made_of = ("", "") if part.bought else (say.sheets.material(part.material), say(stock(part)))
        made_of = ("", say(stock(part))) if part.supplied else made_of
        words = (f"<td>{escape(text)}</td>" for text in (say.part(part), *made_of))
        rows.append((_cell(item, say), _code(name), *words, _cell(quantity, say), _cell(mass, say)))
    headings = "item", "part", "name", "material", "stock", "quantity", "mass"
    return _table((_heading(heading, BOM_UNITS.get(heading, ""), say) for heading in headings), rows)


def _source(source: str, say: Language) -> str:
    """The cell that says where a parameter's value comes from."""
    if source in ("input", "default"):
        return _cell(Message("input value") if source == "input" else Message("default value"), say)
    return _code(say(source) if isinstance(source, Text) else source)


def parameters_html(solution: Solution, say: Language) -> str:
    rows = (
        (
            _code(name),
            f"<td>{escape(each.symbol)}</td>",
            _code(each.value) if isinstance(each.value, str) else _cell(each.value, say),
            f"<td>{escape(say.unit(each.unit))}</td>",
            _cell(each.description, say),
            _source(each.source, say),
        )
        for name, each in solution.parameters.items()
    )
    return _table(map(say.name, ("name", "symbol", "value", "unit", "description", "source")), rows)
