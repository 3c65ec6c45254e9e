"""The report's page: animation, plots, checks and bills."""

import json
from collections.abc import Iterable, Sequence
from html import escape
from pathlib import Path

import numpy as np

from linkcad.bills.records import Solution, Value, brief
from linkcad.export.report.plots import motion_html, plot_html
from linkcad.export.report.scene import scene
from linkcad.export.tables import bom_rows, parameter_rows
from linkcad.geometry.assembly import Assembly

_ORDER = {"failed": 0, "warning": 1, "ok": 2}


def _table(rows: Sequence[Sequence[Value]], classes: Iterable[str] = ()) -> str:
    head = "".join(f"<th>{escape(str(cell).replace('_', ' '))}</th>" for cell in rows[0])
    kinds, body = iter(classes), []
    for row in rows[1:]:
        cells = (
            f"<td>{escape(cell)}</td>" if isinstance(cell, str) else f'<td class="number">{brief(cell)}</td>'
            for cell in row
        )
        body.append(f'<tr class="{next(kinds, "")}">{"".join(cells)}</tr>')
    return f'<div class="wide"><table><thead><tr>{head}</tr></thead><tbody>{"".join(body)}</tbody></table></div>'


def report_html(title: str, solution: Solution, assembly: Assembly) -> str:
    degrees = solution.motion[0].values if solution.motion else np.arange(361.0)
    svg, data = scene(assembly, np.radians(degrees))
    data["columns"] = [
        [float(f"{round(value, 4) + 0:.5g}") for value in column]
        for column in (degrees, *(c.values for c in solution.motion[1:]))
    ]
    data["rocks"] = bool(np.ptp(assembly.input_range) < 2 * np.pi)
    checks = sorted(solution.checks, key=lambda check: _ORDER[check.status])
    alerts = "".join(
        f'<p class="{check.status}">{escape(check.message)}</p>' for check in checks if check.status != "ok"
    )
    figures = "".join(
        f'<div title="{escape(solution.parameters[name].description)}"><dt>{name.replace("_", " ")}</dt>'
        f"<dd>{escape(brief(solution.parameters[name].value))} {solution.parameters[name].unit}</dd></div>"
        for name in solution.headlines
    )
    sections = {
        "Motion and loads": solution.motion and f'<div class="plots">{motion_html(solution.motion)}</div>',
        "Method": solution.plots and f'<div class="plots">{"".join(map(plot_html, solution.plots))}</div>',
        **{table.title: _table([table.headings, *table.rows]) for table in solution.tables},
        "Checks": _table(
            [("status", "check", "finding"), *((c.status, c.name, c.message) for c in checks)],
            (c.status for c in checks),
        ),
        "Bill of materials": _table(bom_rows(assembly)),
        "Bill of parameters": _table(parameter_rows(solution)),
    }
    body = "".join(f"<h2>{escape(heading)}</h2>{content}\n" for heading, content in sections.items() if content)
    style, script = (Path(__file__).with_name(name).read_text("utf-8") for name in ("report.css", "report.js"))
    return f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escape(title)}</title><link rel="icon" href="data:,"><style>{style}</style></head>
<body><h1>{escape(title)}</h1>{alerts}<dl>{figures}</dl>
{svg}
<div id="controls"><button id="play" type="button">Play</button>
<input id="angle" type="range" aria-label="Input angle" min="0" max="{len(degrees) - 1}" value="0">
<span><output data-column="0"></output>°</span></div>
{body}<script id="data" type="application/json">{json.dumps(data, separators=(",", ":"))}</script>
<script>{script}</script></body></html>
"""
